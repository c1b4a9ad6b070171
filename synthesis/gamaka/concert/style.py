"""Gives each note its movement: what is written, or else the shape that its context calls for."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from itertools import islice

import numpy as np

from synthesis.arrays import Flags, Floats
from synthesis.errors import InputError
from synthesis.gamaka.concert.context import ABOVE, BELOW, KNOTS, OWN, STEADY, Context, Phrases, context_of
from synthesis.gamaka.concert.contour import in_transition, own_cents, playable
from synthesis.gamaka.concert.grammar import Grammar, rules_for, shipped_grammar
from synthesis.gamaka.concert.janta import in_pairs, in_runs, strokes
from synthesis.gamaka.concert.naming import OFF_CENTS, describe_shape, name_shape
from synthesis.gamaka.concert.rules import SHORTEST_RULED_S, at_intensity, lying_still, settling
from synthesis.gamaka.concert.shapes import Shapes, shipped_shapes
from synthesis.gamaka.concert.sureness import OF_A_RULE, Sureness, kind_of, sureness, unmeasured
from synthesis.gamaka.concert.swings import by_grammar
from synthesis.gamaka.figures import Figures
from synthesis.gamaka.marked import marked_movement
from synthesis.gamaka.movement import Movement
from synthesis.notation.score import Note
from synthesis.theory.gamaka import Gamaka, Source
from synthesis.theory.svara import SYLLABLES

PREDICTED_INTENSITY = 0.5  # Below this, a note that the shapes leave still is not given the predictor's gamaka.

# What set a note's shape, and how its reason ends.
_ENDINGS = (
    ", as singers of {raga} do in such a phrase.",
    ", a shape borrowed from singers of other ragas.",
    ", by the grammar of {raga}.",
    " at this intensity.",
    ", as there is no time for more.",
    ", as the first of a janta pair.",
)
_LEARNT, _TRANSFERRED, _GRAMMAR, _INTENSITY, _HASTE, _JANTA = range(len(_ENDINGS))
_APPROACHES = (Gamaka.ETRA_JARU, Gamaka.IRAKKA_JARU, Gamaka.SPHURITAM, Gamaka.PRATYAHATAM)


@dataclass(frozen=True, eq=False)
class _Line:
    cents: Floats  # By knot.
    body_cents: Floats  # From the svara, and 0 in the transitions between notes.
    causes: list[int]  # By note, as places in _ENDINGS.
    by_name: list[bool]  # Notes to play as the marked style does.
    unmeasured: list[Sureness | None]  # By raga.


def concert_movements(
    phrases: Phrases,
    *,
    intensity: float = 1.0,
    shapes: Shapes | None = None,
    grammar: Grammar | None = None,
    figures: Figures | None = None,
) -> list[list[Movement]]:
    """A movement for each note. `figures` draws the gamakas that are played by name."""
    if not 0 <= intensity <= 1:
        raise InputError(f"the intensity must lie between 0 and 1, not {intensity:g}")
    if not any(phrases):
        return [[] for _ in phrases]
    context, shapes = context_of(phrases), shapes or shipped_shapes()
    line = _line(context, intensity, shapes, shipped_grammar() if grammar is None else grammar)
    movements = _movements(context, line, intensity, figures)
    return [list(islice(movements, len(phrase))) for phrase in phrases]


def _line(context: Context, intensity: float, shapes: Shapes, grammar: Grammar) -> _Line:
    note, own = context.knot_note, own_cents(context)
    known = [shapes.knows(raga) for raga in context.ragas]
    rules = [rules_for(raga, grammar, learnt=learnt) for raga, learnt in zip(context.ragas, known, strict=True)]
    learnt = np.array(known)[context.raga]
    written = np.array([_is_written(timed.note) for timed in context.notes])

    cents = shapes.knots(context)
    settled = settling(context, cents)
    hasty = np.logical_and.reduceat(settled, context.first_knot)
    struck = strokes(context) & (written | (~hasty & (intensity >= PREDICTED_INTENSITY)))
    seconds = in_pairs(context, struck)
    janta = (seconds & written) | in_runs(context, seconds)
    firsts = np.append(janta[1:], False)

    cents, swung, plain, resting_cents = by_grammar(context, cents, settled, rules, learnt)
    cents, left_plain = at_intensity(context, np.where(settled, own, cents), intensity)
    held = settled | (written | janta | left_plain)[note] | ((plain | firsts)[note] & ~in_transition(context, cents))
    cents = playable(context, cents, held, resting_cents)

    passing = in_transition(context, cents)
    still = lying_still(context, np.where(passing, 0, cents - own))
    cents = np.where(still[note] & ~passing, own, cents)
    causes = np.select(
        [hasty, firsts, plain, left_plain & (intensity < 1), swung, learnt],
        [_HASTE, _JANTA, _GRAMMAR, _INTENSITY, _GRAMMAR, _LEARNT],
        _TRANSFERRED,
    )
    open_to_prediction = still & ~learnt & ~hasty & ~firsts & (intensity >= PREDICTED_INTENSITY)
    by_name = written | (struck & still) | _predicted(context, open_to_prediction, plain)
    doubts = [unmeasured(raga, shapes, intensity) for raga in context.ragas]
    return _Line(cents, np.where(passing, 0, cents - own), causes.tolist(), by_name.tolist(), doubts)


def _is_written(note: Note) -> bool:
    return bool(note.path) or (note.gamaka is not None and note.source not in (Source.MODEL, Source.RULE))


def _predicted(context: Context, candidates: Flags, plain: Flags) -> Flags:
    """The candidates that take the predictor's gamaka. A svara that is held may only be slid to or struck."""
    free = ~plain & ~np.isin(context.semitone % 12, STEADY) & (context.duration_s >= SHORTEST_RULED_S)
    free &= context.neighbour(1, context.passage)[1]
    taken = np.zeros(len(context), dtype=bool)
    for i in np.flatnonzero(candidates).tolist():
        gamaka = context.notes[i].note.gamaka
        taken[i] = gamaka in _APPROACHES or (free[i] and gamaka not in (None, Gamaka.PLAIN))
    return taken


def _movements(context: Context, line: _Line, intensity: float, figures: Figures | None) -> Iterator[Movement]:
    level = np.diff(line.cents) == 0
    kept = np.concatenate([[True], ~(level[:-1] & level[1:]), [True]])
    kept[context.first_knot] = kept[context.first_knot - 1] = True
    bounds = np.append(0, np.cumsum(np.add.reduceat(kept, context.first_knot, dtype=np.int64))).tolist()
    times_s, cents, body = context.knot_s[kept].tolist(), line.cents[kept].tolist(), line.body_cents.tolist()
    firsts = np.append(context.first_knot, KNOTS * len(context.cell_note)).tolist()
    opens, closes = ((~context.neighbour(offset, context.phrase)[1]).tolist() for offset in (-1, 1))
    approaches = (-np.diff(context.semitone, prepend=0)).tolist()
    names = _names(context, line.body_cents)
    for i, timed in enumerate(context.notes):
        if line.by_name[i]:
            before, after = None if opens[i] else context.notes[i - 1], None if closes[i] else context.notes[i + 1]
            yield marked_movement(timed, before, after, intensity=intensity, figures=figures)
            continue
        note, cause, knots = timed.note, line.causes[i], slice(bounds[i], bounds[i + 1])
        gamaka = name_shape(body[firsts[i] : firsts[i + 1]], None if opens[i] else approaches[i])
        if cause in (_LEARNT, _TRANSFERRED):
            kind = kind_of(gamaka, cents[knots], learnt=cause == _LEARNT)
            source, (probability, how_sure) = Source.MODEL, line.unmeasured[context.raga[i]] or sureness(kind)
        else:
            source, probability, how_sure = Source.RULE, None, "" if gamaka is Gamaka.PLAIN else OF_A_RULE
        reason = f"{_reason(gamaka, *names[i], cause, note.setting.raga.name)} {how_sure}".rstrip()
        yield Movement(tuple(times_s[knots]), tuple(cents[knots]), gamaka, source, probability, reason)


def _names(context: Context, body_cents: Floats) -> list[list[str]]:
    """For each note its own name, and those of the svaras that it heads for below and above, or else ''."""
    syllables = np.array([[SYLLABLES[raga.svara_at(s).letter] for s in range(12)] for raga in context.ragas])
    offsets = context.anchor_cents - context.anchor_cents[:, [OWN]]
    columns = [np.array([SYLLABLES[timed.note.svara.letter] for timed in context.notes if timed.note.svara])]
    for sign, side in ((-1, BELOW), (1, ABOVE)):
        farthest = np.maximum.reduceat(sign * body_cents, context.first_knot)
        misses = np.where(sign * offsets > 0, np.abs(sign * offsets - farthest[:, None]), np.inf)
        anchor = np.where(np.isfinite(misses).any(axis=1), misses.argmin(axis=1), side)
        semitone = context.anchors[np.arange(len(context)), anchor]
        columns.append(np.where(farthest > OFF_CENTS, syllables[context.raga, semitone % 12], ""))
    return list(np.column_stack(columns).tolist())


@lru_cache(maxsize=4096)
def _reason(gamaka: Gamaka, svara: str, below: str, above: str, cause: int, raga: str) -> str:
    return describe_shape(gamaka, svara, below, above) + _ENDINGS[cause].format(raga=raga)
