"""The patterns of the beginner's lessons, in the order and form in which they are usually taught.

A letter is a degree of the scale and a comma a hold. Each row is one avartana of the first speed.
"""

from dataclasses import dataclass
from typing import Literal

from synthesis.theory.svara import LETTERS
from synthesis.theory.tala import ADI, Tala, find_tala

Degree = int | None  # Svaras of the raga above middle Sa; None holds the one before.
Row = tuple[Degree, ...]


@dataclass(frozen=True)
class Exercise:
    """`rows` are sung as they are ("fixed"), then mirrored too, or from each svara in turn and mirrored ("sliding")."""

    name: str
    tala: Tala
    rows: tuple[Row, ...]
    motion: Literal["fixed", "mirrored", "sliding"]

    def rows_for(self, svara_count: int) -> list[Row]:
        """The whole exercise, in a raga with that many svaras to the octave."""
        if self.motion == "fixed":
            return list(self.rows)
        reach = max(degree for row in self.rows for degree in row if degree is not None)
        starts = range(svara_count - reach + 1) if self.motion == "sliding" else range(1)
        top = starts[-1] + reach
        ascent = [_moved(row, start, 1) for start in starts for row in self.rows]
        return ascent + [_moved(row, top, -1) for row in ascent]


def _moved(row: Row, origin: int, direction: int) -> Row:
    return tuple(None if degree is None else origin + direction * degree for degree in row)


def _rows(text: str) -> tuple[Row, ...]:
    return tuple(_row(word) for word in text.split())


def _row(word: str) -> Row:
    degrees: list[Degree] = []
    for sign in word:
        if sign in "'.":
            degrees[-1] = (degrees[-1] or 0) + (7 if sign == "'" else -7)
        else:
            degrees.append(None if sign == "," else LETTERS.index(sign))
    return tuple(degrees)


def _varisais(motion: Literal["fixed", "mirrored", "sliding"], *texts: str, first: int = 1) -> tuple[Exercise, ...]:
    return tuple(Exercise(f"Varisai {n}", ADI, _rows(text), motion) for n, text in enumerate(texts, start=first))


def _widening(opening: str, turns: list[str], closing: str) -> tuple[Exercise, ...]:
    """Each sthayi varisai reaches one svara further, then sings the turns of all those before it."""
    return _varisais("fixed", *(" ".join([opening, *turns[:n][::-1], closing]) for n in range(len(turns) + 1)))


_UP, _DOWN = "SRGMPDNS'", "S'NDPMGRS"

SARALI = _varisais(
    "mirrored",
    _UP,
    f"SRSRSRGM {_UP}",
    f"SRGSRGSR {_UP}",
    f"SRGMSRGM {_UP}",
    f"SRGMP,SR {_UP}",
    f"SRGMPDSR {_UP}",
    f"SRGMPDN, {_UP}",
    f"SRGMPMGR {_UP}",
    f"SRGMPMDP {_UP}",
) + _varisais(
    "fixed",
    "SRGMP,GM P,,,P,,, GMPDNDPM GMPGMGRS",
    "S',NDN,DP D,PMP,P, GMPDNDPM GMPGMGRS",
    "S'S'NDNNDP DDPMP,P, GMPDNDPM GMPGMGRS",
    "SRGRG,GM PMP,DPD, MPDPDNDP MPDPMGRS",
    f"SRGMP,P, DDP,MMP, DNS',S'NDP {_DOWN}",
    first=10,
)

JANTA = _varisais("mirrored", "SSRRGGMM PPDDNNS'S'") + _varisais(
    "sliding",
    "SSRRGGMM",
    "SSRRGGRR SSRRGGMM",
    "SSRSSRSR SSRRGGMM",
    "SSRRGSRG SSRRGGMM",
    "SS,RR,GG SSRRGGMM",
    "S,SR,RGG SSRRGGMM",
    "SSSRRRGG SSRRGGMM",
    "SSMMGGRR SSRRGGMM",
    first=2,
)

DHATU = _varisais("sliding", "SSMMRRGG SSRRGGMM", "SMGMRGSR SGRGSRGM", "SRSGRGRM SMGRSRGM")

UPPER_STHAYI = _widening(
    f"{_UP} S',,,S',,,",
    [
        "DNS'R'S'S'R'S' S'R'S'NDPMP",
        "DNS'R'G'R'S'R' S'R'S'NDPMP",
        "DNS'R'G'M'G'R' S'R'S'NDPMP",
        "DNS'R'G'M'P'M' G'R'S'NDPMP",
    ],
    f"DNS'R'S'NDP {_DOWN}",
)

LOWER_STHAYI = _widening(
    f"{_DOWN} S,,,S,,,",
    ["GRSN.SSN.S SN.SRGMPM", "GRSN.D.N.SN. SN.SRGMPM", "GRSN.D.P.D.N. SN.SRGMPM", "GRSN.D.P.M.P. D.N.SRGMPM"],
    f"GRSN.SRGM {_UP}",
)

ALANKARAMS = tuple(
    Exercise(f"{tala} alankaram", find_tala(tala), _rows(text), "sliding")
    for tala, text in {
        "Dhruva": "SRGMGRSRGRSRGM",
        "Matya": "SRGRSRSRGM",
        "Rupaka": "SRSRGM",
        "Jhampa": "SRGSRSRGM,",
        "Triputa": "SRGSRGM",
        "Ata": "SR,G,S,RG,M,M,",
        "Eka": "SRGM",
    }.items()
)
