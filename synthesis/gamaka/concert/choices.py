"""Other ways to play a note, for a teacher to choose among and pin in the notation."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from synthesis.gamaka.concert.context import STEADY
from synthesis.gamaka.concert.grammar import Grammar
from synthesis.gamaka.concert.shapes import Shapes, shipped_shapes
from synthesis.gamaka.concert.style import concert_movements
from synthesis.gamaka.marked import marked_movement
from synthesis.gamaka.movement import Movement, TimedNote
from synthesis.notation.score import PinnedPath
from synthesis.theory.gamaka import Gamaka, Source

ORNAMENTED = 2  # Beside the plain one.
NEAR_NOTES = 5  # Notes farther off than this have no say in a shape.
DISTINCT_CENTS = 60.0
MOST_POINTS = 48
NEEDLESS_CENTS = 20.0


@dataclass(frozen=True)
class Alternative:
    """Writing `gamaka` and `path` on the note plays `movement`. The path is empty where the name alone does that."""

    name: str
    gamaka: Gamaka
    path: PinnedPath
    movement: Movement


def alternatives(
    phrase: Sequence[TimedNote], position: int, *, shapes: Shapes | None = None, grammar: Grammar | None = None
) -> list[Alternative]:
    """Two different gamakas, singers' shapes first, and then the plain note. A very quick note can only be plain."""
    timed = phrase[position]
    before, after = phrase[position - 1] if position else None, next(iter(phrase[position + 1 :]), None)

    def pinned(gamaka: Gamaka, path: PinnedPath, reason: str) -> Alternative:
        note = replace(timed.note, gamaka=gamaka, path=path, source=Source.WRITTEN, probability=None, reason=reason)
        return Alternative(gamaka.label, gamaka, path, marked_movement(replace(timed, note=note), before, after))

    offered = [pinned(Gamaka.PLAIN, (), "")]
    named = (marked_movement(timed, before, after, gamaka=gamaka) for gamaka in _fitting(timed, before))
    for movement in (*_sung(phrase, position, shapes or shipped_shapes(), grammar), *named):
        candidate = pinned(movement.gamaka, _path(timed, movement), movement.reason)
        if len(offered) <= ORNAMENTED and all(_differ(candidate, other, timed.duration_s) for other in offered):
            offered.insert(-1, candidate)
    return offered


def _sung(phrase: Sequence[TimedNote], position: int, shapes: Shapes, grammar: Grammar | None) -> Iterator[Movement]:
    """The note as the concert style plays it when nothing is written on it, then as other ragas would lend it."""
    first, timed = max(position - NEAR_NOTES, 0), phrase[position]
    if timed.note.source not in (Source.MODEL, Source.RULE):
        timed = replace(timed, note=replace(timed.note, gamaka=None, path=(), source=None))
    near = [*phrase[first:position], timed, *phrase[position + 1 : position + 1 + NEAR_NOTES]]
    for source, rules in ((shapes, grammar), (shapes.transferred(), grammar), (shapes.transferred(), {})):
        yield concert_movements([near], shapes=source, grammar=rules)[0][position - first]


def _fitting(timed: TimedNote, before: TimedNote | None) -> list[Gamaka]:
    rise = timed.note.semitone - before.note.semitone if before else 1
    arrival = Gamaka.SPHURITAM if rise == 0 else Gamaka.ETRA_JARU if rise > 0 else Gamaka.IRAKKA_JARU
    swing = [] if timed.note.semitone % 12 in STEADY else [Gamaka.KAMPITAM]
    return [*swing, arrival, Gamaka.NOKKU, Gamaka.ODUKKAL, Gamaka.ORIKKAI]


def _path(timed: TimedNote, movement: Movement) -> PinnedPath:
    """The knots that matter, or none if whole percents are too coarse for them."""
    knots = [
        (100 * s / timed.duration_s, c - timed.cents) for s, c in zip(movement.times_s, movement.cents, strict=True)
    ]
    kept = knots[:1]
    for (at, cents), (next_at, next_cents) in pairwise(knots[1:]):
        last_at, last_cents = kept[-1]
        on_line = last_cents + (next_cents - last_cents) * (at - last_at) / (next_at - last_at)
        if (cents - last_cents) * (next_cents - cents) <= 0 or abs(cents - on_line) > NEEDLESS_CENTS:
            kept.append((at, cents))
    points = {round(at): round(cents) for at, cents in [*kept, knots[-1]]}
    return tuple(points.items()) if len(kept) < len(points) <= MOST_POINTS else ()


def _differ(one: Alternative, other: Alternative, duration_s: float) -> bool:
    at_s = np.union1d(np.linspace(0, duration_s, 20), one.movement.times_s + other.movement.times_s)
    first, second = (np.interp(at_s, choice.movement.times_s, choice.movement.cents) for choice in (one, other))
    return one.gamaka is not other.gamaka and bool(np.abs(first - second).max() > DISTINCT_CENTS)
