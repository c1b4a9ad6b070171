"""Infers the octaves that a text leaves out, as the likeliest path of the melody (Viterbi's algorithm)."""

from collections.abc import Sequence
from itertools import pairwise

from synthesis.notation.dialects.draft import Line, Mark, notes_lines, svaras_of
from synthesis.theory.svara import LETTERS

# Costs are negative log odds, in round figures.
_LEAP_COSTS = (0.0, 0.0, 1.5, 2.7, 3.6, 5.2, 6.0, 4.6)  # By steps of a seven-note scale; the last is the octave.
_COST_PER_STEP_PAST_THE_OCTAVE = 1.5
_AFTER_A_PAUSE = 0.7  # A melody leaps more readily where a line begins.
_LOWEST, _HIGHEST = -7, 13
_HEIGHT_COSTS = dict(
    zip(range(_LOWEST, _HIGHEST + 1), (
        *(5.0, 5.0, 4.0, 2.4, 1.2, 0.7, 0.35),
        *(0.1, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0),
        *(0.0, 0.2, 0.5, 1.0, 2.2, 4.5, 5.0),
    ), strict=True)
)  # fmt: skip
_COST_OF_A_MISSING_MARK = 0.4  # Where the writer does mark octaves, now and then.
_SEVENTHS_WHEN_MARKS_ARE_MISSING = 0.015  # Share of notes. Fully marked pieces stay well under it.


def infer_octaves(lines: list[Line], *, upper_is_marked: bool) -> int:
    """Move unmarked svaras to their likeliest octave, if marks are evidently missing. Returns how many moved."""
    marks = svaras_of(lines)
    has_marks = any(mark.octave for mark in marks)
    if not marks or (has_marks and not _marks_are_missing(marks)):
        return 0
    octaves = (0, -1) if upper_is_marked and any(mark.octave > 0 for mark in marks) else (0, -1, 1)
    options = [[mark.degree] if mark.octave else [mark.degree + 7 * octave for octave in octaves] for mark in marks]
    openings = {id(line.svaras[0]) for line in notes_lines(lines) if line.svaras}
    weights = [_AFTER_A_PAUSE if id(mark) in openings else 1.0 for mark in marks]
    path = _cheapest_path(options, weights, {mark.sign for mark in marks}, _COST_OF_A_MISSING_MARK * has_marks)
    for mark, degree in zip(marks, path, strict=True):
        mark.inferred, mark.octave = degree != mark.degree, degree // 7
    return sum(mark.inferred for mark in marks)


def _marks_are_missing(marks: Sequence[Mark]) -> bool:
    sevenths = sum(abs(a.degree - b.degree) in (6, 8) and not (a.octave and b.octave) for a, b in pairwise(marks))
    return sevenths >= max(3, _SEVENTHS_WHEN_MARKS_ARE_MISSING * len(marks))


def _leap_cost(low: int, high: int, letters: set[str]) -> float:
    """A step over a svara that the raga leaves out is no leap."""
    steps = high - low
    if steps > 7:
        return _LEAP_COSTS[6] + _COST_PER_STEP_PAST_THE_OCTAVE * (steps - 8)
    skipped = sum(LETTERS[degree % 7] not in letters for degree in range(low + 1, high))
    return _LEAP_COSTS[steps - skipped if steps < 4 else steps]


def _cheapest_path(options: list[list[int]], weights: list[float], letters: set[str], moving: float) -> list[int]:
    degrees = {degree for choices in options for degree in choices}
    leaps = {a: {b: _leap_cost(min(a, b), max(a, b), letters) for b in degrees} for a in degrees}
    heights = {degree: _HEIGHT_COSTS.get(degree, 0.0) + moving * (not 0 <= degree < 7) for degree in degrees}
    costs = {degree: heights[degree] for degree in options[0]}
    steps = []
    for choices, weight in zip(options[1:], weights[1:], strict=True):
        best = {to: min((cost + weight * leaps[to][at], at) for at, cost in costs.items()) for to in choices}
        costs = {to: cost + heights[to] for to, (cost, _) in best.items()}
        steps.append(best)
    path = [min(costs, key=costs.__getitem__)]
    for best in reversed(steps):
        path.append(best[path[-1]][1])
    return path[::-1]
