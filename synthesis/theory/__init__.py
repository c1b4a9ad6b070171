"""Svaras, ragas, talas and tunings."""
