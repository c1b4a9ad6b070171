"""Draws the experiments. Figures are made without pyplot, so a worker thread can draw them."""

from collections.abc import Sequence
from itertools import cycle

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from synthesis.notation.table import note_name
from synthesis.theory.gamaka import Gamaka
from synthesis.training.predictor.experiments import Experiments, Trial
from synthesis.training.predictor.scores import GamakaScore
from synthesis.training.predictor.sequences import Pattern

MARKERS = "os^Dv"


def _panels(columns: int, rows: int = 1) -> tuple[Figure, list[Axes]]:
    figure = Figure(figsize=(4.6 * columns, 3.7 * rows), layout="constrained")
    return figure, list(figure.subplots(rows, columns, squeeze=False).flat)


def _labels(gamakas: Sequence[GamakaScore]) -> list[str]:
    return [Gamaka(score.gamaka).label for score in gamakas]


def neighbourhoods(results: Experiments) -> Figure:
    figure, panels = _panels(2)
    for axes, title, task in zip(
        panels, ("Presence", "Type"), (results.detection, results.classification), strict=True
    ):
        for (side, accuracies), marker in zip(task.neighbourhoods.items(), MARKERS, strict=False):
            axes.plot(accuracies, marker=marker, label=side.capitalize())
        axes.set(title=title, xlabel="Neighbours on a side", ylabel="Accuracy")
        axes.legend()
    return figure


def forests(results: Experiments) -> Figure:
    figure, (trees, splits) = _panels(2)
    for title, task, marker in (("Presence", results.detection, "o"), ("Type", results.classification, "s")):
        trees.plot(list(map(str, task.trees)), list(task.trees.values()), marker=marker, label=title)
        splits.plot(list(map(str, task.min_splits)), list(task.min_splits.values()), marker=marker, label=title)
    trees.set(xlabel="Trees", ylabel="Accuracy")
    splits.set(xlabel="Fewest notes to split a node")
    splits.sharey(trees)
    trees.legend()
    return figure


def songs(results: Experiments) -> Figure:
    figure, (axes,) = _panels(1)
    axes.scatter(
        [s.scores.plain_share for s in results.songs], [s.scores.accuracy for s in results.songs], label="A song"
    )
    middle = results.song_out.scores.plain_share
    axes.axline((middle, middle), slope=1, color="grey", linestyle="--", label="No better than always plain")
    axes.set(xlabel="Share of plain notes", ylabel="Presence accuracy when left out")
    axes.legend()
    return figure


def _confusion(axes: Axes, title: str, gamakas: Sequence[GamakaScore], confusion: Sequence[Sequence[int]]) -> None:
    counts = np.array(confusion)
    shares = counts / np.maximum(counts.sum(axis=1, keepdims=True), 1)
    axes.imshow(shares, cmap="Blues", vmin=0, vmax=1, aspect="auto")
    for (row, column), count in np.ndenumerate(counts):
        colour = "white" if shares[row, column] > 0.6 else "black"
        axes.text(column, row, str(count), ha="center", va="center", color=colour, fontsize=8)
    axes.set_xticks(range(len(counts)), _labels(gamakas), rotation=30, ha="right")
    axes.set_yticks(range(len(counts)), _labels(gamakas))
    axes.set(title=title, xlabel="Predicted", ylabel="Label")


def _f_bars(axes: Axes, trials: Sequence[Trial]) -> None:
    gamakas = trials[0].types
    width = 0.8 / len(trials)
    for number, (trial, hatch) in enumerate(zip(trials, cycle(("", "//", "..")), strict=False)):
        f = {score.gamaka: score.f for score in trial.types}
        heights = [f.get(score.gamaka, 0) for score in gamakas]
        axes.bar(np.arange(len(gamakas)) + number * width, heights, width, label=trial.name, hatch=hatch)
    axes.set_xticks(np.arange(len(gamakas)) + 0.4 - width / 2, _labels(gamakas), rotation=30, ha="right")
    axes.set(title="Type, the thesis's forest", ylabel="F", ylim=(0, 1.2), yticks=np.linspace(0, 1, 6))
    axes.legend(fontsize=8, ncols=2, loc="upper center")


def types(results: Experiments) -> Figure:
    figure, (bars, matrix) = _panels(2)
    _f_bars(bars, [results.song_out, *results.seen_and_unseen[-2:]])
    _confusion(matrix, "Each song left out", results.song_out.types, results.song_out.type_confusion)
    return figure


def predictors(results: Experiments) -> Figure:
    judged = {"The thesis's forests": results.baseline.scores}
    if results.kuzhal:
        judged["Kuzhal"] = results.kuzhal.as_written
    figure, (*matrices, reliability) = _panels(len(judged) + 1)
    reliability.plot((0, 1), (0, 1), color="grey", linestyle="--")
    for axes, (name, scores), marker in zip(matrices, judged.items(), MARKERS, strict=False):
        _confusion(axes, name, scores.gamakas, scores.confusion)
        points = np.array([(point.predicted, point.observed) for point in scores.calibration])
        reliability.plot(*points.T, marker=marker, label=name)
    reliability.set(title="Calibration", xlabel="Predicted chance of a gamaka", ylabel="Share that have one")
    reliability.legend()
    return figure


def sequences(results: Experiments) -> Figure:
    figure, (shared, distinct) = _panels(2)
    rows = results.shared_sequences
    reaches, errors = [row.reach for row in rows], [3 * row.shuffled_deviation for row in rows]
    shared.plot(reaches, [row.shared for row in rows], marker="o", label="Actual labels")
    shared.errorbar(reaches, [row.shuffled_mean for row in rows], errors, marker="s", capsize=3, label="Shuffled, ±3σ")
    shared.set(xlabel="Neighbours on each side", ylabel="Sequences both plain and ornamented")
    shared.legend()
    distinct.plot(reaches, [row.distinct for row in rows], marker="o")
    distinct.set(xlabel="Neighbours on each side", ylabel="Distinct sequences")
    return figure


def patterns(results: Experiments) -> Figure:
    groups: dict[tuple[str, int], list[Pattern]] = {}
    for pattern in results.patterns:
        groups.setdefault((pattern.gamaka, len(pattern.semitones) // 2), []).append(pattern)
    figure, panels = _panels(2, len(groups) // 2)
    figure.set_size_inches(11, 1.3 * len(groups))
    for axes, ((gamaka, reach), group) in zip(panels, sorted(groups.items()), strict=True):
        for pattern, marker in zip(group, MARKERS, strict=False):
            ratios = 2 ** ((np.array(pattern.semitones) - pattern.semitones[reach]) / 12)
            label = f"{' '.join(map(note_name, pattern.semitones))} ({pattern.count})"
            width = 4 * pattern.count / group[0].count
            axes.plot(range(-reach, reach + 1), ratios, marker=marker, linewidth=width, alpha=0.7, label=label)
        axes.set(title=Gamaka(gamaka).label, xlabel="Notes from the gamaka", ylabel="Frequency ratio")
        axes.xaxis.set_major_locator(MaxNLocator(integer=True))
        axes.legend(fontsize=8, loc="center left", bbox_to_anchor=(1, 0.5))
    return figure
