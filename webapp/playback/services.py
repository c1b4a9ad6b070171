"""Checks a request to play something, so that bad notation is refused at once, and starts its job."""

from typing import Any

from synthesis.errors import InputError
from synthesis.flute.phrasing import note_times_s
from synthesis.notation.edit import set_gamaka
from synthesis.notation.kuzhal import parse_kuzhal, read_kuzhal
from synthesis.notation.score import Note, Score
from synthesis.notation.values import read_path
from synthesis.theory.gamaka import Gamaka
from webapp.jobs.models import Job
from webapp.jobs.services import submit_cached
from webapp.playback import tasks
from webapp.playback.equipment import engine_digest, name_equipment
from webapp.playback.performing import practised
from webapp.ragas.table import raga_table

QUICK_FORMATS = ("stems", "midi", "contour", "table")


def request_prediction(asked: dict[str, Any]) -> Job:
    return submit_cached(tasks.prediction, _params(asked))


def request_render(asked: dict[str, Any]) -> Job:
    return submit_cached(tasks.render if asked["format"] in QUICK_FORMATS else tasks.download, _params(asked))


def request_alternatives(asked: dict[str, Any]) -> Job:
    return submit_cached(tasks.note_alternatives, _params(asked))


def request_drone(tonic_hz: float, string: int) -> Job:
    return submit_cached(tasks.drone, {"tonic_hz": tonic_hz, "string": string, "engine": engine_digest()})


def write_gamaka(notation: str, note: int, gamaka: str | None, path: str) -> str:
    span = _sounding_note(parse_kuzhal(notation, ragas=raga_table()), note).span
    assert span, "every note that was read from text has a span"
    return set_gamaka(notation, span, Gamaka(gamaka) if gamaka else None, read_path(path))


def _params(asked: dict[str, Any]) -> dict[str, Any]:
    score = read_kuzhal(asked["notation"], ragas=raga_table())
    played = practised(score, asked)
    note_times_s(played)
    if "note" in asked:
        _sounding_note(score, asked["note"])
        if not 0 <= asked["note"] - asked["first"] < len(played.notes):
            raise InputError(f"note {asked['note']} lies outside the passage")
    return asked | {"equipment": name_equipment(score, asked["voice"])}


def _sounding_note(score: Score, index: int) -> Note:
    if index >= len(score.notes) or score.notes[index].svara is None:
        raise InputError(f"note {index} is not a svara of this piece; notes count from 0, rests included")
    return score.notes[index]
