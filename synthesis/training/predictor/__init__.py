"""Fits and evaluates the gamaka predictor."""
