"""The `>` line: a syllable for each svara of the line above."""

import re
from collections.abc import Sequence

_NO_SYLLABLE = re.compile(r"[-–—._]")
_ALIGNMENT = re.compile(r"[,;|()।॥]+")  # Copied from the svara line to keep columns straight.


def read_syllables(text: str) -> list[str]:
    words = [word for word in text.split() if not _ALIGNMENT.fullmatch(word)]
    return ["" if _NO_SYLLABLE.fullmatch(word) else word.replace("_", " ").strip() for word in words]


def write_syllables(syllables: Sequence[str]) -> list[str]:
    """The lyric line, or no line if there is nothing to sing."""
    words = ["_".join(syllable.split()) for syllable in syllables]
    words = [f"{word}_" if _NO_SYLLABLE.fullmatch(word) or _ALIGNMENT.fullmatch(word) else word for word in words]
    while words and not words[-1]:
        words.pop()
    return ["> " + " ".join(word or "-" for word in words)] if words else []
