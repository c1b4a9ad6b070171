import pytest

from synthesis.errors import InputError
from synthesis.theory.tala import TALAS, find_nadai, find_tala, with_kalai


@pytest.mark.parametrize(
    ("name", "angas"),
    [
        ("Adi", (4, 2, 2)),
        ("ādi tāḷam", (4, 2, 2)),
        ("Aadhi", (4, 2, 2)),
        ("Adi (2 kalai)", (8, 4, 4)),
        ("Roopakam", (2, 4)),
        ("maṭhya tāḷam", (4, 2, 4)),
        ("miśra jhaṁpa tāḷam", (7, 1, 2)),
        ("Khanda jaathi Ata", (5, 5, 2, 2)),
        ("Chaturasra Dhruva", (4, 2, 4, 4)),
        ("Thriputa", (3, 2, 2)),
        ("Sankeerna Eka", (9,)),
        ("Misra Chaapu", (3, 2, 2)),
        ("khanda capu", (2, 3)),
    ],
)
def test_a_tala_is_found_by_its_usual_spellings(name, angas):
    assert find_tala(name).anga_beats == angas


def test_there_are_35_suladi_talas_from_3_to_29_beats():
    beats = [tala.beats for tala in TALAS if tala.name != "Adi" and "Chapu" not in tala.name]
    assert (len(beats), min(beats), max(beats)) == (35, 3, 29)


@pytest.mark.parametrize("kalai", [1, 2])
def test_every_tala_is_found_by_its_printed_name(kalai):
    talas = [with_kalai(tala, kalai) for tala in TALAS]
    assert [find_tala(str(tala)) for tala in talas] == talas


def test_adi_is_a_clap_three_fingers_and_two_drutams():
    assert " ".join(find_tala("Adi").kriyas) == "clap finger finger finger clap wave clap wave"


@pytest.mark.parametrize("name", ["", "Teental", "Misra", "Adi 3 kalai"])
def test_an_unknown_tala_is_refused(name):
    with pytest.raises(InputError):
        find_tala(name)


def test_a_nadai_is_read_by_name_or_number():
    assert [find_nadai(name) for name in ("Tisra nadai", "khanda gati", "7")] == [3, 5, 7]
