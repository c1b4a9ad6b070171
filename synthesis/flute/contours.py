"""The two splines of a performance: pitch, and the amplitude envelope E(t) of equation 4.3."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike
from scipy.interpolate import PchipInterpolator, PPoly

from synthesis.flute.performance import PlayedNote
from synthesis.flute.voice import ENVELOPE_LEVELS, Envelope

CLOSEST_KNOTS_S = 1e-5
BREATH_S = 0.06  # Silence taken from the end of a phrase that no rest follows.
MOST_BREATH = 0.1  # Of the note before it.
MOST_RELEASE = 0.2
MOST_ATTACK = 0.4
TONGUE_S = 0.018  # How long the tongue takes to stop the air.
TONGUED_LEVEL = 0.3
REPEATED_LEVEL = 0.12  # Nothing but the tongue parts two notes of one pitch.
SLURRED_LEVEL = 0.9  # The tone thins while a hole is half open.
SWELL_S = 0.7  # A note this long swells, then tapers.

Phrase = Sequence[PlayedNote]
Knots = list[tuple[float, float]]


def spline(times_s: ArrayLike, values: ArrayLike, duration_s: float) -> "PPoly":
    """Monotone cubics through the knots, which never overshoot them, held level out to both ends."""
    times, heights = np.asarray(times_s, dtype=np.float64), np.asarray(values, dtype=np.float64)
    apart = np.diff(np.maximum.accumulate(times), prepend=-np.inf) >= CLOSEST_KNOTS_S
    times, heights = times[apart], heights[apart]
    times = np.concatenate([[times[0] - 1], times, [max(times[-1], duration_s) + 1]])
    return PchipInterpolator(times, np.pad(heights, 1, mode="edge"))


def sounding_ends_s(phrases: Sequence[Phrase]) -> list[float]:
    """When each phrase falls silent. A breath never delays the note after it."""
    ends_s = []
    next_onsets_s = [phrase[0].timed.onset_s for phrase in phrases[1:]]
    for phrase, next_s in zip(phrases, [*next_onsets_s, np.inf], strict=True):
        last = phrase[-1].timed
        ends_s.append(min(last.onset_s + last.duration_s, next_s - min(BREATH_S, MOST_BREATH * last.duration_s)))
    return ends_s


def pitch_spline(phrases: Sequence[Phrase], duration_s: float) -> "PPoly":
    """Join the movements. From one phrase to the next the pitch moves only in silence."""
    times_s: list[float] = []
    cents: list[float] = []
    for phrase, end_s in zip(phrases, sounding_ends_s(phrases), strict=True):
        times_s.append(phrase[0].timed.onset_s)
        cents.append(phrase[0].movement.cents[0])
        for played in phrase:
            onset_s = played.timed.onset_s
            times_s += [onset_s + at_s for at_s in played.movement.times_s]
            cents += played.movement.cents
        held = cents[-1]
        while times_s[-1] > end_s:
            times_s.pop()
            held = cents.pop()
        times_s.append(end_s)
        cents.append(held)
    return spline(times_s, cents, duration_s)


def loudness_spline(
    phrases: Sequence[Phrase], duration_s: float, envelope: Envelope, random: np.random.Generator
) -> "PPoly":
    knots: Knots = []
    for phrase, end_s in zip(phrases, sounding_ends_s(phrases), strict=True):
        # No two notes of a player's are equally loud: these differ by up to 0.8 dB.
        levels = random.uniform(0.84, 0.92, len(phrase)).tolist()
        entry = 0.0
        for played, after, level in zip(phrase, [*phrase[1:], None], levels, strict=True):
            knots += _note_knots(played, entry, level, envelope, end_s if after is None else None)
            entry = _entry_level(played, after)
    times_s, values = zip(*knots, strict=True)
    return spline(times_s, values, duration_s)


def _entry_level(before: PlayedNote, played: PlayedNote | None) -> float:
    """The share of its loudness at which a note takes over from the one before."""
    if played is None or not played.tongued:
        return SLURRED_LEVEL
    return REPEATED_LEVEL if played.timed.note.semitone == before.timed.note.semitone else TONGUED_LEVEL


def _note_knots(played: PlayedNote, entry: float, level: float, envelope: Envelope, end_s: float | None) -> Knots:
    """Attack, sustain and, if the phrase ends at `end_s`, release. Only the sustain stretches with the note."""
    onset_s, duration_s = played.timed.onset_s, played.timed.duration_s
    # From a tongue stroke or a slur the bore is still ringing, and speaks in half the time.
    attack = min(0.5 if entry else 1.0, MOST_ATTACK * duration_s / envelope.attack_s[-1])
    knots = [
        (onset_s + attack * at_s, level * (entry + (1 - entry) * height))
        for at_s, height in zip(envelope.attack_s, ENVELOPE_LEVELS, strict=True)
    ]
    if duration_s > SWELL_S:
        knots.append((onset_s + 0.45 * duration_s, 1.08 * level))
        level *= 0.92
    if end_s is None:
        return [*knots, (onset_s + duration_s - min(TONGUE_S, MOST_RELEASE * duration_s), level)]
    release = min(1.0, MOST_RELEASE * duration_s / envelope.release_s[-1])
    falling = zip(envelope.release_s[::-1], ENVELOPE_LEVELS[::-1], strict=True)
    return knots + [(end_s - release * before_s, level * height) for before_s, height in falling]
