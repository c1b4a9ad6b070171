"""The sixteen named svaras, on twelve semitones."""

from enum import Enum

LETTERS = "SRGMPDN"
TABLE_LETTERS = "SrRgGmMPdDnN"  # The note table's name for each semitone.
SYLLABLES = dict(zip(LETTERS, ("Sa", "Ri", "Ga", "Ma", "Pa", "Dha", "Ni"), strict=True))


class Svara(Enum):
    """A svara in the 16-name system. R2 and G1 share a semitone, as do R3 and G2, D2 and N1, D3 and N2."""

    S = ("S", 0)
    R1 = ("R", 1)
    R2 = ("R", 2)
    R3 = ("R", 3)
    G1 = ("G", 2)
    G2 = ("G", 3)
    G3 = ("G", 4)
    M1 = ("M", 5)
    M2 = ("M", 6)
    P = ("P", 7)
    D1 = ("D", 8)
    D2 = ("D", 9)
    D3 = ("D", 10)
    N1 = ("N", 9)
    N2 = ("N", 10)
    N3 = ("N", 11)

    def __init__(self, letter: str, semitone: int) -> None:
        self.letter = letter
        self.semitone = semitone

    def __repr__(self) -> str:
        return self.name


# The usual name of each semitone, for when no raga says otherwise.
USUAL_SVARAS = tuple(Svara[name] for name in ("S", "R1", "R2", "G2", "G3", "M1", "M2", "P", "D1", "D2", "N2", "N3"))
