"""A tambura, as a seamless loop of its four strings."""

from functools import lru_cache

import numpy as np

from synthesis.arrays import Samples
from synthesis.theory.raga import Raga
from synthesis.theory.tuning import JUST_RATIOS

LOOP_S = 5.0
PA, MA, NI = 7, 5, 11


def first_string(raga: Raga) -> int:
    """The semitone that the first string is tuned to: Pa, or in a raga without it Ma, or else Ni, or else Sa."""
    return next((semitone for semitone in (PA, MA, NI) if semitone in raga.semitones), 0)


@lru_cache(maxsize=8)
def tambura_loop(tonic_hz: float, *, string: int = PA, sample_rate: int) -> Samples:
    times_s = np.arange(round(LOOP_S * sample_rate)) / sample_rate
    loop = np.zeros(len(times_s))
    for index, ratio in enumerate((JUST_RATIOS[string] / 2, 1, 1, 0.5)):
        age_s = (times_s - index) % LOOP_S
        envelope = np.minimum(1, age_s / 0.03) * (1 - age_s / LOOP_S) ** 2
        loop += envelope * sum(np.sin(np.pi * k * tonic_hz * ratio * age_s) / k for k in range(1, 5))
    return (0.03 * loop).astype(np.float32)
