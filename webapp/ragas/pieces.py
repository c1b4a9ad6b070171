"""The notation that a raga's pages play."""

from synthesis.theory.raga import Raga
from synthesis.theory.ragas import format_scale
from webapp.ragas.table import raga_table


def self_contained(notation: str, raga: Raga) -> str:
    """Add the scale to the headers of a piece whose raga is not the table's, so that it can be read anywhere."""
    if raga in raga_table():
        return notation
    header = f"\nraga: {raga.name}\n"
    scale = f"arohana: {format_scale(raga.arohana)}\navarohana: {format_scale(raga.avarohana)}\n"
    return notation.replace(header, header + scale, 1)
