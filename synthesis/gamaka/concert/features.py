"""What the shapes are told about each cell. A change here needs a new version of the shapes file."""

import numpy as np
from numpy.typing import NDArray

from synthesis.arrays import Flags, Ints
from synthesis.gamaka.concert.context import ABOVE, BELOW, CELL_S, LONG_S, STEADY, Context

Matrix = NDArray[np.float32]

# The first columns say nothing of which svara or raga it is, and so carry over to any raga.
RELATIVE_FEATURES = 57
FEATURES = 158
QUICK_CELL_S = 0.26  # Parts the varnams' two speeds.


def describe(context: Context) -> Matrix:
    """By (cell, feature)."""
    by_note = [
        *_scale(context),
        *(column for offset in (-1, 1, -2, 2) for column in _motion(context, offset)),
        *(column for offset in (-3, 3) for column in _motion(context, offset)),
        *_pitches(context),
    ]
    return np.column_stack([*_timing(context), np.column_stack(by_note).astype(np.float32)[context.cell_note]])


def _one_hot(values: Ints, lowest: int, highest: int) -> Matrix:
    return np.eye(highest - lowest + 1, dtype=np.float32)[np.clip(values, lowest, highest) - lowest]


def _column(values: NDArray[np.generic]) -> Matrix:
    return values.astype(np.float32)[:, None]


def _is_steady(semitone: Ints) -> Flags:
    return np.isin(semitone % 12, STEADY)


def _timing(context: Context) -> list[Matrix]:
    cell_s = (context.duration_s / context.cells)[context.cell_note]
    remaining = context.cells[context.cell_note] - 1 - context.cell_place
    pace = 1.5 * np.log2(np.maximum(cell_s / CELL_S, 0.3))
    return [
        _one_hot(context.cell_place, 0, 3),
        _one_hot(remaining, 0, 3),
        _column(pace),
        _column(cell_s < QUICK_CELL_S),
    ]


def _scale(context: Context) -> list[Matrix]:
    columns = [_column(_is_steady(context.semitone))]
    for side in (ABOVE, BELOW):
        pitch = context.anchors[:, side]
        interval = np.abs(pitch - context.semitone)
        columns += [_one_hot(np.where(interval, interval, 3), 1, 3), _column(_is_steady(pitch) & (interval > 0))]
    return columns


def _motion(context: Context, offset: int) -> list[Matrix]:
    """The step that leads out to the note `offset` places on, its length, and whether a breath comes between."""
    there, found = context.neighbour(offset, context.passage)
    nearer, _ = context.neighbour(offset - (1 if offset > 0 else -1), context.passage)
    steps, widest = context.steps(nearer, there), 3 if abs(offset) == 1 else 2
    longer = context.duration_s[there] > np.minimum(1.5 * context.duration_s, LONG_S)
    columns = [_one_hot(steps, -widest, widest), _column(np.sign(steps)), _column(longer)]
    if abs(offset) == 1:
        columns.append(_column(_is_steady(context.semitone[there])))
    parted = ~found | (context.phrase[there] != context.phrase)
    return [*(column * _column(found) for column in columns), _column(parted)]


def _pitches(context: Context) -> list[Matrix]:
    columns = [_column(np.clip(context.semitone / 12 - 0.5, -1.2, 1.2))]
    for offset in range(-3, 4):
        there, found = context.neighbour(offset, context.passage)
        columns.append(_one_hot(context.semitone[there] % 12, 0, 11) * _column(found))
    return columns
