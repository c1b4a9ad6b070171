"""A report as rows for the results page, with the marks of each row's plot as percentages of its width."""

from collections import Counter
from dataclasses import dataclass

from synthesis.listening.ratings import Method
from synthesis.listening.report import Comparison, Report, Summary

SIGNIFICANT = 0.05
_MARGIN = 4  # Per cent, so that a mark at either end of the scale is whole.
_TICKS = {Method.MOS: (1, 2, 3, 4, 5), Method.MUSHRA: (0, 20, 40, 60, 80, 100), Method.AB: (0, 0.25, 0.5, 0.75, 1)}


@dataclass(frozen=True)
class MeanRow:
    name: str
    summary: Summary
    mean_x: float
    interval_x: tuple[float, float] | None
    listeners_x: list[tuple[float, float]]  # Each distinct mean, and a radius that grows with how many share it.


@dataclass(frozen=True)
class PairRow:
    comparison: Comparison
    percent: int | None
    p_t: str
    p_wilcoxon: str


@dataclass(frozen=True)
class Chart:
    report: Report
    ticks: list[tuple[float, float]]
    means: list[MeanRow]
    pairs: list[PairRow]


def chart(report: Report, method: Method) -> Chart:
    lowest, highest = method.scale

    def x(score: float) -> float:
        return round(_MARGIN + (100 - 2 * _MARGIN) * min(max((score - lowest) / (highest - lowest), 0), 1), 1)

    means = [
        MeanRow(
            name,
            summary,
            x(summary.mean),
            None if summary.ci95 is None else (x(summary.mean - summary.ci95), x(summary.mean + summary.ci95)),
            [
                (place, round(min(2 + count**0.5, 7), 1))
                for place, count in Counter(map(x, report.listener_means[name].values())).items()
            ],
        )
        for name, summary in sorted(report.conditions.items(), key=lambda entry: -entry[1].mean)
    ]
    pairs = [
        PairRow(c, None if c.preference is None else round(100 * c.preference), _p(c.p_t_holm), _p(c.p_wilcoxon_holm))
        for c in report.comparisons
    ]
    return Chart(report, [(x(tick), tick) for tick in _TICKS[method]], means, pairs)


def _p(value: float | None) -> str:
    if value is None:
        return "–"
    return ("< 0.001" if value < 0.001 else f"{value:.3f}") + (" *" if value < SIGNIFICANT else "")
