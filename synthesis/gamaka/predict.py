"""Gives a gamaka to every note that has none written."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from synthesis.arrays import Floats, Ints
from synthesis.gamaka.features import ORNAMENTS, describe
from synthesis.gamaka.melody import Melody, melody_of, sounding
from synthesis.gamaka.model import Model, shipped_model
from synthesis.gamaka.reasons import model_reason, rule_reason
from synthesis.gamaka.rules import place_by_rule
from synthesis.notation.score import Note, Score
from synthesis.theory.gamaka import Gamaka, Source
from synthesis.theory.svara import SYLLABLES

CHOICES = (Gamaka.PLAIN, *ORNAMENTS)


def predict(score: Score, *, model: Model | None = None, rules: bool = True) -> Score:
    """Written gamakas stay. Every other sounding note gets a gamaka, its source and a reason, afresh."""
    if not (notes := sounding(score)):
        return score
    predicted = _predicted(notes, melody_of(score), model or shipped_model(), rules)
    return replace(score, notes=tuple(next(predicted) if note.svara else note for note in score.notes))


def choose(chances: Floats, threshold: float | Floats) -> Ints:
    """Each note's place in CHOICES: its likeliest gamaka if the chance of any reaches the threshold, or else plain."""
    return np.where(chances.sum(axis=1) >= threshold, chances.argmax(axis=1) + 1, 0)


def is_written(note: Note) -> bool:
    return note.gamaka is not None and note.source not in (Source.MODEL, Source.RULE)


def _predicted(notes: list[Note], melody: Melody, model: Model, rules: bool) -> Iterator[Note]:
    chances = model.probabilities(describe(melody))
    choices = choose(chances, model.threshold)
    with_plain = np.column_stack([1 - chances.sum(axis=1), chances])
    probabilities = with_plain[np.arange(len(notes)), choices].round(4).tolist()
    gamakas = [note.gamaka if is_written(note) else CHOICES[c] for note, c in zip(notes, choices, strict=True)]
    ornamented = np.array([gamaka is not Gamaka.PLAIN for gamaka in gamakas])
    ruled = place_by_rule(melody, ornamented, model.gamakas) if rules else {}
    names = [SYLLABLES[note.svara.letter] for note in notes if note.svara]
    after_rest, approach, units = melody.after_rest.tolist(), melody.approach.tolist(), melody.duration_units.tolist()
    for i, note in enumerate(notes):
        before = "" if after_rest[i] else names[i - 1]
        if is_written(note):
            yield note
        elif i in ruled:
            reason = rule_reason(ruled[i], names[i], before)
            yield replace(note, gamaka=ruled[i], source=Source.RULE, probability=None, reason=reason)
        else:
            gamaka = CHOICES[choices[i]]
            reason = model_reason(gamaka, probabilities[i], names[i], before, approach[i], units[i])
            yield replace(note, gamaka=gamaka, source=Source.MODEL, probability=probabilities[i], reason=reason)
