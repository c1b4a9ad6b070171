"""Finds the pairs of a repeated svara that are played as janta: the first held, and the second struck."""

import numpy as np

from synthesis.arrays import Flags
from synthesis.gamaka.concert.context import LONG_S, Context
from synthesis.theory.gamaka import Gamaka

STROKES = (Gamaka.SPHURITAM, Gamaka.PRATYAHATAM)
MOST_UNEVEN = 2.1  # The longer of a pair over the shorter. It admits the lessons' S , S.


def strokes(context: Context) -> Flags:
    """Repeated svaras that are marked with a stroke, whether by the writer or the predictor."""
    before, joined = context.neighbour(-1, context.phrase)
    marked = np.array([timed.note.gamaka in STROKES for timed in context.notes])
    return np.asarray(marked & joined & (context.semitone[before] == context.semitone))


def in_pairs(context: Context, struck: Flags) -> Flags:
    """Those of `struck` that are about as long as the note that they repeat."""
    ratio = context.duration_s / context.duration_s[context.neighbour(-1, context.phrase)[0]]
    return np.asarray(struck & (np.maximum(ratio, 1 / ratio) < MOST_UNEVEN))


def in_runs(context: Context, seconds: Flags) -> Flags:
    """Those of the pairs' `seconds` that are in a run of three pairs, or of two slow ones.

    The varnam singers shape two quick pairs as any other phrase.
    """

    def beside(flags: Flags) -> tuple[Flags, ...]:
        return tuple(flags[there] & found for there, found in (context.neighbour(o, context.passage) for o in (-2, 2)))

    earlier, later = beside(seconds)
    enough = seconds & ((earlier & later) | (context.duration_s >= LONG_S) & (earlier | later))
    return np.asarray(enough | (seconds & np.logical_or(*beside(enough))))
