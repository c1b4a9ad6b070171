"""The sounds that check whether a listener wears headphones, and is listening."""

from itertools import permutations

import numpy as np

from synthesis.arrays import Floats
from synthesis.listening.stimuli import wav_bytes

CHECK_RATE = 16_000
# The antiphase test of Woods et al. (2017). Loudspeakers cancel the antiphase tone, so that it seems the quietest.
HEADPHONE_ROUNDS, HEADPHONE_PASS = 6, 5
_QUIET, _PLAIN, _ANTIPHASE = (0.5, 0.5), (1.0, 1.0), (1.0, -1.0)
_ROUNDS = tuple(permutations((_QUIET, _PLAIN, _ANTIPHASE)))
_TONE_HZ, _TONE_S, _GAP_S = 200, 0.7, 0.2
ROUND_S = 3 * (_TONE_S + _GAP_S)

MOST_BEEPS = 5
_BEEP_HZ, _BEEP_S = 660, 0.25
BEEPS_S = MOST_BEEPS * 2 * _BEEP_S
_RAMP_S = 0.05


def quietest_tone(round_number: int) -> int:
    """Counting from 1."""
    return _ROUNDS[round_number].index(_QUIET) + 1


def headphone_wav(round_number: int, loudness_lufs: float) -> bytes:
    tone = _tone(_TONE_HZ, _TONE_S, _GAP_S)
    return _wav(np.concatenate([np.outer(tone, gains) for gains in _ROUNDS[round_number]]), loudness_lufs)


def beeps_wav(count: int, loudness_lufs: float) -> bytes:
    """Of one length, whatever the count."""
    return _wav(np.outer(np.arange(MOST_BEEPS) < count, _tone(_BEEP_HZ, _BEEP_S, _BEEP_S)).ravel(), loudness_lufs)


def _tone(hz: float, duration_s: float, gap_s: float) -> Floats:
    times_s = np.arange(round((duration_s + gap_s) * CHECK_RATE)) / CHECK_RATE
    ramp = np.clip(np.minimum(times_s, duration_s - times_s) / _RAMP_S, 0, 1)
    return np.asarray(np.sin(np.pi / 2 * ramp) ** 2 * np.sin(2 * np.pi * hz * times_s), float)


def _wav(samples: Floats, loudness_lufs: float) -> bytes:
    """The tones take the level of the study's clips, for which the listener has set the volume."""
    peak = np.sqrt(2) * 10 ** (loudness_lufs / 20)
    return wav_bytes((peak * samples).astype(np.float32), CHECK_RATE, np.random.default_rng(0))
