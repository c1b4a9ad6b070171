from fractions import Fraction

import pytest

from synthesis.errors import InputError
from synthesis.notation.kuzhal import read_kuzhal
from synthesis.notation.practice import at_speed, passage

SCORE = read_kuzhal("raga: Mohanam\ntala: Eka\nS R G P || D P G R || S , , , ||")


def test_second_speed_fits_two_cycles_of_notes_into_one_of_the_tala():
    notes = at_speed(SCORE, 2).notes
    assert [note.cycle_beat for note in notes] == [*(Fraction(half, 2) for half in range(8)), 0]
    assert (notes[-1].duration_beats, notes[-1].setting) == (2, SCORE.notes[-1].setting)


def test_a_passage_keeps_its_place_in_the_tala():
    assert [note.cycle_beat for note in passage(SCORE, 2, 4).notes] == [2, 3, 0]


@pytest.mark.parametrize(("first", "last"), [(3, 2), (0, 9), (9, None)])
def test_a_passage_outside_the_piece_is_refused(first, last):
    with pytest.raises(InputError, match="0 to 8"):
        passage(SCORE, first, last)
