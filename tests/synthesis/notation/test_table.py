import pytest

from synthesis.errors import InputError, LimitError
from synthesis.notation.table import read_table, write_table
from synthesis.theory.gamaka import Source
from synthesis.theory.tala import ADI
from tests.synthesis.notation.spelling import lengths, pitches

CLEAN = "note,duration,gamaka,raga\nG2,0.5,etra_jaru,Hamsadhvani\n-,1/3,,Hamsadhvani\nm1,2,plain,Hamsadhvani\n"


def test_a_table_is_printed_as_it_was_read():
    score = read_table(CLEAN)
    assert (pitches(score), lengths(score)) == ("G2 - m1", "1/2 1/3 2")
    assert write_table(score) == CLEAN


@pytest.mark.parametrize(
    "text",
    [
        "My song\n\nRAGA;Gamaka;Duration (beats);Note\nhamsadhwani;Ētra Jāru;0,5;G2\n;;;\n;;0,333333333;–\n;—;2;m1\n",
        "Note\tDuration\tGamaka Presence\tGamaka Type\tRāga\nG2\t½\tYES\tEtra Jaru\tHamsadhvani\n-\t1/3\nm1\t2\tNO\t\t",
        CLEAN.split("\n", 1)[1],
    ],
    ids=["spreadsheet", "thesis", "no header"],
)
def test_a_table_saved_another_way_gives_the_same_notes(text):
    assert read_table(text.encode("utf-16")) == read_table(CLEAN)


def test_the_thesis_spellings_of_gamakas_are_read():
    names = ["Kampitham", "Sphuritham", "Prathyāhatham", "Othukkal", "Irakka Jāru", "Orikkai"]
    score = read_table("note,duration,gamaka\n" + "".join(f"S2,1,{name}\n" for name in names))
    expected = ["kampitam", "sphuritam", "pratyahatam", "odukkal", "irakka_jaru", "orikkai"]
    assert [note.gamaka for note in score.notes] == expected


@pytest.mark.parametrize(("cell", "name"), [("", ""), ("15", "Mayamalavagaula")])
def test_without_a_ragas_name_the_scale_is_the_notes_used(cell, name):
    raga = read_table(f"note,duration,raga\nr2,1,{cell}\nP2,1,{cell}\n").notes[0].setting.raga
    assert (raga.semitones, raga.name) == ((0, 1, 7), name)


def test_each_row_has_its_raga_and_its_place_in_a_given_tala():
    score = read_table("note,duration,raga\nS2,7,Todi\nS2,2,Sri\nS2,1,\n", tala=ADI)
    assert [(n.setting.raga.name, n.cycle_beat) for n in score.notes] == [("Todi", 0), ("Sri", 7), ("Sri", 1)]


def test_predictions_stay_distinct_from_peoples_labels():
    text = "note,duration,gamaka,raga,probability,source\nS2,1,vali,Sri,,written\nS2,1,podi,Sri,0.750,model\n"
    text += "S2,1,sphuritam,Sri,,rule\n"
    assert [note.source for note in read_table(text).notes] == list(Source)
    assert write_table(read_table(text)) == text


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("X2,1,,", "unknown note 'X2'"),
        ("S9,1,,", "unknown note 'S9'"),
        *((f"S2,{value},,", "the duration must be") for value in ("0", "-1", "nan", "inf", "1e99", "1/0", "")),
        ("S2,02-Jan,,", "into the date"),
        ("S2,1,wobble,", "unknown gamaka"),
        ("S2,1,,Mohanm", "did you mean Mohanam"),
        ("S2,1,,73", "72"),
        ("S2,0,5,plain,Sri", "more cells than the header"),
        ('S2,1,,"Sri\nS2,1,,\nS2,1,,', "never closes"),
    ],
)
def test_a_bad_row_is_named(row, message):
    with pytest.raises(InputError, match=f"line 3: .*{message}"):
        read_table(f"note,duration,gamaka,raga\nS2,1,,\n{row}\n")


def test_the_limit_on_notes_is_a_setting(monkeypatch):
    monkeypatch.setenv("KUZHAL_MAX_NOTES", "2")
    with pytest.raises(LimitError, match="limit of 2 notes"):
        read_table(CLEAN)
