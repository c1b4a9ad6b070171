"""The concert style: every note is shaped by its context, as singers do."""

from synthesis.gamaka.concert.choices import Alternative, alternatives
from synthesis.gamaka.concert.grammar import (
    Grammar,
    RagaGrammar,
    parse_grammar,
    raga_grammar,
    shipped_grammar,
    write_grammar,
)
from synthesis.gamaka.concert.origin import Provenance, provenance
from synthesis.gamaka.concert.shapes import Shapes, load_shapes, read_shapes, shipped_shapes
from synthesis.gamaka.concert.style import concert_movements

__all__ = [
    "Alternative",
    "Grammar",
    "Provenance",
    "RagaGrammar",
    "Shapes",
    "alternatives",
    "concert_movements",
    "load_shapes",
    "parse_grammar",
    "provenance",
    "raga_grammar",
    "read_shapes",
    "shipped_grammar",
    "shipped_shapes",
    "write_grammar",
]
