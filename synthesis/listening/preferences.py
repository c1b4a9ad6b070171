"""Which of two conditions listeners preferred: chosen outright in an A/B test, or else rated higher on one item."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from itertools import combinations
from statistics import fmean
from typing import NamedTuple

import numpy as np

from synthesis.listening.ratings import Rating, grouped, mean_scores

PRIOR_WINS = 0.5  # Given to each side of each pair that met, so that a condition that never lost has a finite score.
_MOST_STEPS = 100


class Duel(NamedTuple):
    listener: str
    item: str
    outcome: float  # 1 if the pair's first condition won, 0 if it lost, and a half for a tie.


Duels = dict[tuple[str, str], list[Duel]]


def find_duels(ratings: Sequence[Rating], conditions: Sequence[str]) -> Duels:
    """By pair, each named in the order of `conditions`."""
    place = {condition: index for index, condition in enumerate(conditions)}
    duels: Duels = defaultdict(list)
    for (listener, item), given in grouped(ratings, lambda r: (r.listener, r.item)).items():
        means = mean_scores((r for r in given if not r.against), lambda r: r.condition)
        met = [(a, b, 0.5 if means[a] == means[b] else float(means[a] > means[b])) for a, b in combinations(means, 2)]
        for a, b, outcome in met + [(r.condition, r.against, r.score) for r in given if r.against]:
            if place[a] < place[b]:
                duels[a, b].append(Duel(listener, item, outcome))
            else:
                duels[b, a].append(Duel(listener, item, 1 - outcome))
    return dict(duels)


def bradley_terry(duels: Duels, conditions: Sequence[str]) -> Mapping[str, float]:
    """Log strengths that sum to 0, by Newton's method. Empty unless the duels link every condition to the rest."""
    place = {condition: index for index, condition in enumerate(conditions)}
    wins = np.zeros((len(conditions), len(conditions)))
    for (a, b), fought in duels.items():
        won = sum(duel.outcome for duel in fought)
        wins[place[a], place[b]], wins[place[b], place[a]] = won + PRIOR_WINS, len(fought) - won + PRIOR_WINS
    meetings, scores = wins + wins.T, np.zeros(len(conditions))
    if not duels or np.linalg.matrix_rank(np.diag(meetings.sum(axis=1)) - meetings) < len(conditions) - 1:
        return {}
    for _ in range(_MOST_STEPS):
        chance = 1 / (1 + np.exp(scores - scores[:, None]))
        weights = meetings * chance * chance.T
        # Adding 1 throughout pins the sum of the scores, which the likelihood leaves free.
        step = np.linalg.solve(np.diag(weights.sum(axis=1)) - weights + 1, (wins - meetings * chance).sum(axis=1))
        scores += step / max(1, np.abs(step).max())
        if np.abs(step).max() < 1e-10:
            break
    return dict(zip(conditions, scores.tolist(), strict=True))


def verdicts(duels: Duels) -> list[list[float]]:
    """For each pair on each item, every listener's outcome."""
    units: dict[tuple[tuple[str, str], str], dict[str, float]] = defaultdict(dict)
    for pair, fought in duels.items():
        for duel in fought:
            units[pair, duel.item][duel.listener] = duel.outcome
    return [list(unit.values()) for unit in units.values()]


def pair_agreement(units: Iterable[Sequence[float]]) -> float | None:
    """The share of pairs of listeners who gave the same verdict: eq. 6 of the quantisation paper, averaged."""
    shares = [
        sum(count * (count - 1) for count in Counter(unit).values()) / (len(unit) * (len(unit) - 1))
        for unit in units
        if len(unit) > 1
    ]
    return fmean(shares) if shares else None
