"""Gives each person, and each address, a share of the server (docs/limits.md)."""
