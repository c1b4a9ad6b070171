"""Tracks the pitch of a voice or flute."""

import numba
import numpy as np
import soxr
from scipy import fft

from synthesis.analysis.audio import ANALYSIS_RATE, Audio
from synthesis.analysis.track import FRAMES_PER_SECOND, PitchTrack
from synthesis.arrays import Floats, Samples

__all__ = ["PitchTrack", "track_pitch"]

_HOP = ANALYSIS_RATE // FRAMES_PER_SECOND
_WINDOW = np.hanning(642)[1:-1].astype(np.float32)


def track_pitch(audio: Audio) -> PitchTrack:
    samples = soxr.resample(audio.samples, audio.sample_rate, ANALYSIS_RATE)
    frames = np.lib.stride_tricks.sliding_window_view(np.pad(samples, (320, 319)), 640)[::_HOP]
    taper = fft.irfft(np.abs(fft.rfft(_WINDOW, 1024)) ** 2, 2048)[:500]
    parts = []
    for start in range(0, len(frames), 1000):
        power = np.abs(fft.rfft(frames[start : start + 1000] * _WINDOW, 1024)) ** 2
        parts.append(_best(fft.irfft(power, 2048)[:, :500] / taper))
    return PitchTrack(np.concatenate(parts))


@numba.njit(cache=True, nogil=True)
def _best(correlation: Samples) -> Floats:
    hz = np.zeros(len(correlation))
    for frame, r in enumerate(correlation):
        best = 0.4
        for lag in range(13, len(r) - 1):
            if r[0] > 1e-9 and r[lag - 1] < r[lag] >= r[lag + 1]:
                shift = 0.5 * (r[lag - 1] - r[lag + 1]) / (r[lag - 1] - 2 * r[lag] + r[lag + 1])
                score = (r[lag] - 0.25 * (r[lag - 1] - r[lag + 1]) * shift) / r[0] - 0.04 * np.log2(lag / 13)
                if score > best:
                    best, hz[frame] = score, 2 * ANALYSIS_RATE / (lag + shift)
    return hz
