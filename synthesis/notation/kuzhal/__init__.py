"""Kuzhal notation: the text that people type, and that every other dialect is converted to."""

from synthesis.notation.kuzhal.reader import parse_kuzhal, read_kuzhal
from synthesis.notation.kuzhal.writer import write_kuzhal

__all__ = ["parse_kuzhal", "read_kuzhal", "write_kuzhal"]
