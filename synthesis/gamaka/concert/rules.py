"""What overrides the learnt shapes: a raga's grammar, notes that must settle, and the intensity."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from synthesis.arrays import Flags, Floats
from synthesis.gamaka.concert.context import KNOTS, LONG_S, STEADY, Context
from synthesis.gamaka.concert.contour import in_transition, own_cents
from synthesis.gamaka.concert.grammar import RagaGrammar

SHORTEST_SHAPED_S = 0.12  # The varnams' quickest notes last 0.15 s.
SHORTEST_RULED_S = 0.28  # Grammar describes svaras that have time to speak.
ARRIVAL_S = 0.16
MOST_SWINGING_CELLS = 7  # The longest sung notes have this many. A longer one comes to rest.
STILL_CENTS = 60.0
STILL_SA_PA_CENTS = 90.0  # Only a clear gesture, a semitone wide, may disturb them.
AGREEING_CENTS = 70.0

# One swing from rest (0) to reach (1): a quick rise, a slower fall and a pause, as the learnt shapes have.
SWING = np.array([0, 0.05, 0.55, 1, 0.9, 0.5, 0.12, 0, 0, 0])
# Later swings are narrower and come later in their cells, so that a long note eases off and does not tick.
SWING_DELAYS = np.array([0, 0, 1, 1, 2, 2, 2])
SWING_DEPTHS = np.array([1, 1, 0.95, 0.88, 0.8, 0.72, 0.64])

LEAST_DEPTH = 0.6  # Over a half, so that a rest on the next svara stays there.
MIDDLING_CENTS = 50.0  # A movement of this prominence is played from half intensity.


class Ruled(NamedTuple):
    cents: Floats  # By knot, with the grammar's swings in.
    swung: Flags  # By note.
    plain: Flags
    resting_cents: Floats  # By (note, any): where the pitch may linger.


def by_grammar(context: Context, cents: Floats, rules: Sequence[RagaGrammar]) -> Ruled:
    plain, offsets = np.zeros((len(rules), 12), dtype=bool), np.zeros((len(rules), 12, 2), dtype=np.int64)
    for number, rule in enumerate(rules):
        plain[number, [svara.semitone for svara in rule.plain]] = True
        for swing in rule.swings:
            offsets[number, swing.svara.semitone] = swing.offsets
    place = context.raga, context.semitone % 12
    ends = context.cents(context.semitone[:, None] + offsets[place])
    body = np.where(in_transition(context, cents), own_cents(context), cents)
    low, high = np.minimum.reduceat(body, context.first_knot), np.maximum.reduceat(body, context.first_knot)
    agrees = np.maximum(np.abs(low - ends.min(axis=1)), np.abs(high - ends.max(axis=1))) < AGREEING_CENTS
    # A short note's shape belongs to its phrase, so the grammar only stirs one that would lie still.
    wanted = np.where(context.duration_s < LONG_S, high - low < STILL_CENTS, ~agrees | (high - low < STILL_CENTS))
    swung = offsets[place].any(axis=1) & wanted & (context.duration_s >= SHORTEST_RULED_S)
    count = np.minimum(context.cell_place, MOST_SWINGING_CELLS - 1)[:, None]
    share = np.ravel(SWING_DEPTHS[count] * SWING[np.arange(KNOTS) - SWING_DELAYS[count]])
    rest, reach = ends[context.knot_note].T
    cents = np.where(swung[context.knot_note], rest + share * (reach - rest), cents)
    return Ruled(cents, swung, plain[place], np.hstack([context.anchor_cents, ends]))


def settling(context: Context, cents: Floats) -> Flags:
    """Knots held on their svara: in a long or closing Sa or Pa, before a pause, and in a very long or quick note."""
    note, at_s = context.knot_note, context.knot_s
    duration_s = context.duration_s[note]
    closes = ~context.neighbour(1, context.phrase)[1][note]
    arrived = at_s > np.minimum(ARRIVAL_S, 0.4 * duration_s)
    staying = (at_s < duration_s / 2) | ~in_transition(context, cents)
    steady = np.isin(context.semitone % 12, STEADY)[note] & (closes | (duration_s >= LONG_S)) & arrived
    spent = np.repeat(context.cell_place >= MOST_SWINGING_CELLS, KNOTS)
    pauses = ~context.neighbour(1, context.passage)[1][note] & (at_s > 0.65 * duration_s)
    return np.asarray(((steady | spent) & staying) | pauses | (duration_s < SHORTEST_SHAPED_S))


def lying_still(context: Context, body_cents: Floats) -> Flags:
    """Notes that move so little that it would be heard as poor tuning. They are played plain."""
    least = np.where(np.isin(context.semitone % 12, STEADY), STILL_SA_PA_CENTS, STILL_CENTS)
    return np.asarray(np.maximum.reduceat(np.abs(body_cents), context.first_knot) < least)


def at_intensity(context: Context, cents: Floats, intensity: float) -> tuple[Floats, Flags]:
    """Narrower knots, and the notes left plain. The wide movements of long notes, which mark a raga, go last."""
    own = own_cents(context)
    spread = np.sqrt(np.add.reduceat((cents - own) ** 2, context.first_knot) / (KNOTS * context.cells))
    prominence = spread * np.minimum(context.duration_s / LONG_S, 1.5)
    left_plain = intensity < MIDDLING_CENTS / (MIDDLING_CENTS + prominence)
    return own + (LEAST_DEPTH + (1 - LEAST_DEPTH) * intensity) * (cents - own), left_plain
