"""Uploaded recordings and their analysis."""
