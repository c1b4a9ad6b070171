"""Between a Score, and the bare melody and list of labels that the corpus stores."""

from collections.abc import Iterable
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

from synthesis.gamaka.melody import sounding
from synthesis.gamaka.predict import is_written
from synthesis.notation.kuzhal import parse_kuzhal, write_kuzhal
from synthesis.notation.score import Note, Score
from synthesis.theory.gamaka import Gamaka, Source
from synthesis.theory.ragas import RagaTable
from webapp.curation.models import CorpusSong, Origin
from webapp.ragas.table import raga_table


class Label(NamedTuple):
    """Stored as a JSON pair."""

    gamaka: str
    origin: str


Labels = list[Label | None]


def stored_label(pair: list[str] | None) -> Label | None:
    return Label(*pair) if pair else None


def stored_labels(song: CorpusSong) -> Labels:
    return list(map(stored_label, song.labels))


def read_labels(score: Score, *, origin: str, blank_is_plain: bool) -> Labels:
    """`origin` is that of the written gamakas. Where none is written, a blank note is not taken for a plain one."""
    notes = sounding(score)
    blank = Label(Gamaka.PLAIN, origin) if blank_is_plain and any(map(is_written, notes)) else None
    return [Label(n.gamaka, origin if is_written(n) else str(n.source)) if n.gamaka else blank for n in notes]


def peoples(labels: Labels) -> list[str | None]:
    return [label.gamaka if label and label.origin == Origin.PERSON else None for label in labels]


def with_gamakas(score: Score, gamakas: Iterable[str | None]) -> Score:
    """Write one on each sounding note in turn, in place of whatever it had."""
    coming = iter(gamakas)
    return replace(score, notes=tuple(_written(n, next(coming)) if n.svara else n for n in score.notes))


def _written(note: Note, name: str | None) -> Note:
    gamaka, source = (Gamaka(name), Source.WRITTEN) if name else (None, None)
    return replace(note, gamaka=gamaka, source=source, path=(), probability=None)


def bare_notation(score: Score) -> str:
    return write_kuzhal(with_gamakas(score, [None] * len(score.notes)), ragas=raga_table())


def bare_score(notation: str) -> Score:
    """Cached, as labelling asks for the same song at every key."""
    return _parsed(notation, raga_table())


@lru_cache(maxsize=8)
def _parsed(notation: str, ragas: RagaTable) -> Score:
    return parse_kuzhal(notation, ragas=ragas)


def peoples_score(song: CorpusSong) -> Score:
    """The song with people's labels written in, and no others."""
    return with_gamakas(bare_score(song.notation), peoples(stored_labels(song)))


def describe(label: Label | None) -> str:
    if label is None:
        return "unlabelled"
    name = Gamaka(label.gamaka).label.lower()
    return name if label.origin == Origin.PERSON else f"{name} (by a {label.origin})"
