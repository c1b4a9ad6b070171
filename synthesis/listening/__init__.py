"""Listening tests: their stimuli and orders, and the statistics of their ratings."""
