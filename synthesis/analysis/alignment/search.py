"""A semi-Markov search, one note at a time, in which each surviving path carries its own tempo.

`paths[t]` is the best way found to have dealt with the notes so far by step `t` of the take. Scores are in nats,
against leaving the take unexplained. The costs are not fitted: they were chosen, then checked on the varnam corpus.
"""

import math
from typing import NamedTuple

import numba
import numpy as np

from synthesis.analysis.alignment.evidence import Evidence
from synthesis.arrays import Floats, Ints

REST = -1
# Columns of a path. STEPS / WRITTEN is its tempo; both fade, so that the tempo can drift.
SCORE, STEPS, WRITTEN, LINK, START, PLACED = range(6)
_COLUMNS = 6

_NOTE_BONUS = 1.0
_BONUS_STEPS = 9  # A briefer note earns part of the bonus, since it is easily found anywhere.
_WRONG_NOTE_COST = 2.0  # The most that a note can lose by its pitch, however long it is.
_SKIP_COST = 6.0
_FURTHER_SKIP_COST = 0.2
_PAUSE_COST = 9.0
_TIMING_SPREAD = 0.08  # Of the logarithm of a note's length.
_TIMING_JITTER_STEPS = 1.0
_TIMING_TAIL = 4.0  # Student's t: a note is now and then held or clipped far beyond the spread.
_TABLE_STEPS = 32  # To a standard deviation. A table is several times quicker than the logarithm.
_TIMING_COSTS = (_TIMING_TAIL + 1) / 2 * np.log1p((np.arange(2048) / _TABLE_STEPS) ** 2 / _TIMING_TAIL)
_TEMPO_MEMORY = 0.85
_TEMPO_MEMORY_OVER_PAUSE = 0.1
_SHORTEST_STEPS = 2
_LONGEST_FIRST_STEPS = 400
_BEAM = 400.0  # A path that skips fifty notes falls about this far behind those that force a match.
_LEADER_HANDICAP = 0.04  # For each step used, so that the search does not follow a path that runs ahead.
_HORIZON_STEPS = 6000  # Two minutes of sound that the score does not account for.
_TIE_BREAK = 0.02
_LINKS_KEPT = 16_000_000  # Over all notes, at 12 bytes each.


class _Note(NamedTuple):
    totals: Floats  # The running sum of its gains.
    written: float
    full_steps: int
    rest: bool


def find_steps(evidence: Evidence, pitches: Ints, written: Floats) -> Ints:
    """The (start, stop) steps of each note, or (-1, -1) for a rest or a note that was left out.

    `pitches` holds pitch classes or REST, and `written` the notes' lengths in steps at the written tempo.
    """
    gains, voiced, openings, full_steps, note_gain = evidence
    size = len(gains) + 1
    totals = np.zeros((13, size))  # The last row, which REST selects, stays zero.
    np.cumsum(gains.T, axis=1, out=totals[:12, 1:])
    # After a pause a path may come in where a note seems to begin, or at every tenth step of a sound.
    entries = np.append(np.where(openings > 0, openings, np.where(voiced & (np.arange(size - 1) % 10 == 0), 0, -1)), -1)
    heard = np.append(0, np.cumsum(voiced))
    width = int(np.clip(_LINKS_KEPT // len(pitches), 300, 1500))

    arrived, skipping, spare = np.full((3, size, _COLUMNS), -np.inf)
    skipping[0] = 0, 0, 0, -1, 0, 0
    links: list[np.ndarray[tuple[int, ...], np.dtype[np.int32]]] = []
    linked, low, high, leader = 0, 0, 1, 0
    ending_score, ending_link = -np.inf, -1
    for index, (pitch, length) in enumerate(zip(pitches.tolist(), written.tolist(), strict=True)):
        horizon = min(max(int(np.searchsorted(heard, heard[leader] + _HORIZON_STEPS)), high), size)
        note = _Note(totals[pitch], length, full_steps, pitch == REST)
        high = _advance(arrived, skipping, spare, low, high, horizon, entries, note)
        arrived, spare = spare, arrived
        _prune(skipping[low:high], width // 4)
        alive = low + _prune(arrived[low:high], width)
        links.append(arrived[alive][:, [LINK, START, START]].astype(np.int32))
        links[-1][:, 2] = alive
        arrived[alive, LINK] = linked + np.arange(len(alive))
        linked += len(alive)
        if len(alive):
            endings = arrived[alive, SCORE] - _ending_costs(arrived[alive, PLACED], index, len(pitches), note_gain)
            if endings.max() > ending_score:
                ending_score, ending_link = endings.max(), int(arrived[alive[endings.argmax()], LINK])
            leader = int(alive[(arrived[alive, SCORE] - _LEADER_HANDICAP * heard[alive]).argmax()])
            low = _drop_stragglers(arrived, skipping, low, high, arrived[leader, SCORE] - _BEAM)

    steps = np.full((len(pitches), 2), -1)
    firsts = np.cumsum([0, *map(len, links)])
    while ending_link >= 0:
        index = int(np.searchsorted(firsts, ending_link, "right")) - 1
        ending_link, *steps[index] = links[index][ending_link - firsts[index]].tolist()
    steps[pitches == REST] = -1
    return steps


def warm_up() -> None:
    """Compile the kernels, or load them from the cache."""
    find_steps(Evidence(np.zeros((9, 12)), np.ones(9, bool), np.zeros(9), 9, 1.0), np.zeros(1, int), np.ones(1))


def _ending_costs(placed: Floats, index: int, count: int, note_gain: float) -> Floats:
    """What it costs paths to end with note `index` of `count`.

    A long song has some passage like any few notes, so a take must earn a place far into it: by one more right note
    for about every trebling of the notes passed over.
    """
    left, passed_over = count - 1 - index, np.maximum(index + 1 - placed, 1)
    return (_SKIP_COST + _FURTHER_SKIP_COST * left if left else 0) + note_gain * np.log(passed_over)


def _prune(paths: Floats, width: int) -> Ints:
    """Keep up to `width` paths. Each is compared only with earlier ones, for later ones have had more to pick from."""
    scores = paths[:, SCORE]
    alive = np.flatnonzero(scores > -np.inf)
    behind = np.maximum.accumulate(scores[alive]) - scores[alive]
    kept = behind <= _PAUSE_COST
    if kept.sum() > width:
        kept[np.argpartition(behind - _TIE_BREAK * scores[alive], width)[width:]] = False
    scores[alive[~kept]] = -np.inf
    return alive[kept]


def _drop_stragglers(arrived: Floats, skipping: Floats, low: int, high: int, least: float) -> int:
    first = low + int((np.maximum(arrived[low:high, SCORE], skipping[low:high, SCORE]) >= least).argmax())
    arrived[low:first, SCORE] = -np.inf
    return first


@numba.njit(cache=True, nogil=True)
def _advance(
    arrived: Floats,
    skipping: Floats,
    after: Floats,
    low: int,
    high: int,
    horizon: int,
    entries: Floats,
    note: _Note,
) -> int:
    """Take every path through one more note, into `after`, or past it, into `skipping`. Returns the new `high`."""
    rest = note.rest
    paused, source = np.full(_COLUMNS, -np.inf), np.empty(_COLUMNS)
    for step in range(low, horizon):
        sang = arrived[step, SCORE] > skipping[step, SCORE]
        for column in range(_COLUMNS):
            source[column] = arrived[step, column] if sang else skipping[step, column]
        if arrived[step, SCORE] - _SKIP_COST > skipping[step, SCORE] or (rest and sang):
            _copy(arrived[step], skipping[step])
            skipping[step, SCORE] -= _SKIP_COST / 2 if rest else _SKIP_COST
        skipping[step, SCORE] -= _FURTHER_SKIP_COST
        arrived[step, SCORE] = -np.inf

        # Waiting is free until the first note.
        waiting = source[SCORE] - (_PAUSE_COST if source[LINK] >= 0 else 0)
        if source[SCORE] < paused[SCORE]:
            if entries[step] < 0:
                continue
            _copy(paused, source)
        elif waiting > paused[SCORE]:
            _copy(source, paused)
            paused[SCORE] = waiting
            paused[STEPS] *= _TEMPO_MEMORY_OVER_PAUSE
            paused[WRITTEN] *= _TEMPO_MEMORY_OVER_PAUSE
        if source[SCORE] > -np.inf:
            source[SCORE] += 0 if rest else max(entries[step], 0)
            high = max(high, _extend(source, step, after, note))
    return high


@numba.njit(cache=True, nogil=True)
def _copy(source: Floats, target: Floats) -> None:
    for column in range(_COLUMNS):
        target[column] = source[column]


@numba.njit(cache=True, nogil=True)
def _extend(path: Floats, start: int, after: Floats, note: _Note) -> int:
    """Try every likely length for a note that begins at `start`. Returns the step after the last one tried."""
    totals, written, full_steps, rest = note
    if path[WRITTEN] > 0:
        expected = written * path[STEPS] / path[WRITTEN]
        doubt = min(1 + written / path[WRITTEN], 9.0)
        precision = _TABLE_STEPS / math.sqrt(doubt * ((_TIMING_SPREAD * expected) ** 2 + _TIMING_JITTER_STEPS**2))
        shortest, longest = 0.3 * expected, 2.5 * expected + 5
    else:
        expected, precision, shortest, longest = 0.0, 0.0, 0.0, max(_LONGEST_FIRST_STEPS, 2 * written)
    first = start + int(min(max(shortest, 0 if rest else _SHORTEST_STEPS), len(after)))
    end = int(min(start + longest + 1, len(after)))
    before, total_before = path[SCORE], totals[start]
    bonus = 0 if rest else _NOTE_BONUS / _BONUS_STEPS
    for stop in range(first, end):
        steps = stop - start
        gain = totals[stop] - total_before
        if steps > full_steps:
            gain *= full_steps / steps
        timing = _TIMING_COSTS[int(min(abs(steps - expected) * precision, len(_TIMING_COSTS) - 1))]
        score = before + max(gain, -_WRONG_NOTE_COST) + bonus * min(steps, _BONUS_STEPS) - timing
        if score > after[stop, SCORE]:
            after[stop, SCORE], after[stop, LINK], after[stop, START] = score, path[LINK], start
            after[stop, PLACED] = path[PLACED] + 1
            # People cut rests short, so these say nothing of the tempo.
            after[stop, STEPS] = path[STEPS] if rest else _TEMPO_MEMORY * path[STEPS] + steps
            after[stop, WRITTEN] = path[WRITTEN] if rest else _TEMPO_MEMORY * path[WRITTEN] + written
    return end
