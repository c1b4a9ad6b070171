"""Infers the octaves that a text leaves out, as the likeliest path of the melody (Viterbi's algorithm)."""

from collections.abc import Sequence
from itertools import pairwise

from synthesis.notation.dialects.draft import Line, Mark, notes_lines, svaras_of
from synthesis.theory.svara import LETTERS

# Costs are negative log odds, in round figures that suit the 40 kritis of the Dīkṣita Kīrtana Prakāśikai.
_LEAP_COSTS = (0.0, 0.0, 0.6, 0.9, 3.6, 5.2, 6.0, 4.6, 7.8)  # By steps of a seven-note scale, up to a ninth.
_COST_PER_FURTHER_STEP = 2.0
_AFTER_A_PAUSE = 0.7  # A melody leaps more readily where a line begins.
_AT_THE_OPENING = 3.0  # Pieces seldom begin high or low.
_HEIGHT_COSTS = {  # By octave, from Sa to Ni.
    -1: (5.0, 5.0, 3.9, 0.9, 0.9, 0.3, 0.25),
    0: (0.1, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0),
    1: (0.0, 0.2, 0.5, 0.5, 2.2, 2.2, 5.0),
}
_COST_OF_A_MISSING_MARK = 0.4  # Where the writer does mark octaves, now and then.
# A leap of a seventh or ninth is nearly always a missing mark. These are shares of the notes.
_SEVENTHS_WITH_ONE_OCTAVE_UNMARKED = 0.015
_SEVENTHS_WITH_MARKS_LEFT_OUT = 0.05


def infer_octaves(lines: list[Line], *, upper_is_marked: bool) -> int:
    """Move unmarked svaras to their likeliest octave, if marks are evidently missing. Returns how many moved."""
    marks = svaras_of(lines)
    has_marks = any(mark.octave for mark in marks)
    octaves = (0, *unmarked_octaves(marks, upper_is_marked=upper_is_marked))
    if not marks or octaves == (0,):
        return 0
    options = [[mark.degree] if mark.octave else [mark.degree + 7 * octave for octave in octaves] for mark in marks]
    openings = {id(line.svaras[0]) for line in notes_lines(lines) if line.svaras}
    weights = [_AFTER_A_PAUSE if id(mark) in openings else 1.0 for mark in marks]
    path = _cheapest_path(options, weights, {mark.sign for mark in marks}, _COST_OF_A_MISSING_MARK * has_marks)
    for mark, degree in zip(marks, path, strict=True):
        mark.inferred, mark.octave = degree != mark.degree, degree // 7
    return sum(mark.inferred for mark in marks)


def unmarked_octaves(marks: Sequence[Mark], *, upper_is_marked: bool) -> tuple[int, ...]:
    """Which of the lower and upper octaves the writer evidently does not mark, or not reliably."""
    never = tuple(octave for octave in (-1, 1) if not any(mark.octave * octave > 0 for mark in marks))
    if len(never) == 2:
        return never
    sevenths = sum(abs(a.degree - b.degree) in (6, 8) and not (a.octave and b.octave) for a, b in pairwise(marks))
    if sevenths >= max(8, _SEVENTHS_WITH_MARKS_LEFT_OUT * len(marks)):
        return (-1,) if upper_is_marked else (-1, 1)
    return never if sevenths >= max(3, _SEVENTHS_WITH_ONE_OCTAVE_UNMARKED * len(marks)) else ()


def _leap_cost(low: int, high: int, letters: set[str]) -> float:
    """A step over a svara that the raga leaves out is no leap."""
    steps = high - low
    if steps > 8:
        return _LEAP_COSTS[8] + _COST_PER_FURTHER_STEP * (steps - 8)
    skipped = sum(LETTERS[degree % 7] not in letters for degree in range(low + 1, high))
    return _LEAP_COSTS[steps - skipped if steps < 4 else steps]


def _cheapest_path(options: list[list[int]], weights: list[float], letters: set[str], moving: float) -> list[int]:
    degrees = {degree for choices in options for degree in choices}
    leaps = {a: {b: _leap_cost(min(a, b), max(a, b), letters) for b in degrees} for a in degrees}
    heights = {d: _HEIGHT_COSTS[d // 7][d % 7] + moving * (d // 7 != 0) if -7 <= d < 14 else 0.0 for d in degrees}
    costs = {degree: _AT_THE_OPENING * heights[degree] for degree in options[0]}
    steps = []
    for choices, weight in zip(options[1:], weights[1:], strict=True):
        best = {to: min((cost + weight * leaps[to][at], at) for at, cost in costs.items()) for to in choices}
        costs = {to: cost + heights[to] for to, (cost, _) in best.items()}
        steps.append(best)
    path = [min(costs, key=costs.__getitem__)]
    for best in reversed(steps):
        path.append(best[path[-1]][1])
    return path[::-1]
