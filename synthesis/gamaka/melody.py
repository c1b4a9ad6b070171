"""A score's sounding notes as arrays: all that the predictor and the rules may know about a piece."""

from dataclasses import dataclass, replace
from functools import cached_property
from itertools import groupby
from typing import Self

import numpy as np

from synthesis.arrays import Flags, Floats, Ints
from synthesis.notation.score import Note, Score
from synthesis.theory.raga import Raga

RARE_SHARE = 0.01  # A pitch on fewer notes than this is a visitor, not part of the scale.
# In the Dikshitar kritis the geometric mean length is about this many doublings above the quarter beat.
MEAN_ABOVE_UNIT = 0.55


@dataclass(frozen=True)
class Melody:
    """One entry for each note that is not a rest. The tala's fields are 0 where the piece has no tala."""

    raga: Raga
    semitone: Ints
    duration_beats: Floats
    onset_beats: Floats
    after_rest: Flags  # Also true of the first note.
    opens_phrase: Flags  # After a phrase mark, or at the head of a section.
    cycle_beat: Floats
    cycle_length_beats: Floats

    def __len__(self) -> int:
        return len(self.semitone)

    @property
    def approach(self) -> Ints:
        """Semitones from the note before; 0 after silence."""
        return np.where(self.after_rest, 0, np.diff(self.semitone, prepend=0))

    @property
    def fixed(self) -> Flags:
        """Sa and Pa, the svaras that have one form and that the drone sounds."""
        return np.isin(self.semitone % 12, (0, 7))

    @cached_property
    def scale(self) -> Flags:
        """Which of the twelve semitones are in use. The raga only supplies the svaras that the notes leave out."""
        counts = np.bincount(self.semitone % 12, minlength=12)
        heard = {self.raga.svara_at(int(position)).letter for position in np.flatnonzero(counts)}
        scale = counts > RARE_SHARE * len(self)
        scale[[0, *(svara.semitone for svara in self.raga.svaras if svara.letter not in heard)]] = True
        return scale

    @cached_property
    def degree(self) -> Ints:
        """Each note's place in the scale, counted through the octaves."""
        return np.cumsum(self.scale)[self.semitone % 12] + self.scale.sum() * (self.semitone // 12)

    @cached_property
    def unit_beats(self) -> float:
        """The length of the piece's ordinary short note, since notations disagree on how many make a beat."""
        lengths, counts = np.unique(self.duration_beats, return_counts=True)
        commonest = lengths[counts.argmax()]
        return float(commonest * 2 ** np.round(np.log2(self.duration_beats / commonest).mean() - MEAN_ABOVE_UNIT))

    @property
    def duration_units(self) -> Floats:
        return np.round(self.duration_beats / self.unit_beats, 6)

    def bare(self) -> Self:
        """The melody as a note table gives it, with no tala, sections or phrase marks."""
        nothing = np.zeros(len(self))
        return replace(self, opens_phrase=nothing > 0, cycle_beat=nothing, cycle_length_beats=nothing)


def neighbour(values: Floats | Ints | Flags, offset: int) -> Floats:
    """For each note, the value `offset` notes later. The first and last notes stand in beyond the ends."""
    return values.take(np.arange(offset, offset + len(values)), mode="clip").astype(np.float64)


def sounding(score: Score) -> list[Note]:
    return [note for note in score.notes if note.svara is not None]


def melodies(score: Score) -> list[Melody]:
    """A melody for each stretch in one raga. Together they hold the sounding notes, in order."""
    stretches = (list(notes) for _, notes in groupby(score.notes, lambda note: note.setting.raga))
    return [_melody(notes) for notes in stretches if any(note.svara for note in notes)]


def _melody(notes: list[Note]) -> Melody:
    sounds = np.array([note.svara is not None for note in notes])
    durations = np.array([float(note.duration_beats) for note in notes])
    after_mark = np.array([False] + [note.ends_phrase for note in notes[:-1]])
    heads = np.array([note.section is not None for note in notes])
    kept = [note for note in notes if note.svara]
    talas = {id(note.setting): note.setting.tala for note in kept}
    lengths = {key: float(tala.beats) if tala else 0.0 for key, tala in talas.items()}
    return Melody(
        raga=kept[0].setting.raga,
        semitone=np.array([note.semitone for note in kept], dtype=np.int64),
        duration_beats=durations[sounds],
        onset_beats=(np.cumsum(durations) - durations)[sounds],
        after_rest=np.append(True, ~sounds[:-1])[sounds],
        opens_phrase=(after_mark | heads)[sounds],
        cycle_beat=np.array([float(note.cycle_beat) for note in kept]),
        cycle_length_beats=np.array([lengths[id(note.setting)] for note in kept]),
    )
