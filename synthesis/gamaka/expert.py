"""What one body of songs teaches about the gamakas that it marks."""

from dataclasses import dataclass

import numpy as np

from synthesis.arrays import Floats
from synthesis.gamaka.features import ORNAMENTS, Features, feature_names
from synthesis.gamaka.networks import Networks, score_count, softmax
from synthesis.gamaka.trees import Trees
from synthesis.theory.gamaka import Gamaka

LEAST_PROBABILITY = 1e-6


def log_odds(probability: Floats) -> Floats:
    bounded = np.clip(probability, LEAST_PROBABILITY, 1 - LEAST_PROBABILITY)
    return np.log(bounded / (1 - bounded))


@dataclass(frozen=True)
class Decision:
    """Platt's calibration of the chance of any gamaka, and the calibrated chance from which one is played."""

    slope: float = 1.0
    intercept: float = 0.0
    threshold: float = 0.35

    def calibrated(self, presence: Floats) -> Floats:
        return softmax((self.slope * log_odds(presence) + self.intercept)[:, None])[:, 1]


@dataclass(frozen=True)
class Expert:
    """Trees for presence and then for type, as in the thesis, averaged with networks that judge both at once."""

    gamakas: tuple[Gamaka, ...]
    evidence_notes: int
    features: tuple[str, ...]
    presence: Trees
    kind: Trees
    networks: Networks
    decision: Decision = Decision()

    def probabilities(self, features: Features) -> Floats:
        """By (note, gamaka of ORNAMENTS); 0 for those that it does not know."""
        rows = {name: row for row, name in enumerate(feature_names())}
        values = features.values[[rows[name] for name in self.features]]
        kind = softmax(self.kind.scores(values)) if len(self.gamakas) > 1 else 1.0
        by_trees = softmax(self.presence.scores(values))[:, 1:] * kind
        chances = np.zeros(features.allowed.shape)
        own = [ORNAMENTS.index(gamaka) for gamaka in self.gamakas]
        chances[:, own] = (by_trees + self.networks.probabilities(values)[:, 1:]) / 2
        chances *= features.allowed
        presence = chances.sum(axis=1)
        scale: Floats = self.decision.calibrated(presence) / np.maximum(presence, LEAST_PROBABILITY)
        return chances * scale[:, None]

    def is_sound(self) -> bool:
        width, kinds, decision = len(self.features), len(self.gamakas), self.decision
        return (
            0 < kinds == len(set(self.gamakas) & set(ORNAMENTS))
            and width == len(set(self.features) & set(feature_names()))
            and 0 < self.evidence_notes < 10**9
            and 0 < decision.slope < 100
            and abs(decision.intercept) < 100
            and 0 < decision.threshold < 1
            and self.presence.is_sound(width, 1)
            and self.kind.is_sound(width, score_count(kinds))
            and self.networks.is_sound(width, score_count(kinds + 1))
        )
