"""Measures predicted gamakas against people's labels. Every result is plain data, ready for `asdict` and JSON."""

from dataclasses import dataclass

import numpy as np

from synthesis.arrays import Flags, Floats, Ints
from synthesis.gamaka.predict import CHOICES, choose

CALIBRATION_BINS = 10


@dataclass(frozen=True)
class GamakaScore:
    gamaka: str
    examples: int
    precision: float
    recall: float
    f: float


@dataclass(frozen=True)
class CalibrationBin:
    notes: int
    predicted: float
    observed: float


@dataclass(frozen=True)
class Scores:
    """Accuracy, precision, recall and F are for the presence of any gamaka.

    `type_accuracy` is the share of ornamented notes whose likeliest gamaka is right, whether or not it was played
    (section 3.6.3). `gamakas` and `confusion` judge the final choice; a row is a label and a column a prediction.
    """

    notes: int
    plain_share: float
    accuracy: float
    precision: float
    recall: float
    f: float
    type_accuracy: float
    calibration_error: float
    calibration: tuple[CalibrationBin, ...]
    gamakas: tuple[GamakaScore, ...]
    confusion: tuple[tuple[int, ...], ...]


def _share(part: float, whole: float) -> float:
    return float(part / whole) if whole else 0.0


def precision_recall_f(actual: Flags, predicted: Flags) -> tuple[float, float, float]:
    hits, wanted, made = int((actual & predicted).sum()), int(actual.sum()), int(predicted.sum())
    return _share(hits, made), _share(hits, wanted), _share(2 * hits, wanted + made)


def per_gamaka(labels: Ints, choices: Ints) -> tuple[tuple[GamakaScore, ...], tuple[tuple[int, ...], ...]]:
    """Scores for the gamakas that occur on either side, and their confusion matrix in the same order."""
    codes = np.union1d(labels, choices).tolist()
    scores = tuple(
        GamakaScore(CHOICES[c].value, int((labels == c).sum()), *precision_recall_f(labels == c, choices == c))
        for c in codes
    )
    return scores, tuple(tuple(int((choices[labels == row] == c).sum()) for c in codes) for row in codes)


def score(labels: Ints, chances: Floats, threshold: float | Floats) -> Scores:
    choices, present, presence = choose(chances, threshold), labels > 0, chances.sum(axis=1)
    likeliest = np.where(presence > 0, chances.argmax(axis=1) + 1, 0)
    bins = np.minimum((presence * CALIBRATION_BINS).astype(int), CALIBRATION_BINS - 1)
    calibration = tuple(
        CalibrationBin(int((bins == b).sum()), float(presence[bins == b].mean()), float(present[bins == b].mean()))
        for b in np.unique(bins)
    )
    return Scores(
        len(labels),
        float(np.mean(~present)),
        float(np.mean((choices > 0) == present)),
        *precision_recall_f(present, choices > 0),
        _share(int((likeliest == labels)[present].sum()), int(present.sum())),
        sum(b.notes * abs(b.predicted - b.observed) for b in calibration) / len(labels),
        calibration,
        *per_gamaka(labels, choices),
    )
