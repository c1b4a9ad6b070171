"""Evaluates boosted trees with bit masks, in the manner of QuickScorer.

A tree's leaves are numbered from the left. A split that sends a note right rules out the leaves to its left, and the
note lands in the first leaf not ruled out. There are no links to follow, so no stored tree can loop.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from synthesis.arrays import Floats, Ints, Samples

LEAVES = 16


@dataclass(frozen=True)
class Trees:
    """The trees take turns among the outputs. A tree with fewer splits is padded with splits that rule out nothing."""

    feature: NDArray[np.uint16]  # (tree, split)
    threshold: Samples  # (tree, split)
    left_leaves: NDArray[np.uint16]  # (tree, split): a bit for each leaf.
    value: Samples  # (tree, leaf)
    baseline: Samples  # (output,)

    @cached_property
    def _questions(self) -> tuple[Ints, Samples, Ints]:
        """The distinct features and thresholds, and which of them each split asks. Most are asked many times."""
        pairs = np.column_stack([self.feature.ravel(), self.threshold.ravel()])
        distinct, asked = np.unique(pairs, axis=0, return_inverse=True)
        return distinct[:, 0].astype(np.int64), distinct[:, 1], asked.reshape(self.feature.shape)

    def scores(self, values: Samples) -> Floats:
        """Log odds by (note, output), from values by (feature, note)."""
        count, notes = len(self.value), values.shape[1]
        ruled_out = np.zeros((count, notes), dtype=np.uint16)
        feature, threshold, asked = self._questions
        goes_right = (values[feature] > threshold[:, None]).astype(np.uint16)
        for split in range(LEAVES - 1):
            ruled_out |= goes_right[asked[:, split]] * self.left_leaves[:, split, None]
        leaf = np.bitwise_count(ruled_out & ~(ruled_out + np.uint16(1)))  # The number of trailing ones.
        reached = self.value.take(leaf + LEAVES * np.arange(count)[:, None])
        totals: Floats = reached.reshape(-1, len(self.baseline), notes).sum(axis=0, dtype=np.float64).T
        return totals + self.baseline

    def is_sound(self, features: int, outputs: int) -> bool:
        splits = (len(self.value), LEAVES - 1)
        return (
            self.value.shape[1:] == (LEAVES,)
            and self.feature.shape == self.threshold.shape == self.left_leaves.shape == splits
            and self.feature.dtype == self.left_leaves.dtype == np.uint16
            and self.baseline.shape == (outputs,)
            and len(self.value) % outputs == 0
            and bool((self.feature < features).all() and (self.left_leaves < 1 << LEAVES - 1).all())
        )
