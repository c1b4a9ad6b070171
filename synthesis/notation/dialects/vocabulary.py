"""The words that stand around notation, in any spelling or script: header names, sections and talas."""

import re
from functools import lru_cache

from synthesis.errors import InputError
from synthesis.theory.raga_names import foldings, name_key
from synthesis.theory.tala import JATIS, Tala, find_tala, split_nadai, with_kalai

WORD = r"(?:[^\W\d_]|[\u0300-\u036f\u0900-\u0963\u0980-\u0d7f\u200c\u200d]){1,40}"
_LOOSEST = foldings("தமிழ்")[-1]  # So few words cannot be confused, even by the script with fewest consonants.


@lru_cache(maxsize=4096)
def _key(words: str) -> str:
    return _LOOSEST(name_key(words))


def _by_key(spellings: dict[str, str]) -> dict[str, str]:
    return {_key(spelling): meaning for meaning, listed in spellings.items() for spelling in listed.split(",")}


_HEADERS = _by_key(
    {
        "raga": "raga,rag",
        "tala": "tala,tal",
        "mela": "mela,melakarta",
        "arohana": "arohana,aro,aroh,aa",
        "avarohana": "avarohana,avarahonam,ava,av,avaro,avaroh",
        "title": "title,song,kriti name,song name,song title,kriti,kirtana,composition,name,padal",
        "composer": "composer,composed by,rupakarta,vaggeyakara,rachana,rachane,rachayita,iyatriyavar,iyarriyavar",
        "form": "form,type",
        "tempo": "tempo",
        "notes per beat": "notes per beat",
        "nadai": "nadai,gati",
        "kalai": "kalai",
        "eduppu": "eduppu",
        "note": "language,bhasha,svara sthanah,angah,meaning,meanings",
    }
)
_SECTION_WORDS = _by_key(
    {
        "section": "pallavi,anupallavi,charanam,charanams,chittaswaram,chittaswara,chittaiswaram,muktayi,muktai,"
        "muktayiswaram,ettugada,ettukkadai,samashti,madhyamakala,anubandham,swaram,swarams,svarah,sahityam,"
        "exercise,lesson,varisai,sangati",
        "part": "anu,chitta,kala,madhyama",
    }
)
_ROWS = _by_key({"svaras": "swaram,swaras,notes,notation", "lyrics": "sahityam,lyrics,lyric"})
_TALA_WORDS = _by_key(
    {jati: jati for jati in JATIS}
    | {
        "Tisra": "tisra,trisra",
        "Chatusra": "chatusra,chaturasra,chatushra",
        "Adi": "adi,deshadi,madhyadi,aditala",
        "Chapu": "chapu,chap",
        "Dhruva": "dhruva",
        "Matya": "matya,mattiya,matta",
        "Rupaka": "rupaka,rupak",
        "Jhampa": "jhampa,jhampe",
        "Triputa": "triputa",
        "Ata": "ata",
        "Eka": "eka,yeka",
        "tala": "tala,tal",
        "jati": "jati",
        "nadai": "nadai,nade,gati",
    }
)
_KALAI = re.compile(r"(?<!\d)([124])\W?kalai", re.IGNORECASE)
_FORMS = _by_key({"Varnam": "varnam", "Geetham": "geetham", "Kriti": "kriti,krti", "Svarajati": "svarajati"})


def header_named(words: str) -> str | None:
    return _HEADERS.get(_key(words))


def row_named(label: str) -> str | None:
    """Whether a label before a line says that it is of "svaras" or of "lyrics"."""
    return _ROWS.get(_key(label)) if re.fullmatch(WORD, label) else None


def names_section(text: str) -> bool:
    kinds = [_SECTION_WORDS.get(_key(word)) for word in re.findall(WORD, text[:60])]
    return len(text) < 60 and all(kinds) and "section" in kinds


def form_in(text: str) -> str | None:
    return next(filter(None, (_FORMS.get(_key(word)) for word in re.findall(WORD, text[:200]))), None)


def tala_in(text: str, *, alone: bool = False) -> Tala | None:
    """The tala that a phrase names, such as "Triputa (Tisra jati)". With `alone`, it may have no other words."""
    kalai = _KALAI.search(text[:200])
    words = _tala_words(text)
    if alone and None in words:
        return None
    rest, _ = split_nadai(" ".join(filter(None, words)))
    named = [word for word in dict.fromkeys(rest.split()) if word not in ("tala", "jati", "nadai")]
    if "Adi" in named and "Triputa" in named:
        named = ["Adi"]
    for attempt in (named, named[:2], named[:1]):
        try:
            return with_kalai(find_tala(" ".join(attempt)), int(kalai[1]) if kalai else 1)
        except InputError:
            continue
    return None


def nadai_in(text: str) -> int | None:
    """The units in a beat, where the name of a tala gives them too."""
    return split_nadai(" ".join(filter(None, _tala_words(text))))[1]


def _tala_words(text: str) -> list[str | None]:
    text = re.sub(r"(Khanda|Misra|Tisra|Sankirna)(?=[A-Z])", r"\1 ", text[:200])
    return [_TALA_WORDS.get(_key(word)) for word in re.findall(WORD, _KALAI.sub(" ", text))]
