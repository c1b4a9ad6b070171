"""What a style is given, and what it returns: notes laid out in seconds, and a pitch movement for each."""

from dataclasses import dataclass

from synthesis.notation.score import Note
from synthesis.theory.gamaka import Gamaka, Source
from synthesis.theory.tuning import Tuning


@dataclass(frozen=True, slots=True)
class TimedNote:
    """A sounding note at the tempo it is played. A phrase is an unbroken sequence of these."""

    index: int  # In Score.notes.
    note: Note
    onset_s: float
    duration_s: float
    tuning: Tuning

    @property
    def cents(self) -> float:
        return self.tuning.cents(self.note.semitone)


@dataclass(frozen=True, slots=True)
class Movement:
    """One note's pitch, as knots that monotone cubics join, within the note and on to the next one's first knot.

    Times rise strictly and lie in [0, duration_s). The gap between one note's last knot and the next one's first is
    the transition between them. `gamaka` names what these knots really do, and is the mark that the page shows.
    """

    times_s: tuple[float, ...]  # From the note's onset.
    cents: tuple[float, ...]  # From middle Sa.
    gamaka: Gamaka
    source: Source | None = None
    probability: float | None = None
    reason: str = ""
