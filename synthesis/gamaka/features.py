"""What the predictor sees of each note.

Stored models read these columns by name, so a name keeps its meaning for good. Every column is bounded, and none
changes when all durations are doubled.
"""

from dataclasses import dataclass
from functools import cache

import numpy as np

from synthesis.arrays import Flags, Floats, Samples
from synthesis.gamaka.melody import Melody, neighbour
from synthesis.theory.gamaka import Gamaka

Columns = dict[str, Floats | Flags]

ORNAMENTS = tuple(gamaka for gamaka in Gamaka if gamaka is not Gamaka.PLAIN)
OFFSETS = (-3, -2, -1, 1, 2, 3)  # The thesis's best neighbourhood (section 3.6.1).
LETTER_OF_SEMITONE = np.array([0, 1, 1, 2, 2, 3, 3, 4, 5, 5, 6, 6])
TICKS_PER_UNIT = 12

# Measures whose values are kinds more than amounts. Each also gets a 0-or-1 column for every value in its range.
CATEGORIES = {
    **dict.fromkeys(("position", "position-1", "position+1"), range(12)),
    **dict.fromkeys([*(f"steps{offset:+}" for offset in OFFSETS), "steps_before", "steps_after"], range(-3, 4)),
    **dict.fromkeys(("interval-1", "interval+1"), range(-5, 6)),
    **dict.fromkeys(("gap_above", "gap_below"), range(1, 5)),
    **dict.fromkeys(("longer-1", "longer+1"), range(-1, 2)),
    "steps_across": range(-3, 4),
    "letter": range(7),
    "turn": range(-2, 3),
    "length": range(-1, 4),
}


@dataclass(frozen=True)
class Features:
    values: Samples  # A row for each of `feature_names()`, a column for each note.
    allowed: Flags  # A row for each note, a column for each of ORNAMENTS.


def describe(melody: Melody) -> Features:
    return Features(np.array(list(_columns(melody).values()), dtype=np.float32), _allowed(melody))


@cache
def feature_names() -> tuple[str, ...]:
    """The measures, then the columns named "measure=value"."""
    zero = np.zeros(1)
    lone_sa = Melody(zero.astype(np.int64), np.ones((1, 12)) > 0, zero + 1, zero, zero == 0, zero > 0, zero, zero)
    return tuple(_columns(lone_sa))


def _allowed(melody: Melody) -> Flags:
    """What music permits, whatever a model has learnt."""
    allowed = np.ones((len(melody), len(ORNAMENTS)), dtype=np.bool_)
    held = (melody.duration_units >= 2) | (melody.duration_beats >= 1)
    allowed[:, ORNAMENTS.index(Gamaka.KAMPITAM)] = ~(melody.fixed & held)
    allowed[:, ORNAMENTS.index(Gamaka.ETRA_JARU)] = melody.approach > 0
    allowed[:, ORNAMENTS.index(Gamaka.IRAKKA_JARU)] = melody.approach < 0
    return allowed


def _columns(melody: Melody) -> Columns:
    columns = _svara(melody) | _contour(melody) | _rhythm(melody) | _pulse(melody) | _marks(melody)
    for name, values in CATEGORIES.items():
        kind = np.clip(np.round(columns[name]), values[0], values[-1])
        columns |= {f"{name}={value}": kind == value for value in values}
    return columns


def _svara(melody: Melody) -> Columns:
    """The note, and its place in the scale."""
    position = melody.semitone % 12
    above = np.take_along_axis(melody.scale, (position[:, None] + np.arange(12)) % 12, axis=1)
    return {
        "semitone": np.clip(melody.semitone, -12, 24) * 1.0,
        "position": position * 1.0,
        "letter": LETTER_OF_SEMITONE[position] * 1.0,
        "fixed": melody.fixed * 1.0,
        "flat": np.isin(position, (1, 3, 8, 10)) * 1.0,
        **{f"position{offset:+}": neighbour(position, offset) for offset in (-1, 1)},
        **{f"fixed{offset:+}": neighbour(melody.fixed, offset) for offset in (-1, 1)},
        "gap_above": above[:, 1:].argmax(axis=1) + 1.0,
        "gap_below": above[:, :0:-1].argmax(axis=1) + 1.0,
        "scale_size": np.clip(above.sum(axis=1), 5.0, 8.0),
        "has_fourth": above[:, 5] * 1.0,
        "has_fifth": above[:, 7] * 1.0,
    }


def _contour(melody: Melody) -> Columns:
    """The neighbours' pitches from this note's, in semitones and in steps of the raga (section 3.4)."""
    pitch = melody.semitone
    steps = {offset: np.clip(neighbour(melody.degree, offset) - melody.degree, -7, 7) for offset in OFFSETS}
    before = np.array([np.sign(pitch - neighbour(pitch, -distance)) for distance in range(1, 7)])
    after = np.array([np.sign(pitch - neighbour(pitch, distance)) for distance in range(1, 7)])
    return {
        **{f"interval{offset:+}": np.clip(neighbour(pitch, offset) - pitch, -12, 12) for offset in OFFSETS},
        **{f"steps{offset:+}": steps[offset] for offset in OFFSETS},
        "steps_before": steps[-1] - steps[-2],
        "steps_after": steps[2] - steps[1],
        "steps_across": steps[1] - steps[-1],
        "leap_in": np.abs(steps[-1]),
        "leap_out": np.abs(steps[1]),
        "turn": np.sign(steps[-1]) + np.sign(steps[1]),
        "height": np.clip(pitch - _local_mean(pitch.astype(np.float64), 4), -8, 8),
        "above_before": before.mean(axis=0),
        "above_after": after.mean(axis=0),
        "same_before": (before == 0).mean(axis=0),
        "same_after": (after == 0).mean(axis=0),
    }


def _rhythm(melody: Melody) -> Columns:
    """Lengths, in doublings of the piece's unit. Long notes stand in for the ends of phrases."""
    units = melody.duration_units
    length = np.clip(np.log2(units), -2, 4)
    near = {offset: neighbour(length, offset) for offset in range(-4, 5)}
    index, long = np.arange(len(melody)), length > 1.5
    last_long = np.maximum.accumulate(np.where(long, index, -1))
    next_long = np.minimum.accumulate(np.where(long, index, len(melody))[::-1])[::-1]
    return {
        "length": length,
        "length_in_piece": length - length.mean(),
        "length_in_phrase": length - _local_mean(length, 4),
        "pace_of_phrase": _local_mean(length, 4) - length.mean(),
        "pace_of_line": _local_mean(length, 12) - length.mean(),
        "dotted": (np.abs(length - np.round(length)) > 0.01) * 1.0,
        **{f"length{offset:+}": near[offset] for offset in (-2, -1, 1, 2)},
        **{f"ratio{offset:+}": near[offset] - length for offset in OFFSETS},
        **{f"longer{offset:+}": np.sign(near[offset] - length) for offset in (-1, 1)},
        **{f"pairs{offset:+}": ((units + neighbour(units, offset)) % 2 == 0) * 1.0 for offset in (-1, 1)},
        "ratio_before": near[-1] - near[-2],
        "ratio_after": near[2] - near[1],
        "even_before": np.cumprod([near[-distance] == length for distance in range(1, 5)], axis=0).mean(axis=0),
        "even_after": np.cumprod([near[distance] == length for distance in range(1, 5)], axis=0).mean(axis=0),
        "since_long": np.minimum(index - neighbour(last_long, -1), 8),
        "until_long": np.minimum(neighbour(next_long, 1) - index, 8),
    }


def _pulse(melody: Melody) -> Columns:
    """How many nearby notes keep time with this one's start and end: a beat that needs no tala, and cannot drift."""
    start = np.round(melody.onset_beats / melody.unit_beats * TICKS_PER_UNIT)
    end = start + np.round(melody.duration_units * TICKS_PER_UNIT)
    window = np.clip(np.arange(len(melody)) + np.arange(-12, 13)[:, None], 0, len(melody) - 1)
    weight = np.sqrt(np.clip(melody.duration_units, 0.25, 16))[window]
    weight /= weight.sum(axis=0)
    columns = {}
    for units in (1, 2, 4, 8):
        period = units * TICKS_PER_UNIT
        phases = (start % period)[window]
        columns[f"starts_on_{units}"] = (weight * (phases == start % period)).sum(axis=0)
        columns[f"ends_on_{units}"] = (weight * (phases == end % period)).sum(axis=0)
    return columns


def _marks(melody: Melody) -> Columns:
    """The tala and the phrase marks. Each column is 0 where the notation does not say."""
    known = melody.cycle_length_beats > 0
    cycle = np.where(known, melody.cycle_length_beats, 1)
    start = np.round(melody.cycle_beat / melody.unit_beats, 6)
    end = melody.cycle_beat + melody.duration_beats
    return {
        **{f"tala_on_{units}": known * np.where(start % units == 0, 1.0, -1.0) for units in (1, 2, 4, 8)},
        "tala_place": known * (2 * melody.cycle_beat / cycle - 1),
        "tala_opens": (known & (melody.cycle_beat == 0)) * 1.0,
        "tala_closes": (known & (end >= cycle)) * 1.0,
        "opens_phrase": (melody.opens_phrase | melody.after_rest) * 1.0,
        "closes_phrase": np.append((melody.opens_phrase | melody.after_rest)[1:], True) * 1.0,
    }


def _local_mean(values: Floats, reach: int) -> Floats:
    width = 2 * reach + 1
    return np.convolve(np.pad(values, reach, mode="edge"), np.full(width, 1 / width), mode="valid")
