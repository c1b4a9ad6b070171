"""Chooses each note's movement."""

from collections.abc import Sequence

from synthesis.gamaka.movement import Movement, TimedNote
from synthesis.theory.gamaka import Gamaka


def concert_movements(phrases: Sequence[Sequence[TimedNote]], *, intensity: float = 1.0) -> list[list[Movement]]:
    return [[_movement(timed, intensity) for timed in phrase] for phrase in phrases]


def _movement(timed: TimedNote, intensity: float) -> Movement:
    edge_s = min(0.03, timed.duration_s / 4)
    return Movement((edge_s, timed.duration_s - edge_s), (timed.cents, timed.cents), Gamaka.PLAIN)
