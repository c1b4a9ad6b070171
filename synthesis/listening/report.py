"""Everything that is reported about the answers to one question."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, replace
from itertools import combinations
from statistics import fmean
from typing import Any

import numpy as np

from synthesis.listening.preferences import Duel, Duels, bradley_terry, find_duels, pair_agreement, verdicts
from synthesis.listening.ratings import Rating, grouped, mean_scores
from synthesis.listening.statistics import FEWEST_PAIRS, PairedTest, half_width, holm, krippendorff_alpha, paired_test

MOST_COMPARED = 200  # The pairs grow with the square of this.
MOST_GROUPS = 8


@dataclass(frozen=True)
class Summary:
    """`ci95` is over the `n` ratings, as published tests give it. `listener_ci95` is over the listeners' means."""

    n: int
    mean: float
    ci95: float | None
    median: float
    sd: float | None
    listeners: int
    listener_ci95: float | None
    bradley_terry: float | None
    note: str


@dataclass(frozen=True)
class Comparison:
    """Differences are `a` minus `b`."""

    a: str
    b: str
    listeners: int
    preference: float | None  # The share of meetings that `a` won, with ties counted half.
    test: PairedTest
    p_t_holm: float | None = None
    p_wilcoxon_holm: float | None = None


@dataclass(frozen=True)
class Agreement:
    krippendorff_alpha: float | None
    pairwise: float | None


@dataclass(frozen=True)
class Report:
    listeners: int
    conditions: Mapping[str, Summary]
    comparisons: Sequence[Comparison]
    agreement: Agreement
    listener_means: Mapping[str, Mapping[str, float]]
    notes: Sequence[str]

    def as_json(self) -> dict[str, Any]:
        comparisons = [asdict(comparison) for comparison in self.comparisons]
        for comparison in comparisons:
            comparison.update(comparison.pop("test"))
        return {
            "listeners": self.listeners,
            "conditions": {name: asdict(summary) for name, summary in self.conditions.items()},
            "comparisons": comparisons,
            "agreement": asdict(self.agreement),
            "notes": list(self.notes),
        }


def analyse(ratings: Sequence[Rating]) -> Report:
    """`ratings` answer one question, and have been screened."""
    # In an A/B test each choice is a win for one side and a loss for the other, so a mean is a share of wins.
    mirrored = [replace(r, condition=r.against, against=r.condition, score=1 - r.score) for r in ratings if r.against]
    given = grouped([*ratings, *mirrored], lambda r: r.condition)
    means = {name: mean_scores(own, lambda r: r.listener) for name, own in given.items()}
    listeners, names = len({rating.listener for rating in ratings}), list(given)
    notes = [] if ratings else ["There are no ratings to analyse."]
    compared = names if len(names) <= MOST_COMPARED else []
    if compared != names:
        notes.append(f"With more than {MOST_COMPARED} conditions, pairs are not compared.")
    duels = find_duels(ratings, names) if compared else {}
    strengths = bradley_terry(duels, compared) if listeners >= FEWEST_PAIRS else {}
    return Report(
        listeners,
        {name: _summary(own, means[name], strengths.get(name)) for name, own in given.items()},
        _corrected(
            [_compare(a, b, means, duels.get((a, b), []), bool(mirrored)) for a, b in combinations(compared, 2)]
        ),
        _agreement(ratings, duels, bool(mirrored)),
        means,
        notes,
    )


def analyse_by_expertise(ratings: Sequence[Rating]) -> dict[str, Report]:
    """Empty if no expertise is given, or if the column holds free text instead of a few groups."""
    groups = grouped((rating for rating in ratings if rating.expertise), lambda r: r.expertise)
    return {name: analyse(groups[name]) for name in sorted(groups)} if len(groups) <= MOST_GROUPS else {}


def _summary(ratings: Sequence[Rating], means: Mapping[str, float], strength: float | None) -> Summary:
    scores = np.array([rating.score for rating in ratings])
    return Summary(
        n=len(scores),
        mean=float(scores.mean()),
        ci95=half_width(scores),
        median=float(np.median(scores)),
        sd=float(scores.std(ddof=1)) if len(scores) > 1 else None,
        listeners=len(means),
        listener_ci95=half_width(np.array(list(means.values()))),
        bradley_terry=strength,
        note="" if len(scores) > 1 else "Too few answers: an interval needs 2 ratings.",
    )


def _compare(
    a: str, b: str, means: Mapping[str, Mapping[str, float]], duels: Sequence[Duel], chosen: bool
) -> Comparison:
    if chosen:
        margins = defaultdict(list)
        for duel in duels:
            margins[duel.listener].append(2 * duel.outcome - 1)
        differences = [fmean(own) for own in margins.values()]
    else:
        differences = [mean - means[b][listener] for listener, mean in means[a].items() if listener in means[b]]
    preference = fmean(duel.outcome for duel in duels) if duels and len(differences) >= FEWEST_PAIRS else None
    return Comparison(a, b, len(differences), preference, paired_test(np.array(differences)))


def _corrected(comparisons: Sequence[Comparison]) -> list[Comparison]:
    by_t, by_ranks = holm([c.test.p_t for c in comparisons]), holm([c.test.p_wilcoxon for c in comparisons])
    return [
        replace(comparison, p_t_holm=p_t, p_wilcoxon_holm=p_ranks)
        for comparison, p_t, p_ranks in zip(comparisons, by_t, by_ranks, strict=True)
    ]


def _agreement(ratings: Sequence[Rating], duels: Duels, chosen: bool) -> Agreement:
    clips = grouped(ratings, lambda r: (r.item, r.condition)).values()
    outcomes = verdicts(duels)
    units = outcomes if chosen else [list(mean_scores(clip, lambda r: r.listener).values()) for clip in clips]
    return Agreement(krippendorff_alpha(units), pair_agreement(outcomes))
