import pytest

from synthesis.gamaka.concert.naming import name_shape
from synthesis.theory.gamaka import Gamaka


@pytest.mark.parametrize(
    ("offsets", "approach", "gamaka"),
    [
        ([0, 20, -20, 30, 0, 0, 0, 0], -2, Gamaka.PLAIN),
        ([0, 200, 0, 0, 200, 0, 200, 0], -2, Gamaka.KAMPITAM),
        ([110, 110, 60, 0, 0, 60, 110, 110], 1, Gamaka.KAMPITAM),
        ([-200, -180, -100, -30, 0, 0, 0, 0], -2, Gamaka.ETRA_JARU),
        ([300, 280, 150, 40, 0, 0, 0, 0], 3, Gamaka.IRAKKA_JARU),
        ([200, 200, 80, 0, 0, 0, 0, 0], -2, Gamaka.NOKKU),
        ([0, 200, 80, 0, 0, 0, 0, 0], None, Gamaka.NOKKU),
        ([-200, -200, -80, 0, 0, 0, 0, 0], 2, Gamaka.ODUKKAL),
        ([0, -200, -80, 0, 0, 0, 0, 0], 0, Gamaka.SPHURITAM),
        ([0, 200, 80, 0, 0, 0, 0, 0], 0, Gamaka.PRATYAHATAM),
        ([0, 0, 0, 0, 0, 0, 200, 0], 2, Gamaka.ORIKKAI),
        ([0, 0, 0, 0, 0, 0, 100, 200], 2, Gamaka.ORIKKAI),
        ([-200, -50, 120, 200, 120, 0, 0, 0], -2, Gamaka.VALI),
    ],
)
def test_a_shape_is_named_by_its_turns(offsets, approach, gamaka):
    assert name_shape(offsets, approach) is gamaka
