"""Spells timed signs as one line of Kuzhal notation, with holds and brackets."""

from collections.abc import Iterable, Iterator
from fractions import Fraction

from synthesis.notation.values import write_fraction

Sign = tuple[str, Fraction]  # A note, "_" or "," and its length in units; or a bar or "-", which take no time.

_FINEST = 8  # Past three brackets, or so many holds, a length is easier to read as a number.
_MOST_HOLDS = 32


def write_line(signs: Iterable[Sign]) -> str:
    words: list[str] = []
    depth = 0
    for text, wanted in _atoms(signs):
        if wanted is None:
            wanted = depth if text == "-" else 0
        if wanted < depth:
            words[-1] += ")" * (depth - wanted)
        words.append("(" * (wanted - depth) + text)
        depth = wanted
    return " ".join(words) + ")" * depth


def _atoms(signs: Iterable[Sign]) -> Iterator[tuple[str, int | None]]:
    """Each sign with the holds that make up its length, and how deep in brackets each stands."""
    place = 0  # In the finest steps, since the last bar.
    for text, units in signs:
        if not units:
            place = place if text == "-" else 0
            yield text, None
        elif _FINEST % units.denominator or units > _MOST_HOLDS:
            place = 0
            yield f"{text}={write_fraction(units)}", 0
        else:
            end = place + _FINEST * units.numerator // units.denominator
            while place < end:
                depth = next(d for d in range(4) if _FINEST >> d <= end - place and place % (_FINEST >> d) == 0)
                yield text, depth
                text = ","
                place += _FINEST >> depth
