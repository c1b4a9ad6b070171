"""Reads labelled songs from the files and folders named on a command line."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby
from pathlib import Path

from synthesis.errors import InputError
from synthesis.gamaka.features import ORNAMENTS
from synthesis.notation.files import read_score
from synthesis.notation.score import Score
from synthesis.notation.spreadsheet import column_name, read_rows
from synthesis.notation.table import is_table
from synthesis.notation.values import find_gamaka
from synthesis.theory.gamaka import Gamaka
from synthesis.training.predictor.corpus import LabelledSong
from synthesis.training.predictor.dkp import dkp_songs

Cells = dict[str, str]


def read_songs(paths: Sequence[Path]) -> list[LabelledSong]:
    """A folder gives its .csv and .xlsx tables, unless it is the extracted Dikshita Kirtana Prakasikai."""
    songs = []
    for path in paths:
        if (path / "songs.csv").is_file() and (path / "notes.csv").is_file():
            songs += dkp_songs(path)
        elif not path.is_dir():
            songs += _read_file(path)
        elif tables := sorted(p for p in path.glob("[!.~]*") if p.suffix.lower() in (".csv", ".xlsx") and p.is_file()):
            songs += read_songs(tables)
        else:
            raise InputError(f"{path}: the folder has no .csv or .xlsx tables")
    return songs


def _read_file(path: Path) -> list[LabelledSong]:
    """A new song starts where the raga or the `song` column changes."""
    try:
        score = read_score(path)
        rows = _rows(path, score)
        runs = groupby(zip(score.notes, rows, strict=True), lambda pair: (pair[0].setting.raga, pair[1].get("song")))
        songs = []
        for _, run in runs:
            notes, cells = zip(*run, strict=True)
            part = replace(score, notes=notes, title=cells[0].get("song") or score.title or path.stem)
            songs.append(LabelledSong(part, _marks(cells[0].get("marks", "")), cells[0].get("credit", "")))
    except InputError as error:
        raise InputError(f"{path}: {error}") from error
    return songs


def _rows(path: Path, score: Score) -> list[Cells]:
    """Each note's cells by column, if the file is a table. An empty cell continues the one above."""
    data = path.read_bytes() if path.is_file() else b""
    rows = read_rows(data) if data and is_table(data) else []
    if len(rows) <= len(score.notes):
        return [{}] * len(score.notes)
    header, *body = rows[-len(score.notes) - 1 :]
    names, filled, current = list(map(column_name, header.cells)), [], Cells()
    for row in body:
        current = current | {name: cell for name, cell in zip(names, row.cells, strict=False) if cell}
        filled.append(current)
    return filled


def _marks(cell: str) -> frozenset[Gamaka]:
    names = re.findall(r"[^\s,;|+]+(?:\s+j[aā]a?ru)?", cell, re.IGNORECASE)
    return frozenset(map(find_gamaka, names)) or frozenset(ORNAMENTS)
