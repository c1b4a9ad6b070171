"""The thesis's two analyses of the labels themselves (sections 3.6.2 and 3.6.4)."""

from collections import Counter
from dataclasses import dataclass

import numpy as np

from synthesis.arrays import Flags, Ints
from synthesis.gamaka.predict import CHOICES
from synthesis.training.predictor.thesis import MAX_REACH, Windows

SHUFFLES = 10
PATTERNS = 5


@dataclass(frozen=True)
class SharedSequences:
    """Distinct sequences of pitches, and those whose middle note occurs both with and without a gamaka."""

    reach: int
    distinct: int
    shared: int
    shuffled_mean: float
    shuffled_deviation: float


@dataclass(frozen=True)
class Pattern:
    gamaka: str
    semitones: tuple[int, ...]
    count: int


def shared_sequences(windows: Windows, present: Flags, rng: np.random.Generator) -> tuple[SharedSequences, ...]:
    shuffles = [rng.permutation(present) for _ in range(SHUFFLES)]
    results = []
    for reach in range(MAX_REACH + 1):
        distinct, sequence = np.unique(windows.sequences(reach), axis=0, return_inverse=True)
        actual, *shuffled = (len(np.intersect1d(sequence[flags], sequence[~flags])) for flags in (present, *shuffles))
        results.append(SharedSequences(reach, len(distinct), actual, float(np.mean(shuffled)), float(np.std(shuffled))))
    return tuple(results)


def frequent_patterns(windows: Windows, labels: Ints) -> tuple[Pattern, ...]:
    """Each gamaka's commonest sequences of three notes and of five, with the gamaka on the middle one."""
    return tuple(
        Pattern(CHOICES[code].value, semitones, count)
        for reach in (1, 2)
        for code in np.unique(labels[labels > 0])
        for semitones, count in Counter(map(tuple, windows.sequences(reach)[labels == code].tolist())).most_common(
            PATTERNS
        )
    )
