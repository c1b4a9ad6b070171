"""What lists and search know of a song, derived from its notation at each save."""

import re
import unicodedata
from collections.abc import Iterable

from synthesis.notation.kuzhal.headers import STAND_IN
from synthesis.notation.score import Score
from synthesis.theory.raga_names import name_key
from webapp.library.models import HEADER_LENGTH

UNTITLED = "Untitled"
NAMELESS = ("", STAND_IN.name)
BETWEEN_NAMES = "\n\n"  # In a `names_key` of more than one.


def index_fields(score: Score) -> dict[str, str]:
    title, composer, form = (text[:HEADER_LENGTH] for text in (score.title or UNTITLED, score.composer, score.form))
    settings = {id(note.setting): note.setting for note in score.notes}.values()
    ragas = list(dict.fromkeys(setting.raga.name for setting in settings if setting.raga.name not in NAMELESS))
    talas = list(dict.fromkeys(setting.tala for setting in settings if setting.tala))
    return {
        "title": title,
        "composer": composer,
        "form": form,
        "raga": ragas[0] if ragas else "",
        "tala": str(talas[0]) if talas else "",
        "title_key": text_key(title),
        "composer_key": text_key(composer),
        "form_key": text_key(form),
        "raga_key": names_key(ragas),
        "tala_key": names_key(tala.name for tala in talas),
        "svaras": "".join(note.svara.letter for note in score.notes if note.svara),
    }


def text_key(text: str) -> str:
    """The text as spelt, for a part of a word; then as it sounds, so that Thyagaraja meets Tyāgarāja."""
    return f"{as_spelt(text)}\n{''.join(map(as_sounded, text.split()))}"


def names_key(names: Iterable[str]) -> str:
    """Each name on a line of its own, so that a search can tell Kalyani from Yamunakalyani."""
    return "".join(f"\n{name}\n" for name in names)


def as_spelt(text: str) -> str:
    return "".join(c for c in unicodedata.normalize("NFKD", text).casefold() if not unicodedata.combining(c))


def as_sounded(word: str) -> str:
    return re.sub(r"(.)\1+", r"\1", name_key(word))
