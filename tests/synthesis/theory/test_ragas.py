from collections import defaultdict
from contextlib import suppress

import pytest
from hypothesis import given
from hypothesis import strategies as st

from synthesis.errors import InputError
from synthesis.theory.raga_names import name_key
from synthesis.theory.ragas import RagaTable, define_raga, format_scale, is_melakarta, raga_of_notes, shipped_ragas
from synthesis.theory.svara import Svara

TABLE = shipped_ragas()


def names(svaras):
    return " ".join(svara.name for svara in svaras)


@pytest.mark.parametrize(
    ("mela", "name", "svaras"),
    [
        (1, "Kanakangi", "S R1 G1 M1 P D1 N1"),
        (8, "Todi", "S R1 G2 M1 P D1 N2"),
        (15, "Mayamalavagaula", "S R1 G3 M1 P D1 N3"),
        (22, "Kharaharapriya", "S R2 G2 M1 P D2 N2"),
        (29, "Sankarabharanam", "S R2 G3 M1 P D2 N3"),
        (36, "Chalanata", "S R3 G3 M1 P D3 N3"),
        (37, "Salagam", "S R1 G1 M2 P D1 N1"),
        (65, "Kalyani", "S R2 G3 M2 P D2 N3"),
        (72, "Rasikapriya", "S R3 G3 M2 P D3 N3"),
    ],
)
def test_a_mela_number_gives_its_name_and_svaras(mela, name, svaras):
    assert (TABLE.find(mela).name, names(TABLE.find(mela).svaras)) == (name, svaras)
    assert TABLE.find(f" {mela} ") is TABLE.find(f"Mela {mela}") is TABLE.find(f"{mela}.0") is TABLE.find(name)


def test_the_table_has_72_different_melakartas_and_over_300_janyas():
    melakartas = [raga for raga in TABLE if is_melakarta(raga)][:72]
    assert [raga.mela for raga in melakartas] == list(range(1, 73))
    assert len({raga.semitones for raga in melakartas}) == 72
    assert len(TABLE) - 72 >= 300
    assert all(raga.name.isascii() for raga in TABLE)


def test_no_two_ragas_fold_to_one_key():
    owners = defaultdict(set)
    for raga in TABLE:
        for spelling in (raga.name, *raga.spellings):
            owners[name_key(spelling)].add(raga.name)
            assert TABLE.find(spelling) is raga
    assert len({raga.name for raga in TABLE}) == len(TABLE)
    assert [ragas for ragas in owners.values() if len(ragas) > 1] == []


@pytest.mark.parametrize(
    ("name", "spellings"),
    [
        ("Todi", ["Thodi", "Tōḍi", "TO\u0304D\u0323I", "Hanumatodi", "HanumathThodi", "தோடி", "तोड़ी"]),
        ("Sankarabharanam", ["Shankaraabaranam", "Dheera ShankarAbharanam", "சங்கராபரணம்", "శంకరాభరణం", "ശങ്കരാഭരണം"]),
        ("Sama", ["Shyama", "saama"]),
        ("Mohanam", ["mohana", "Raga Mohanam", "Mohana ragam", "Mōhanaṁ\u00a0", "மோகனம்", "మోహన రాగం"]),
        ("Mayamalavagaula", ["Maya Malava Gowlai", "māyā-māḻava-gauḻa", "மாயாமாளவகௌளை"]),
        ("Amritavarshini", ["Amruthavarshini", "Amṛtavarṣiṇi", "अमृतवर्षिणी"]),
        ("Nata", ["Nattai", "nāṭa", "நாட்டை"]),
        ("Sri", ["Shree", "SrIrAgam", "ಶ್ರೀ", "ஸ்ரீ"]),
        ("Kanada", ["Kaanadaa", "கானடா"]),
        ("Kannada", ["Kannaḍa", "கன்னடா"]),
    ],
)
def test_every_habit_of_spelling_finds_the_one_name(name, spellings):
    assert [TABLE.find(spelling).name for spelling in spellings] == [name] * len(spellings)


@pytest.mark.parametrize(
    "pair",
    [
        ("Saaveri", "Asaaveri"),
        ("Kānaḍa", "Kannaḍa"),
        ("Gowla", "Gowri"),
        ("Shree", "Shree Ranjani"),
        ("Bhairavi", "Bhairavam"),
        ("Dhanyaasi", "Dhanashree"),
        ("Vasantha", "Vaasanthi"),
        ("Maanji", "Manjari"),
        ("Hamsanaadam", "Hamsaanandi"),
        ("Kedaaram", "Kedaragowla"),
        ("Jaganmohini", "Jaganmohana"),
    ],
)
def test_near_names_stay_different_ragas(pair):
    assert TABLE.find(pair[0]) != TABLE.find(pair[1])


@pytest.mark.parametrize(
    ("name", "offer"),
    [
        ("Mohanm", "Mohanam"),
        ("Kedar", "Kedaram"),
        ("Sarang", "Saranga"),
        ("Bhairavi varnam", "Bhairavi"),
        ("Chalaga Bhairavi", "Salagabhairavi"),
    ],
)
def test_a_near_name_is_offered_and_not_taken(name, offer):
    with pytest.raises(InputError, match=f"did you mean {offer}"):
        TABLE.find(name)


@pytest.mark.parametrize(
    ("name", "message"),
    [
        (0, "1 to 72"),
        (73, "1 to 72"),
        (-1, "1 to 72"),
        ("", "give a name"),
        ("xqzw", "give a name"),
        ("9" * 5000, "at most 80"),
        ("Navaragamalika", "chain of ragas"),
    ],
)
def test_a_hopeless_name_says_what_to_give(name, message):
    with pytest.raises(InputError, match=message):
        TABLE.find(name)


def test_a_spelling_that_fits_two_ragas_offers_both():
    with pytest.raises(InputError, match=r"Kanada, Kannada|Kannada, Kanada"):
        TABLE.find("Kanadda")


@given(st.text(max_size=30))
def test_any_text_is_found_or_refused_and_search_leads_with_the_find(text):
    results = TABLE.search(text)
    with suppress(InputError):
        assert TABLE.find(text) is results[0]


def test_search_ranks_the_name_then_beginnings_then_parts():
    found = [raga.name for raga in TABLE.search("thodi")]
    assert found[0] == "Todi"
    assert "Desyatodi" in found
    assert TABLE.search("mohan")[0].name == "Mohanam"
    assert TABLE.search("Mohnam")[0].name == "Mohanam"
    assert TABLE.search("28")[0].name == "Harikambhoji"
    assert TABLE.find("Mohanam") in TABLE.search("28")
    assert TABLE.search("?!") == []
    assert TABLE.search("") == list(TABLE)


def test_a_later_raga_cannot_take_an_earlier_ones_name_but_a_name_beats_a_spelling():
    own = [define_raga(name, "S G3 P S", "S P G3 S") for name in ("Mohanam", "Syama", "என் ராகம்")]
    table = RagaTable([*TABLE, *own])
    assert table.find("mohana") is table.find("Mohanam") is TABLE.find("Mohanam")
    assert table.find("Shyama") is own[1]
    assert table.find("என் ராகம்") is own[2]


def test_the_special_cases_of_the_textbooks():
    assert format_scale(TABLE.find("Navaroj").avarohana) == "M1 G3 R2 S N3. D2. P."
    assert format_scale(TABLE.find("Kurinji").arohana) == "S N3. S R2 G3 M1 P D2"
    assert (TABLE.find("Sahana").mela, TABLE.find("Sahana").svara_for("G", ascending=True)) == (28, Svara.G3)
    bhairavi = TABLE.find("Bhairavi")
    assert [bhairavi.svara_for("D", ascending=up) for up in (True, False)] == [Svara.D2, Svara.D1]
    assert bhairavi.foreign == (Svara.D2,)


def test_every_raga_comes_back_from_its_text():
    for raga in TABLE:
        scales = format_scale(raga.arohana), format_scale(raga.avarohana)
        assert define_raga(raga.name, *scales, mela=raga.mela, foreign=names(raga.foreign)) == raga


@pytest.mark.parametrize(
    "arohana", ["S R2 G3 P D2 S", "s r g p d s’", "SR₂G₃PD₂Ṡ", "Sa, Ri, Ga, Pa, Dha, Sa", "S-R2-G3-P-D2-S'"]
)
def test_a_scale_is_read_however_it_is_typed(arohana):
    assert define_raga("Mohanam", arohana, "S D P G R S", mela=28) == TABLE.find("Mohanam")


@pytest.mark.parametrize(
    ("arohana", "avarohana", "expected"),
    [
        ("N S G M P N S", "S N S D P M G R S N", "N2. S G2 M1 P N2 S' / S' N2 S' D2 P M1 G2 R2 S N2."),
        ("P D N S R G M P", "M G R S N D P", "P. D2. N2. S R2 G2 M1 P / M1 G2 R2 S N2. D2. P."),
        ("S R M D N G P S", "S P M S", "S R2 M1 D2 N2 G2 P S' / S' P M1 S"),
    ],
)
def test_octaves_are_inferred_for_a_scale_with_no_marks(arohana, avarohana, expected):
    raga = define_raga("Mine", arohana, avarohana, mela=22)
    assert f"{format_scale(raga.arohana)} / {format_scale(raga.avarohana)}" == expected


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"name": " "}, "needs a name"),
        ({"name": "Mela 15"}, "needs a name"),
        ({"name": "a" * 81}, "at most 80"),
        ({"arohana": ""}, "arohana needs at least two"),
        ({"arohana": "S R G3 S"}, "R in the arohana must be R1 or R2 or R3, or give the parent mela"),
        ({"avarohana": "S M3 S"}, "M3 in the avarohana must be M1 or M2"),
        ({"avarohana": "S X S"}, "'X' in the avarohana"),
        ({"arohana": "S P " * 20}, "more than 32"),
        ({"arohana": "S' P G3 S"}, "must rise"),
        ({"mela": 73}, "no mela 73"),
        ({"mela": 28, "foreign": "G3"}, "G3 belongs to mela 28"),
    ],
)
def test_a_bad_definition_names_its_fault(changes, message):
    with pytest.raises(InputError, match=message):
        define_raga(**{"name": "Mine", "arohana": "S G3 P S", "avarohana": "S P G3 S"} | changes)


def test_a_piece_with_no_raga_takes_the_scale_of_its_notes():
    assert names(raga_of_notes([2, 4, 7, -3, 14]).svaras) == "S R2 G3 P D2"
    assert names(raga_of_notes([1, 2, 6, 7, 8, 11]).svaras) == "S R1 G1 M2 P D1 N3"
    assert raga_of_notes(range(12)).semitones == tuple(range(12))
    assert raga_of_notes([]).above(0) == 12


def test_a_mela_names_the_notes_of_a_piece_and_marks_the_others_foreign():
    raga = raga_of_notes([3, 4, 7, 8], mela=36)
    assert (raga.name, names(raga.svaras), raga.foreign) == ("Chalanata", "S R3 G3 P D1", (Svara.D1,))
