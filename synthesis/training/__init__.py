"""Fits and evaluates the parameters in synthesis/data."""
