"""Bringing in notation written in other dialects."""
