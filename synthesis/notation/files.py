"""Reads a piece from a file of any kind that Kuzhal knows."""

from pathlib import Path

from synthesis.limits import limits
from synthesis.notation.kuzhal import read_kuzhal
from synthesis.notation.office import office_kind
from synthesis.notation.score import Score
from synthesis.notation.table import is_table, read_table
from synthesis.notation.text import decode
from synthesis.theory.ragas import shipped_ragas
from synthesis.theory.tala import find_tala


def read_score(path: Path, *, raga: str | None = None, tala: str | None = None, dialect: str | None = None) -> Score:
    with Path(path).open("rb") as file:
        data = file.read(20 * limits().notation_bytes + 1)
    r, t = shipped_ragas().find(raga) if raga else None, find_tala(tala) if tala else None
    source = data if office_kind(data) else decode(data)
    if dialect == "table" or is_table(source) or isinstance(source, bytes):
        return read_table(source, raga=r, tala=t)
    return read_kuzhal(source, raga=r, tala=t)
