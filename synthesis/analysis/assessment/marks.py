"""A verdict for each note.

A plain passage is held to its pitches, as a tuner would. In an ornamented one a note may lie mostly elsewhere, so
the svara model decides whether it was meant, and its tuning is read only where the voice rests.
"""

from dataclasses import dataclass
from enum import StrEnum

import numpy as np

from synthesis.analysis.alignment import Placement, align, score_scale
from synthesis.analysis.svara_model import STEP_FRAMES, SvaraModel, shipped_svara_model
from synthesis.analysis.track import PitchTrack
from synthesis.arrays import Floats
from synthesis.notation.score import Score

IN_TUNE_CENTS = 33.0  # Just and equal tuning differ by up to 18.
SAME_SVARA_CENTS = 75.0
_STEADY_CENTS = 35.0
_STEADY_SHARE = 0.7
_PLAIN_SHARE = 0.85  # Of the notes around, that must be steady for a passage to count as plain.
_NEIGHBOURS = 10
_LEAST_VOICED_SHARE = 0.25
_LEAST_PROBABILITY = 0.12
_DWELLING_SHARE = 0.4


class Verdict(StrEnum):
    OK = "ok"
    FLAT = "flat"
    SHARP = "sharp"
    WRONG = "wrong"
    MISSED = "missed"


@dataclass(frozen=True, slots=True)
class Mark:
    """The times are None for a note that was left out; `cents_off` is None for any missed note."""

    index: int  # In Score.notes.
    verdict: Verdict
    start_s: float | None = None
    end_s: float | None = None
    cents_off: float | None = None


@dataclass(frozen=True, eq=False)
class _Attempt:
    index: int
    placement: Placement
    offsets: Floats  # Of its voiced frames, in cents from the svara in the nearest octave.
    centre: float
    steady: bool


def assess(score: Score, track: PitchTrack, tonic_hz: float, *, model: SvaraModel | None = None) -> list[Mark]:
    """A mark for each note that is not a rest, in order."""
    model = model or shipped_svara_model()
    cents = track.cents(tonic_hz)
    attempts = _attempts(score, cents, align(score, track, tonic_hz, model=model))
    # The model expects a singer in tune with the tonic, so follow one who is not.
    tuning = _tuning(attempts)
    sung_tonic_hz = tonic_hz * 2 ** (tuning / 1200)
    if abs(tuning) > IN_TUNE_CENTS:
        attempts = _attempts(score, cents, align(score, track, sung_tonic_hz, model=model))
    meant = model.probabilities(cents - tuning, score_scale(score))
    marks = {index: Mark(index, Verdict.MISSED) for index, note in enumerate(score.notes) if note.svara}
    for place, attempt in enumerate(attempts):
        frames = attempt.placement.frames
        rows = meant[frames.start // STEP_FRAMES : -(-frames.stop // STEP_FRAMES)]
        probability = float(rows[:, score.notes[attempt.index].semitone % 12].mean())
        around = attempts[max(place - _NEIGHBOURS, 0) : place + _NEIGHBOURS + 1]
        verdict, cents_off = _judge(attempt, around, probability)
        marks[attempt.index] = Mark(
            attempt.index, verdict, attempt.placement.start_s, attempt.placement.end_s, round(cents_off, 1) + 0.0
        )
    return list(marks.values())


def _attempts(score: Score, cents: Floats, placements: list[Placement | None]) -> list[_Attempt]:
    attempts = []
    for index, placement in enumerate(placements):
        if placement is None:
            continue
        span = cents[placement.frames]
        sung = span[np.isfinite(span)]
        if len(sung) < max(_LEAST_VOICED_SHARE * len(span), 2):
            continue
        offsets = sung - score.tuning.cents(score.notes[index].semitone)
        offsets -= 1200 * np.rint((offsets - np.median(offsets)) / 1200)
        offsets -= 1200 * round(float(np.median(offsets)) / 1200)
        centre = float(np.median(offsets))
        steady = bool(np.mean(np.abs(offsets - centre) <= _STEADY_CENTS) >= _STEADY_SHARE)
        attempts.append(_Attempt(index, placement, offsets, centre, steady))
    return attempts


def _tuning(attempts: list[_Attempt]) -> float:
    """How far the steady notes lie from their svaras, if there are enough to tell."""
    centres = [a.centre for a in attempts if a.steady and abs(a.centre) <= SAME_SVARA_CENTS]
    return float(np.median(centres)) if len(centres) >= 3 else 0.0


def _judge(attempt: _Attempt, around: list[_Attempt], probability: float) -> tuple[Verdict, float]:
    plain = sum(a.steady for a in around) >= _PLAIN_SHARE * len(around)
    if attempt.steady and (plain or abs(attempt.centre) <= SAME_SVARA_CENTS):
        return _by_pitch(attempt.centre), attempt.centre
    tuning = _tuning(around)
    dwelling = np.mean(np.abs(attempt.offsets - tuning) <= 50) >= _DWELLING_SHARE
    if dwelling or probability >= _LEAST_PROBABILITY:
        return _by_pitch(tuning), tuning
    return Verdict.WRONG, attempt.centre


def _by_pitch(cents_off: float) -> Verdict:
    if abs(cents_off) <= IN_TUNE_CENTS:
        return Verdict.OK
    if abs(cents_off) > SAME_SVARA_CENTS:
        return Verdict.WRONG
    return Verdict.FLAT if cents_off < 0 else Verdict.SHARP
