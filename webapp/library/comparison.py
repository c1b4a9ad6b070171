"""The differences between two texts of a song, line by line and then note by note."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import islice
from typing import Literal

from rapidfuzz.distance import Levenshtein

CONTEXT_LINES = 2
MOST_LINES = 1000
MOST_PAIRS = 10**8  # Aligning takes time in proportion to the two lengths multiplied; this many takes milliseconds.
_WORD = re.compile(r"\s+|\S+")

Piece = tuple[str, bool]  # Some text, and whether it differs.


@dataclass(frozen=True)
class Line:
    kind: Literal["same", "removed", "added", "skipped"]
    pieces: Sequence[Piece] = ()


@dataclass(frozen=True)
class Comparison:
    lines: Sequence[Line]  # Empty if the texts are alike.
    cut_short: bool


def compare(old: str, new: str) -> Comparison:
    before, after = old.splitlines(), new.splitlines()
    lines = [] if before == after else list(islice(_lines(before, after), MOST_LINES + 1))
    return Comparison(lines[:MOST_LINES], len(lines) > MOST_LINES)


def _lines(before: list[str], after: list[str]) -> Iterator[Line]:
    for same, old, new in _runs(before, after):
        if same and len(old) > 2 * CONTEXT_LINES + 1:
            yield from _whole("same", old[:CONTEXT_LINES])
            yield Line("skipped")
            yield from _whole("same", old[-CONTEXT_LINES:])
        elif same:
            yield from _whole("same", old)
        elif len(old) == len(new):
            for old_line, new_line in zip(old, new, strict=True):
                runs = _runs(_WORD.findall(old_line), _WORD.findall(new_line))
                yield Line("removed", [("".join(words), not alike) for alike, words, _ in runs if words])
                yield Line("added", [("".join(words), not alike) for alike, _, words in runs if words])
        else:
            yield from _whole("removed", old)
            yield from _whole("added", new)


def _whole(kind: Literal["same", "removed", "added"], texts: list[str]) -> Iterator[Line]:
    return (Line(kind, [(text, kind != "same")]) for text in texts)


def _runs(old: list[str], new: list[str]) -> list[tuple[bool, list[str], list[str]]]:
    """Both sequences in matching stretches, each marked alike or not."""
    if len(old) * len(new) > MOST_PAIRS:
        return [(False, old, new)]
    return [
        (step.tag == "equal", old[step.src_start : step.src_end], new[step.dest_start : step.dest_end])
        for step in Levenshtein.opcodes(old, new)
    ]
