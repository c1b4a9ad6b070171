"""Where the twelve semitones lie above the tonic."""

import math
from enum import StrEnum

# Table 1.1 of the flute synthesis thesis.
JUST_RATIOS = (1, 16 / 15, 9 / 8, 6 / 5, 5 / 4, 4 / 3, 45 / 32, 3 / 2, 8 / 5, 27 / 16, 9 / 5, 15 / 8)
_JUST_CENTS = tuple(1200 * math.log2(ratio) for ratio in JUST_RATIOS)

DEFAULT_TONIC_HZ = 392.0  # G, 5 kattai: two and a half octaves around it lie within a flute's range.


class Tuning(StrEnum):
    JUST = "just"
    EQUAL = "equal"

    def cents(self, semitone: int) -> float:
        """Cents above middle Sa, for a semitone in any octave."""
        if self is Tuning.EQUAL:
            return 100.0 * semitone
        octave, position = divmod(semitone, 12)
        return 1200 * octave + _JUST_CENTS[position]
