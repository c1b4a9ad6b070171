"""shivkumar.org. In its varnams a capital is a unit; in its kritis a capital is two and a small letter one."""

from synthesis.notation.dialects.draft import ONE_UNIT, TWO_UNITS, Dialect, Mark
from synthesis.notation.dialects.scan import OCTAVE_SIGNS, Scanner, octave_of

_SIGNS = rf"[1-3]?{OCTAVE_SIGNS}?[1-3]?\*?"


def unit_svara(token: str) -> Mark:
    """A letter of one unit, whatever its case, with a digit and octave signs after it."""
    return Mark(token[0].upper(), ONE_UNIT, octave_of(token), "".join(filter(str.isdigit, token)), "*" in token)


def _kriti_svara(token: str) -> Mark:
    mark = unit_svara(token)
    mark.units = TWO_UNITS if token[0].isupper() else ONE_UNIT
    return mark


SHIVKUMAR = Dialect(
    "shivkumar", "shivkumar.org varnam", Scanner(f"[SRGMPDN]{_SIGNS}", unit_svara).read, clue=r"[SRGMPDN] ?[SRGMPDN,]"
)
SHIVKUMAR_KRITI = Dialect(
    "shivkumar-kriti",
    "shivkumar.org kriti",
    Scanner(f"[SRGMPDNsrgmpdn]{_SIGNS}", _kriti_svara).read,
    clue=r"(?im)^\s*ARO\s*:",
)
