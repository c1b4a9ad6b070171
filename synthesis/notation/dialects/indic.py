"""Tamil, Telugu, Kannada, Malayalam and Devanagari letters. A long vowel is two units."""

from synthesis.notation.dialects.draft import HOLD, ONE_UNIT, TWO_UNITS, Dialect, Mark
from synthesis.notation.dialects.scan import COMMON_SIGNS, OCTAVE_SIGNS, Scanner, octave_of
from synthesis.notation.scripts import OTHER_LETTERS, SVARA_LETTERS
from synthesis.theory.svara import LETTERS

# Unicode lays the five scripts out alike, 128 places each.
_AA, _II = 0x3E, 0x40


def _lengthened(syllable: str) -> str:
    block = ord(syllable[0]) & ~0x7F
    return syllable[0] + chr(block + (_II if syllable[1:] else _AA))


_SHORT = OTHER_LETTERS | {
    syllable: letter
    for script, syllables in SVARA_LETTERS.items()
    for syllable, letter in zip(syllables, LETTERS, strict=True)
    if script != "roman"
}
_LONG = {_lengthened(syllable): letter for syllable, letter in _SHORT.items()}
_SYLLABLE = "|".join(sorted(_SHORT | _LONG, key=len, reverse=True))


def _svara(token: str) -> Mark:
    syllable = "".join(character for character in token if character > "\u08ff")
    letter, units = (_LONG[syllable], TWO_UNITS) if syllable in _LONG else (_SHORT[syllable], ONE_UNIT)
    return Mark(letter, units, octave_of(token), "".join(filter(str.isdigit, token)), "*" in token)


INDIC = Dialect(
    "indic",
    "Tamil, Telugu, Kannada, Malayalam or Devanagari",
    Scanner(rf"(?:{_SYLLABLE})[1-3]?{OCTAVE_SIGNS}?\*?", _svara, COMMON_SIGNS | {"ऽ": (HOLD, ONE_UNIT)}).read,
    clue=rf"(?m)^[\d \t.),;|]*(?:(?:{_SYLLABLE})[ \t,;|।॥'.-]*){{4}}",
    clue_settles=True,
)
