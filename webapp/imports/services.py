"""Converts notation into a song, keeping what it came from."""

from django.core.files import File
from django.core.files.base import ContentFile
from django.db import transaction

from synthesis.notation.importing import Imported, import_notation
from webapp.accounts.models import User
from webapp.imports.models import Original
from webapp.library.models import Song
from webapp.library.services import create_song, save_song
from webapp.ragas.table import raga_table

PASTED_NAME = "pasted.txt"
# Past any document that the readers accept, so that they are the ones to name the limit.
MOST_BYTES_READ = 50_000_000


def content_of(upload: File[bytes] | None, text: str) -> tuple[bytes, str]:
    """The bytes and name of a file, or else of pasted text."""
    return (upload.read(MOST_BYTES_READ), upload.name or PASTED_NAME) if upload else (text.encode(), PASTED_NAME)


def convert(content: bytes, filename: str, *, dialect: str, raga: str, tala: str) -> Imported:
    return import_notation(
        content, filename=filename, dialect=dialect or None, raga=raga or None, tala=tala or None, ragas=raga_table()
    )


@transaction.atomic
def keep_import(owner: User, imported: Imported, content: bytes, filename: str, *, raga: str, tala: str) -> Song:
    song = create_song(owner, imported.text)
    Original.objects.create(
        song=song,
        file=ContentFile(content, "original"),
        filename=filename,
        dialect=imported.dialect,
        raga=raga,
        tala=tala,
        problem_count=len(imported.problems),
    )
    return song


def read_original(original: Original, *, dialect: str, raga: str, tala: str) -> Imported:
    with original.file.open("rb") as file:
        return convert(file.read(), original.filename, dialect=dialect, raga=raga, tala=tala)


def reimport(original: Original, *, dialect: str, raga: str, tala: str, revision: int) -> None:
    """Read the original another way. The result is a new revision, so edits made since stay in the song's history."""
    imported = read_original(original, dialect=dialect, raga=raga, tala=tala)
    with transaction.atomic():
        save_song(original.song, imported.text, base_revision=revision, remark="Converted again from the original")
        Original.objects.filter(pk=original.pk).update(
            dialect=imported.dialect, raga=raga, tala=tala, problem_count=len(imported.problems)
        )
