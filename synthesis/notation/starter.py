"""The songs that a new library starts with. All are traditional, or by composers who died before 1920."""

from functools import cache
from importlib.resources import files
from typing import NamedTuple

from synthesis.notation.lessons import lesson_text
from synthesis.theory.ragas import shipped_ragas

OPENING_SLUG = "vara-veena"


class StarterSong(NamedTuple):
    slug: str
    text: str  # Kuzhal notation, with the title, composer and form in its headers.


@cache
def starter_songs() -> tuple[StarterSong, ...]:
    """The song that the app opens on, then the sarali varisai, then the rest by slug."""
    texts = {
        file.name.removesuffix(".txt"): file.read_text(encoding="utf-8")
        for file in files("synthesis").joinpath("data/songs").iterdir()
        if file.name.endswith(".txt")
    }
    opening = StarterSong(OPENING_SLUG, texts.pop(OPENING_SLUG))
    sarali = StarterSong("sarali-varisai", lesson_text("sarali", shipped_ragas().find("Mayamalavagaula"), [1]))
    return (opening, sarali, *(StarterSong(*song) for song in sorted(texts.items())))
