"""A score's sounding notes as arrays: all that the predictor and the rules may know about a piece."""

from dataclasses import dataclass, replace
from functools import cached_property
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

    semitone: Ints
    scale: Flags  # (note, 12): the semitones in use in the note's raga.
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
    def degree(self) -> Ints:
        """Each note's place in its scale, counted through the octaves."""
        octave, position = np.divmod(self.semitone, 12)
        degree: Ints = (self.scale & (np.arange(12) <= position[:, None])).sum(axis=1) + self.scale.sum(axis=1) * octave
        return degree

    @cached_property
    def unit_beats(self) -> float:
        """The length of the piece's ordinary short note, since notations disagree on how many make a beat."""
        lengths, counts = np.unique(self.duration_beats, return_counts=True)
        commonest = lengths[counts.argmax()]
        return float(commonest * 2 ** np.round(np.log2(self.duration_beats / commonest).mean() - MEAN_ABOVE_UNIT))

    @property
    def duration_units(self) -> Floats:
        return np.round(self.duration_beats / self.unit_beats, 6).clip(min=1e-6)

    def bare(self) -> Self:
        """The melody as a note table gives it, with no tala, sections or phrase marks."""
        nothing = np.zeros(len(self))
        return replace(self, opens_phrase=nothing > 0, cycle_beat=nothing, cycle_length_beats=nothing)


def neighbour(values: Floats | Ints | Flags, offset: int) -> Floats:
    """For each note, the value `offset` notes later. The first and last notes stand in beyond the ends."""
    return values.take(np.arange(offset, offset + len(values)), mode="clip").astype(np.float64)


def sounding(score: Score) -> list[Note]:
    return [note for note in score.notes if note.svara is not None]


def melody_of(score: Score) -> Melody:
    """The score must have a sounding note."""
    notes, kept = score.notes, sounding(score)
    sounds = np.array([note.svara is not None for note in notes])
    durations = np.array([float(note.duration_beats) for note in notes])
    after_mark = np.array([False] + [note.ends_phrase for note in notes[:-1]])
    heads = np.array([note.section is not None for note in notes])
    semitones = np.array([note.semitone for note in kept], dtype=np.int64)
    # Hashing a raga is slow, so each distinct setting is looked at once.
    settings = {id(note.setting): note.setting for note in kept}
    ragas: dict[Raga, int] = {}
    facts = {
        key: (ragas.setdefault(setting.raga, len(ragas)), setting.tala.beats if setting.tala else 0)
        for key, setting in settings.items()
    }
    raga, cycle_length = np.array([facts[id(note.setting)] for note in kept]).T
    counts = np.bincount(12 * raga + semitones % 12, minlength=12 * len(ragas)).reshape(-1, 12)
    return Melody(
        semitone=semitones,
        scale=np.array(list(map(_scale, ragas, counts)))[raga],
        duration_beats=durations[sounds],
        onset_beats=(np.cumsum(durations) - durations)[sounds],
        after_rest=np.append(True, ~sounds[:-1])[sounds],
        opens_phrase=(after_mark | heads)[sounds],
        cycle_beat=np.array([float(note.cycle_beat) for note in kept]),
        cycle_length_beats=cycle_length * 1.0,
    )


def _scale(raga: Raga, counts: Ints) -> Flags:
    """The semitones that the notes use. The raga only supplies svaras that they leave out, so its name is optional."""
    heard = {raga.svara_at(position).letter for position in np.flatnonzero(counts).tolist()}
    scale: Flags = counts > RARE_SHARE * counts.sum()
    scale[[0, *(svara.semitone for svara in raga.svaras if svara.letter not in heard)]] = True
    return scale
