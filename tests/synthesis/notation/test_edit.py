import pytest

from synthesis.errors import InputError
from synthesis.notation.edit import set_gamaka
from synthesis.notation.kuzhal import read_kuzhal
from synthesis.notation.score import Span
from synthesis.theory.gamaka import Gamaka

TEXT = "raga: Mohanam\r\nṠ\xa0 /g’ ,  D{nokku}.=2 | # mine\r\n"


@pytest.mark.parametrize(
    ("index", "gamaka", "path", "old", "new"),
    [
        (0, Gamaka.IRAKKA_JARU, (), "Ṡ", "\\Ṡ"),
        (1, Gamaka.KAMPITAM, (), "/g’", "g’~"),
        (1, Gamaka.VALI, ((0, -200), (40, 10)), "/g’", "g’{vali 0:-200 40:10}"),
        (2, None, (), "D{nokku}.=2", "D.=2"),
        (2, Gamaka.PLAIN, (), "D{nokku}.=2", "D.{plain}=2"),
    ],
)
def test_only_the_notes_own_signs_change(index, gamaka, path, old, new):
    edited = set_gamaka(TEXT, read_kuzhal(TEXT).notes[index].span, gamaka, path)
    assert edited == TEXT.replace(old, new)
    assert (read_kuzhal(edited).notes[index].gamaka, read_kuzhal(edited).notes[index].path) == (gamaka, path)


@pytest.mark.parametrize("span", [Span(9, 1, 1), Span(2, 3, 1), Span(2, 1, 4), Span(0, 0, 0), Span(1, 1, 1)])
def test_a_span_that_is_no_longer_a_note_is_refused(span):
    with pytest.raises(InputError, match="no svara here"):
        set_gamaka(TEXT, span, Gamaka.NOKKU)
