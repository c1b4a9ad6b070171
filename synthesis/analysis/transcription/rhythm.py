"""Finds the pulse of a run of notes, and their lengths in its units."""

from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from synthesis.arrays import Floats

_UNITS_S = np.geomspace(0.08, 1.3, 700)
_SPREADS_S = (0.01, 0.025, 0.06)  # From a machine's timing to a beginner's.
_MOST_UNITS = 32
_MOST_NOTES = 300  # Enough to find the pulse of any take.
_OUTLIER = 0.003
_PAIRED_ONSETS = 16
_COHERENT_S = 4.0  # A singer's tempo is steady for at least this long.
_WEIGHTY_NOTE_S = 0.35
# Lengths between the whole units, and how often each occurs for each note of one unit. Not fitted.
_PARTS = {(1, 2): 0.1, (3, 2): 0.03, (5, 2): 0.005, (1, 4): 0.01, (3, 4): 0.005, (1, 3): 0.005, (2, 3): 0.003}
_LENGTHS = [*map(Fraction, range(1, _MOST_UNITS + 1)), *(Fraction(*part) for part in _PARTS)]
_SIZES = np.array(_LENGTHS, float)
_PRIORS = np.array([*np.arange(1, _MOST_UNITS + 1) ** -1.5, *_PARTS.values()])


@dataclass(frozen=True)
class Pulse:
    unit_s: float
    spread_s: float

    @property
    def precise(self) -> bool:
        """Whether the timing can tell thirds and quarters of a unit apart."""
        return self.spread_s <= self.unit_s / 12

    def units(self, length_s: float, *, least_spread_s: float = 0.0) -> Fraction:
        """The likeliest written length."""
        if length_s > _MOST_UNITS * self.unit_s:
            return Fraction(round(length_s / self.unit_s))
        spread_s = max(self.spread_s, least_spread_s)
        scores = np.log(_PRIORS) - 0.5 * ((length_s - _SIZES * self.unit_s) / spread_s) ** 2
        if not self.precise:
            scores[2 * _SIZES % 1 > 0] = -np.inf
        return _LENGTHS[int(scores.argmax())]


def pulse_of_lengths(lengths_s: Floats) -> Pulse:
    """The unit and the spread under which the times between onsets are likeliest."""
    lengths_s = lengths_s[:: len(lengths_s) // _MOST_NOTES + 1]
    values_s, counts = np.unique(lengths_s.round(2), return_counts=True)

    def fit(pulse: Pulse) -> float:
        errors = (values_s[:, None] - _SIZES * pulse.unit_s) / pulse.spread_s
        densities = np.exp(-0.5 * np.minimum(errors**2, 50)) @ _PRIORS / (_PRIORS.sum() * pulse.spread_s)
        return float(counts @ np.log(densities + _OUTLIER))

    pulses = (
        Pulse(unit_s, spread_s) for spread_s in _SPREADS_S for unit_s in _UNITS_S[3 * spread_s < _UNITS_S].tolist()
    )
    return max(pulses, key=fit)


def pulse_of_onsets(onsets_s: Floats, lengths_s: Floats) -> Pulse:
    """The unit at which nearby onsets are most in phase. Gamakas blur each onset too much to go by single lengths."""
    weights = np.minimum(lengths_s, _WEIGHTY_NOTE_S)
    gaps_s = np.arange(0, _COHERENT_S, 0.01)
    pairs = np.zeros(len(gaps_s))
    for apart in range(1, _PAIRED_ONSETS):
        between_s, strengths = onsets_s[apart:] - onsets_s[:-apart], weights[apart:] * weights[:-apart]
        pairs += np.histogram(between_s, len(gaps_s), (-0.005, _COHERENT_S - 0.005), weights=strengths)[0]
    pairs *= (1 - gaps_s / _COHERENT_S) * np.minimum(2 * gaps_s, 1)
    units_s = float(np.median(lengths_s)) * np.geomspace(0.75, 2, 300)
    unit_s = min(float(units_s[(pairs @ np.cos(2 * np.pi * gaps_s[:, None] / units_s)).argmax()]), _UNITS_S[-1])
    return Pulse(unit_s, unit_s / 5)
