"""Keeps the place in the tala, and checks bar lines against it."""

from fractions import Fraction
from functools import lru_cache

from synthesis.notation.values import write_fraction
from synthesis.theory.tala import Tala

# Time is counted in ticks, which are whole numbers for every usual speed and nadai: Fractions are ten times slower.
Ticks = int | Fraction
TICKS_PER_BEAT = 2**12 * 3**2 * 5 * 7


def beats_to_ticks(beats: Fraction) -> Ticks:
    ticks = beats * TICKS_PER_BEAT
    return ticks.numerator if ticks.denominator == 1 else ticks


@lru_cache(maxsize=1024)
def ticks_to_beats(ticks: Ticks) -> Fraction:
    return Fraction(ticks, TICKS_PER_BEAT)


class Cycle:
    """`elapsed` runs from the last double bar, where the count starts afresh so that one slip gives one warning."""

    def __init__(self, tala: Tala | None = None, eduppu_beats: Fraction = Fraction(0)) -> None:
        self.tala = tala
        self.length = tala.beats * TICKS_PER_BEAT if tala else 0
        self.anga_starts = {start * TICKS_PER_BEAT for start in tala.anga_starts} if tala else set()
        self.elapsed = self.opening = beats_to_ticks(eduppu_beats) % self.length if tala else 0
        self.warned = False

    @property
    def place(self) -> Ticks:
        return self.elapsed % self.length if self.length else 0

    def bar(self) -> str | None:
        """What is wrong with a single bar here, if anything."""
        if self.tala is None or self.warned or self.elapsed == self.opening or self.place in self.anga_starts:
            return None
        self.warned = True
        angas = " + ".join(map(str, self.tala.anga_beats))
        return f"this bar comes after {_beats(self.place)}, but the angas of {self.tala} are {angas}"

    def double_bar(self) -> str | None:
        if self.tala is None or self.elapsed == self.opening:
            return None
        elapsed, fits = self.elapsed, self.warned or not self.place
        self.elapsed = self.opening = 0
        self.warned = False
        return None if fits else f"this cycle has {_beats(elapsed)}, but {self.tala} has {self.tala.beats}"


def _beats(ticks: Ticks) -> str:
    return "1 beat" if ticks == TICKS_PER_BEAT else f"{write_fraction(ticks_to_beats(ticks))} beats"
