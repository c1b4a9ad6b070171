"""Divides a pitch track into notes: by its plateaus if it is plain, and by the svara model if it is ornamented."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace
from itertools import pairwise

import numba
import numpy as np

from synthesis.analysis.svara_model import STEP_FRAMES, SvaraModel
from synthesis.analysis.track import runs
from synthesis.arrays import Flags, Floats, Ints

_PLATEAU_CENTS = 35.0
_PLATEAU_CHANGE_COST = 2.5  # In frames spent on the wrong pitch.
_FOREIGN_COST = 0.25
_SHORTEST_PLAIN_FRAMES = 4
_LONGEST_GLIDE_FRAMES = 15
_LEAST_PLATEAU_FRAMES = 6
_MOVE_FRAMES = 4


_SVARA_CHANGE_COST = 0.6
_PROBABILITY_FLOOR = 0.02
_SHORTEST_SVARA_FRAMES = 8
_BREATH_FRAMES = 20


@dataclass(frozen=True, slots=True)
class Stroke:
    """A note as it was heard, in frames."""

    start: int
    stop: int
    semitone: int


def plain_strokes(cents: Floats, attacks: Flags, scale: Collection[int]) -> list[Stroke]:
    """A note for each plateau. One outside `scale` is kept if it is clearly sounded."""
    cents = cents - _tuning_cents(cents)
    strokes = []
    for start, stop in _phrases(np.isfinite(cents), 2):
        sung = cents[start:stop]
        semitones = np.arange(int(np.nanmin(sung) // 100), int(np.nanmax(sung) // 100) + 2)
        costs = np.nan_to_num(np.minimum(((sung[:, None] - 100 * semitones) / 70) ** 2, 1))
        costs += _FOREIGN_COST * ~np.isin(semitones % 12, list(scale) or range(12))
        path = semitones[cheapest_path(costs, _PLATEAU_CHANGE_COST)]
        strokes += _without_glides([Stroke(start + a, start + b, int(path[a])) for a, b in _spans(path)], cents)
    return list(_repeats(strokes, attacks, _SHORTEST_PLAIN_FRAMES + 2))


def plain_share(strokes: list[Stroke], cents: Floats) -> float:
    """How much of the sound lies on the plateaus, leaving out what is a direct move from one to the next."""
    steady = 0
    for stroke in strokes:
        sung = cents[stroke.start : stroke.stop]
        on_plateau = int(np.sum(np.abs(sung - np.nanmedian(sung)) <= _PLATEAU_CENTS))
        steady += min(len(sung), on_plateau + _MOVE_FRAMES) if on_plateau >= _LEAST_PLATEAU_FRAMES else 0
    return steady / int(np.isfinite(cents).sum())


def ornamented_strokes(cents: Floats, attacks: Flags, scale: Collection[int], model: SvaraModel) -> list[Stroke]:
    """A note for each stretch over which one svara is the likeliest meaning."""
    costs = -np.log(model.probabilities(cents, scale) + _PROBABILITY_FLOOR)
    costs[~np.isfinite(cents[::STEP_FRAMES])] = 0
    costs[:, ~np.isin(np.arange(12), list(scale))] = np.inf
    strokes = []
    for start, stop in _phrases(np.isfinite(cents), _BREATH_FRAMES):
        path = cheapest_path(costs[start // STEP_FRAMES : stop // STEP_FRAMES + 1], _SVARA_CHANGE_COST)
        path = np.repeat(path, STEP_FRAMES)[start % STEP_FRAMES :][: stop - start]
        for first, last in _spans(path):
            voiced = start + first + np.flatnonzero(np.isfinite(cents[start + first : start + last]))
            if len(voiced) >= _SHORTEST_SVARA_FRAMES:
                octave = round((float(np.median(cents[voiced])) / 100 - int(path[first])) / 12)
                strokes.append(Stroke(int(voiced[0]), int(voiced[-1]) + 1, int(path[first]) + 12 * octave))
    return list(_repeats(strokes, attacks, 2 * _SHORTEST_SVARA_FRAMES))


@numba.njit(cache=True, nogil=True)
def cheapest_path(costs: Floats, change_cost: float) -> Ints:
    """The state for each row of `costs` that makes the total least, when every change of state costs the same."""
    steps, states = costs.shape
    totals, came_from = np.zeros(states), np.empty((steps, states), np.int16)
    for step in range(steps):
        best = totals.argmin()
        changed = totals[best] + change_cost
        for state in range(states):
            came_from[step, state] = best if changed < totals[state] else state
            totals[state] = min(totals[state], changed) + costs[step, state]
    path = np.full(steps, totals.argmin())
    for step in range(steps - 1, 0, -1):
        path[step - 1] = came_from[step, path[step]]
    return path


def _phrases(voiced: Flags, least_gap: int) -> list[tuple[int, int]]:
    sounds = runs(voiced)
    opening = np.append(True, sounds[1:, 0] - sounds[:-1, 1] >= least_gap)
    return list(zip(sounds[opening, 0].tolist(), sounds[np.append(opening[1:], True), 1].tolist(), strict=True))


def _spans(path: Ints) -> list[tuple[int, int]]:
    return list(pairwise([0, *(np.flatnonzero(np.diff(path)) + 1).tolist(), len(path)]))


def _tuning_cents(cents: Floats) -> float:
    """How far the take lies from the semitones, as a circular mean."""
    return float(np.angle(np.exp(2j * np.pi * cents[np.isfinite(cents)] / 100).sum())) * 100 / (2 * np.pi)


def _without_glides(strokes: list[Stroke], cents: Floats) -> Iterator[Stroke]:
    """Give the time of each pitch that was only passed through to the note that it leads to."""
    start = strokes[0].start
    for stroke in strokes:
        sung = cents[stroke.start : stroke.stop]
        middle = sung[len(sung) // 4 : len(sung) - len(sung) // 4]
        moving = len(sung) <= _LONGEST_GLIDE_FRAMES and abs(middle[-1] - middle[0]) > _PLATEAU_CENTS
        if len(sung) >= _SHORTEST_PLAIN_FRAMES and not moving:
            yield replace(stroke, start=start)
            start = stroke.stop


def _repeats(strokes: list[Stroke], attacks: Flags, shortest: int) -> Iterator[Stroke]:
    """Divide each note where it is struck again."""
    for stroke in strokes:
        start = stroke.start
        for attack in (stroke.start + np.flatnonzero(attacks[stroke.start : stroke.stop])).tolist():
            if attack - start >= shortest and stroke.stop - attack >= shortest:
                yield Stroke(start, attack, stroke.semitone)
                start = attack
        yield replace(stroke, start=start)
