"""Trains one network by gradient descent on the warped distance between its phrases and the singers'.

Warping lines the singers' swings up before they are pooled, so a shape keeps its depth where a mean would flatten it.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from synthesis.gamaka.concert.context import KNOTS
from synthesis.gamaka.concert.features import Matrix
from synthesis.gamaka.concert.shapes import OUTPUTS, blend
from synthesis.training.shapes.examples import Example

WARM_UP_STEPS = 20
MOMENTUM, SCALE_MOMENTUM = 0.9, 0.99  # AdamW (Loshchilov and Hutter, 2019).


@dataclass(frozen=True)
class Recipe:
    hidden: tuple[int, ...]
    epochs: int
    batch: int  # Phrases.
    rate: float
    decay: float
    input_dropout: float
    dropout: float
    travel_weight: float


def train(
    examples: Sequence[Example],
    inputs: Sequence[Matrix],
    priors: Sequence[Matrix] | None,
    recipe: Recipe,
    random: np.random.Generator,
    progress: Callable[[float], None],
) -> tuple[Matrix, ...]:
    """The layers of a network whose scores, added to any `priors`, turn each of `inputs` into its example's contour."""
    layers = _initial([inputs[0].shape[1], *recipe.hidden, OUTPUTS], random)
    if priors is None:
        layers[-1][-1, :KNOTS] = 2  # Begin near the plain note.
    moments = [(np.zeros_like(layer), np.zeros_like(layer)) for layer in layers]
    order = np.concatenate([random.permutation(len(examples)) for _ in range(recipe.epochs)])
    batches = np.array_split(order, max(len(order) // recipe.batch, 1))
    for step, batch in enumerate(batches, 1):
        *activations, scores = _forward(layers, np.vstack([inputs[i] for i in batch]), recipe, random)
        if priors is not None:
            scores += np.vstack([priors[i] for i in batch])
        slopes = _score_gradient([examples[i] for i in batch], scores, recipe.travel_weight)
        rate = recipe.rate * min(1, step / WARM_UP_STEPS, 2 * (1 - (step - 1) / len(batches)))
        for depth in reversed(range(len(layers))):
            gradient = np.vstack([activations[depth].T @ slopes, slopes.sum(axis=0)])
            if depth:
                slopes = np.asarray(slopes @ layers[depth][:-1].T * (activations[depth] > 0) / (1 - recipe.dropout))
            _update(layers[depth], gradient, *moments[depth], step, rate, recipe.decay)
        if step % 50 == 0:
            progress(step / len(batches))
    # Half precision is ample, and makes the file compress to half the size.
    return tuple(layer.astype(np.float16).astype(np.float32) for layer in layers)


def _initial(widths: Sequence[int], random: np.random.Generator) -> list[Matrix]:
    layers = [
        np.vstack([random.normal(0, np.sqrt(2 / rows), (rows, columns)), np.zeros(columns)]).astype(np.float32)
        for rows, columns in pairwise(widths)
    ]
    layers[-1] *= 0.05
    return layers


def _forward(layers: Sequence[Matrix], values: Matrix, recipe: Recipe, random: np.random.Generator) -> list[Matrix]:
    """What went into each layer, and last the scores."""
    activations = []
    for depth, layer in enumerate(layers):
        dropout = recipe.dropout if depth else recipe.input_dropout
        kept = random.random(values.shape, np.float32) > dropout
        activations.append((np.maximum(values, 0) if depth else values) * kept / (1 - dropout))
        values = activations[-1] @ layer[:-1] + layer[-1]
    return [*activations, values]


def _score_gradient(batch: Sequence[Example], scores: Matrix, travel_weight: float) -> Matrix:
    shares, anchors = blend(scores), np.vstack([example.anchor_cents for example in batch])
    cents = np.einsum("cak,ca->ck", shares, anchors)
    parts = np.split(cents.astype(np.float64), np.cumsum([len(example.features) for example in batch])[:-1])
    by_knot = [example.gradient(part.ravel(), travel_weight) for example, part in zip(batch, parts, strict=True)]
    slopes = np.concatenate(by_knot).astype(np.float32).reshape(-1, 1, KNOTS)
    return np.reshape(slopes * shares * (anchors[:, :, None] - cents[:, None, :]), scores.shape)


def _update(
    layer: Matrix, gradient: Matrix, mean: Matrix, square: Matrix, step: int, rate: float, decay: float
) -> None:
    mean += (1 - MOMENTUM) * (gradient - mean)
    square += (1 - SCALE_MOMENTUM) * (gradient * gradient - square)
    layer -= rate * (1 - SCALE_MOMENTUM**step) ** 0.5 / (1 - MOMENTUM**step) * mean / (np.sqrt(square) + 0.01)
    layer[:-1] *= 1 - rate * decay
