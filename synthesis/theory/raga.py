"""A raga, as the svaras of its ascent and descent."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from synthesis.theory.svara import USUAL_SVARAS, Svara


class Step(NamedTuple):
    """A svara in an octave; 0 is the middle one."""

    svara: Svara
    octave: int = 0

    @property
    def semitone(self) -> int:
        return self.svara.semitone + 12 * self.octave

    def __str__(self) -> str:
        return self.svara.name + "'" * self.octave + "." * -self.octave


@dataclass(frozen=True)
class Raga:
    """`foreign` holds the anya svaras: those the raga takes from outside its parent, in its scale or not."""

    name: str
    arohana: tuple[Step, ...]
    avarohana: tuple[Step, ...]
    mela: int | None = None
    foreign: tuple[Svara, ...] = ()
    spellings: tuple[str, ...] = field(default=(), compare=False)

    @cached_property
    def svaras(self) -> tuple[Svara, ...]:
        """The svaras of the ascent and descent, from Sa upwards."""
        used = {step.svara for step in self.arohana + self.avarohana}
        return tuple(svara for svara in Svara if svara in used)

    @cached_property
    def semitones(self) -> tuple[int, ...]:
        return tuple(sorted({svara.semitone for svara in self.svaras}))

    def svara_for(self, letter: str, *, ascending: bool) -> Svara | None:
        """The form that a letter takes on the way up or down, or None if the raga leaves it out."""
        near, far = (self.arohana, self.avarohana) if ascending else (self.avarohana, self.arohana)
        for steps in (near, far):
            if forms := [step.svara for step in steps if step.svara.letter == letter]:
                return min(forms, key=lambda svara: svara in self.foreign)
        return next((svara for svara in self.foreign if svara.letter == letter), None)

    def svara_at(self, semitone: int) -> Svara:
        """What this raga calls a semitone."""
        position = semitone % 12
        return next((s for s in self.svaras + self.foreign if s.semitone == position), USUAL_SVARAS[position])

    def above(self, semitone: int) -> int:
        """The raga's next pitch above a semitone, in any octave."""
        return next(s for s in range(semitone + 1, semitone + 13) if s % 12 in self.semitones)

    def below(self, semitone: int) -> int:
        return next(s for s in range(semitone - 1, semitone - 13, -1) if s % 12 in self.semitones)
