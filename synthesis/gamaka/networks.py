"""Evaluates a committee of small neural networks, each with one rectified hidden layer."""

from dataclasses import dataclass

import numpy as np

from synthesis.arrays import Floats, Samples


def softmax(scores: Floats) -> Floats:
    """Probabilities along the last axis. A single score is the log odds of the second of two classes."""
    if scores.shape[-1] == 1:
        scores = np.concatenate([np.zeros_like(scores), scores], axis=-1)
    odds: Floats = np.exp(scores - scores.max(axis=-1, keepdims=True))
    odds /= odds.sum(axis=-1, keepdims=True)
    return odds


def score_count(classes: int) -> int:
    return 1 if classes <= 2 else classes


@dataclass(frozen=True)
class Networks:
    hidden_weights: Samples  # (network, feature, unit)
    hidden_bias: Samples  # (network, unit)
    output_weights: Samples  # (network, unit, output)
    output_bias: Samples  # (network, output)

    def probabilities(self, values: Samples) -> Floats:
        """The committee's mean by (note, class), from values by (feature, note)."""
        hidden = np.maximum(values.T @ self.hidden_weights + self.hidden_bias[:, None], 0)
        scores = hidden @ self.output_weights + self.output_bias[:, None]
        mean: Floats = softmax(scores.astype(np.float64)).mean(axis=0)
        return mean

    def is_sound(self, features: int, outputs: int) -> bool:
        if self.hidden_bias.ndim != 2 or not self.hidden_bias.size:
            return False
        count, units = self.hidden_bias.shape
        return (
            self.hidden_weights.shape == (count, features, units)
            and self.output_weights.shape == (count, units, outputs)
            and self.output_bias.shape == (count, outputs)
        )
