import pytest

from synthesis.errors import LimitError
from synthesis.notation.kuzhal import parse_kuzhal
from synthesis.notation.layout import lay_out


def printed(body):
    """Each cycle as text: beats apart, with ^ for each speed line."""
    score = parse_kuzhal(f"raga: Mohanam\ntala: Eka\n{body}")

    def sign(cell):
        return (
            "." if cell.note is None else "," if cell.held else score.notes[cell.note].svara.letter
        ) + "^" * cell.speed

    cycles = [cycle for block in lay_out(score) for cycle in block.cycles]
    return [" ".join("".join(map(sign, beat)) or "·" for beat in cycle) for cycle in cycles]


@pytest.mark.parametrize(
    ("body", "cycles"),
    [
        ("S R G , || , P", ["S R G ,", ", P"]),
        ("notes per beat: 2\nS R G ; P D S'", ["SR G, ,P DS"]),
        ("S (R G) (P (D P)) G", ["S R^G^ P^D^^P^^ G"]),
        ("(S , , R) G", ["S ,^R^ G"]),
        ("notes per beat: 2\neduppu: 1.5\nS R G", ["· .S RG"]),
        ("S R G || P D S' D ||", ["S R G ·", "P D S D"]),
        ("S=1/3 R=1/3 G=1/3 P", ["S^R^G^ P"]),
    ],
)
def test_notes_fall_in_their_tala_columns(body, cycles):
    assert printed(body) == cycles


def test_a_section_or_a_new_raga_opens_a_block():
    blocks = lay_out(parse_kuzhal("raga: Mohanam\n[pallavi]\nS R\n[charanam]\nG P\nraga: Kalyani\nM P"))
    assert [(block.section, block.change) for block in blocks] == [("pallavi", ""), ("charanam", ""), ("", "Kalyani")]


def test_a_sheet_of_endless_holds_is_refused():
    with pytest.raises(LimitError):
        lay_out(parse_kuzhal("raga: Mohanam\nS=99999 R=99999 G=99999"))
