"""From a score and a pitch track to the time of each note."""

from dataclasses import dataclass

import numpy as np

from synthesis.analysis.alignment.search import REST, find_steps
from synthesis.analysis.attacks import find_attacks
from synthesis.analysis.svara_model import STEP_FRAMES, SvaraModel, shipped_svara_model
from synthesis.analysis.track import FRAMES_PER_SECOND, PitchTrack, runs
from synthesis.arrays import Flags, Floats, Ints
from synthesis.notation.score import Score

_STEPS_PER_SECOND = FRAMES_PER_SECOND / STEP_FRAMES
_STEP_WEIGHT = 0.25  # Neighbouring steps say much the same, so each counts for a part of an observation.
_CHANCE = 0.2  # What a svara near the melody would get by luck.
_FLOOR = 0.03
_SILENCE_GAIN = -0.4
_NEAR_CENTS = 60.0
_NEAR_WEIGHT = 0.25
_LEAST_FILL = 0.5  # Of the time that skipped notes would have taken.


@dataclass(frozen=True, slots=True)
class Placement:
    """Where a note lies in the take."""

    start_s: float
    end_s: float

    @property
    def frames(self) -> slice:
        return slice(round(self.start_s * FRAMES_PER_SECOND), round(self.end_s * FRAMES_PER_SECOND))


def align(
    score: Score, track: PitchTrack, tonic_hz: float, *, model: SvaraModel | None = None
) -> list[Placement | None]:
    """A placement for each of `score.notes`, in rising order; None for a rest, and for a note that was left out."""
    cents = track.cents(tonic_hz)
    voiced = track.voiced[::STEP_FRAMES]
    pitches = np.array([REST if note.svara is None else note.semitone % 12 for note in score.notes], int)
    sounding = np.flatnonzero(pitches != REST)
    if not voiced.any() or not len(sounding):
        return [None] * len(score.notes)
    written = _STEPS_PER_SECOND * np.array([60 * float(n.duration_beats) / n.setting.tempo_bpm for n in score.notes])
    gains = _gains(cents, (model or shipped_svara_model()).probabilities(cents, score_scale(score)))
    attacks = np.logical_or.reduceat(find_attacks(track.voiced, track.level_db), np.arange(len(voiced)) * STEP_FRAMES)
    steps = np.full((len(pitches), 2), -1)
    piece = slice(sounding[0], sounding[-1] + 1)
    steps[piece] = find_steps(gains, voiced, attacks, pitches[piece], written[piece])
    _fill_skips(steps[piece], written[piece], voiced)
    times_s = np.minimum(steps / _STEPS_PER_SECOND, track.duration_s).tolist()
    return [Placement(*span) if span[0] >= 0 and p != REST else None for span, p in zip(times_s, pitches, strict=True)]


def score_scale(score: Score) -> set[int]:
    """The pitch classes of the piece and of its ragas."""
    ragas = {id(note.setting.raga): note.setting.raga for note in score.notes}.values()
    return {note.semitone % 12 for note in score.notes if note.svara}.union(*(raga.semitones for raga in ragas))


def _gains(cents: Floats, meant: Floats) -> Floats:
    """Evidence for each pitch class: that it is the svara meant, or plainly the pitch that is sounding."""
    cents = cents[::STEP_FRAMES]
    distances = (cents[:, None] - 100 * np.arange(12) + 600) % 1200 - 600
    near = np.exp(-0.5 * (distances / _NEAR_CENTS) ** 2)
    gains = np.log(((1 - _NEAR_WEIGHT) * meant + _NEAR_WEIGHT * near + _FLOOR) / _CHANCE)
    return _STEP_WEIGHT * np.nan_to_num(gains, nan=_SILENCE_GAIN)


def _fill_skips(steps: Ints, written: Floats, voiced: Flags) -> None:
    """Where the search passed over notes and also over sound, that sound was an attempt at those notes."""
    found = steps[:, 0] >= 0
    tempo = float(np.median(np.diff(steps[found]).ravel() / written[found])) if found.any() else 1.0
    for first, last in runs(~found).tolist():
        after = steps[first - 1, 1] if first else 0
        sound = after + np.flatnonzero(voiced[after : steps[last, 0] if last < len(steps) else None])
        edges = tempo * np.append(0, np.cumsum(written[first:last]))
        if len(sound) >= max(_LEAST_FILL * edges[-1], last - first):
            # Sound to spare is a false start, or follows the piece.
            used = sound[: int(1.5 * edges[-1]) + 1] if first else sound[-int(1.5 * edges[-1]) - 1 :]
            bounds = np.rint(used[0] + edges / edges[-1] * (used[-1] + 1 - used[0]))
            steps[first:last] = np.column_stack([bounds[:-1], bounds[1:]])
