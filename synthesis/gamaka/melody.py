"""A score's sounding notes as arrays: all that the predictor and the rules may know about a piece."""

from dataclasses import dataclass, replace
from itertools import groupby
from typing import Self

import numpy as np

from synthesis.arrays import Flags, Floats, Ints
from synthesis.notation.score import Note, Score


@dataclass(frozen=True)
class Melody:
    """One entry for each note that is not a rest. The tala's fields are 0 where the piece has no tala."""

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

    def bare(self) -> Self:
        """The melody as a note table gives it, with no tala, sections or phrase marks."""
        nothing = np.zeros(len(self))
        return replace(self, opens_phrase=nothing > 0, cycle_beat=nothing, cycle_length_beats=nothing)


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
        semitone=np.array([note.semitone for note in kept], dtype=np.int64),
        duration_beats=durations[sounds],
        onset_beats=(np.cumsum(durations) - durations)[sounds],
        after_rest=np.append(True, ~sounds[:-1])[sounds],
        opens_phrase=(after_mark | heads)[sounds],
        cycle_beat=np.array([float(note.cycle_beat) for note in kept]),
        cycle_length_beats=np.array([lengths[id(note.setting)] for note in kept]),
    )
