"""Finding songs, in the keys that `webapp.library.index` stores."""

import re
from collections.abc import Iterable
from contextlib import suppress

from django.db.models import Q

from synthesis.errors import InputError
from synthesis.theory.ragas import RagaTable
from synthesis.theory.tala import find_tala
from webapp.accounts.models import User
from webapp.classes.access import visible_classes
from webapp.library.access import own_songs, shared_with, visible_songs
from webapp.library.index import BETWEEN_NAMES, as_sounded, as_spelt, names_key
from webapp.library.models import SongQuerySet
from webapp.ragas.table import raga_table

SHELVES = {"": "All", "mine": "Mine", "classes": "From my classes"}
MAX_QUERY_LENGTH = 200
MOST_WORDS = 8
SHORTEST_BARE_PHRASE = 3  # Fewer svaras than this, run together, are more likely the start of a title.
NOTHING = Q(pk__in=[])

_SYLLABLE = "sa|r[ie]|ga|ma|pa|dh?a|ni"
_SVARA = re.compile(f"{_SYLLABLE}|[srgmpdn]")
_SYLLABLES = re.compile(f"(?:{_SYLLABLE})+")
_LETTERS = re.compile("[srgmpdn]+")
_SIGNS = re.compile(r"\{[^{}]*\}|[\W\d_]")


def search_songs(
    user: User | None,
    *,
    shelf: str = "",
    q: str = "",
    title: str = "",
    raga: str = "",
    tala: str = "",
    composer: str = "",
    form: str = "",
    phrase: str = "",
) -> SongQuerySet:
    """The songs that meet every condition given. `q` looks in all the fields at once."""
    songs = own_songs(user).order_by("-updated_at", "-pk") if shelf == "mine" else visible_songs(user)
    if shelf == "classes":
        songs = songs.filter(shared_with(visible_classes(user)))
    for key, text in (("title_key", title), ("composer_key", composer), ("form_key", form)):
        songs = songs.filter(*(_has_word(key, word) for word in _words(text)))
    if raga:
        songs = songs.filter(_in_raga(raga, raga_table()))
    if tala:
        songs = songs.filter(_in_tala(tala))
    if phrase:
        songs = songs.filter(svaras__contains=read_phrase(phrase))
    return (songs.filter(_anywhere(q, raga_table())) if q else songs).for_list()


def read_phrase(text: str) -> str:
    """The letters of "G3 P, D S'" or "ga pa dha sa". Octaves, lengths, variants and gamakas are set aside."""
    pieces = _SIGNS.sub(" ", as_spelt(text))
    if _SVARA.sub("", pieces).strip() or not pieces.strip():
        raise InputError("Write a phrase in svaras, such as G P D S' or ga pa dha sa.")
    return "".join(svara[0] for svara in _SVARA.findall(pieces)).upper()


def _anywhere(text: str, ragas: RagaTable) -> Q:
    pieces = _SIGNS.sub(" ", as_spelt(text)).split()
    if len(pieces) > 1 and all(_SVARA.fullmatch(piece) or _LETTERS.fullmatch(piece) for piece in pieces):
        # Taken as words, svaras would match nearly every title. They may still open one, or be a composer's initials.
        opening = as_spelt(text)
        return (
            Q(svaras__contains=read_phrase(text))
            | Q(title_key__startswith=opening)
            | Q(composer_key__startswith=opening)
        )
    each_word = Q()
    for word in _words(text):
        in_headers = _has_word("title_key", word) | _has_word("composer_key", word) | _has_word("form_key", word)
        each_word &= in_headers | _names(word, ragas)
    found = each_word | _names(text, ragas)
    run = "".join(pieces)
    if (_LETTERS.fullmatch(run) or _SYLLABLES.fullmatch(run)) and len(read_phrase(run)) >= SHORTEST_BARE_PHRASE:
        found |= Q(svaras__contains=read_phrase(run))
    return found


def _names(text: str, ragas: RagaTable) -> Q:
    """The raga or tala that the text names outright. A near name would flood a search for a title."""
    found = NOTHING
    with suppress(InputError):
        if not text.isdecimal():
            found |= _has_name("raga_key", [ragas.find(text).name])
    with suppress(InputError):
        found |= _has_name("tala_key", [find_tala(text).name])
    # A raga that a song defines for itself is in no table.
    return found | Q(raga_key__icontains=names_key([text]))


def _in_raga(text: str, ragas: RagaTable) -> Q:
    """A name finds that raga alone; a part of one, or a mela number, finds all that it could mean."""
    found = ragas.search(text)
    with suppress(InputError):
        if not any(map(str.isdecimal, text)):
            found = [ragas.find(text)]
    names = [raga.name for raga in found]
    # A mela has dozens of janyas, so only the keys of ragamalikas are searched for each.
    in_ragamalika = Q(raga_key__contains=BETWEEN_NAMES) & _has_name("raga_key", names)
    return Q(raga__in=names) | in_ragamalika | Q(raga_key__icontains=names_key([text]))


def _in_tala(text: str) -> Q:
    """A word such as Chapu or Ata finds every jati, and another spelling finds the tala that it names."""
    found = Q(tala_key__icontains=text)
    with suppress(InputError):
        found |= _has_name("tala_key", [find_tala(text).name])
    return found


def _words(text: str) -> list[str]:
    words = [word.strip(".,;:!?\"'“”‘’()") for word in text.split()]
    return (list(filter(None, words)) or text.split())[:MOST_WORDS]


def _has_word(key: str, word: str) -> Q:
    spellings = filter(None, {as_spelt(word), as_sounded(word)})
    return Q(NOTHING, *((f"{key}__contains", spelling) for spelling in spellings), _connector=Q.OR)


def _has_name(key: str, names: Iterable[str]) -> Q:
    return Q(NOTHING, *((f"{key}__contains", names_key([name])) for name in names), _connector=Q.OR)
