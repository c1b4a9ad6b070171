import unicodedata
from fractions import Fraction

import pytest

from synthesis.errors import InputError, LimitError
from synthesis.notation.kuzhal import parse_kuzhal, read_kuzhal
from synthesis.notation.score import Span
from synthesis.theory.gamaka import Gamaka, Source
from synthesis.theory.tuning import Tuning
from tests.synthesis.notation.spelling import lengths, messages, pitches

PIECE = """\
title: An exercise
raga: Mohanam
tala: Adi
tempo: 72
notes per beat: 2

[pallavi]
G~ , G , R , ; | S /G R S | (S R G R) S D. ||
> ni nnu - ko
"""


def mohanam(notes, headers=""):
    return read_kuzhal(f"raga: Mohanam\n{headers}\n{notes}")


def test_a_piece_gives_its_notes_headers_section_and_lyrics():
    score = read_kuzhal(PIECE)
    assert pitches(score) == "G2 G2 R2 S2 G2 R2 S2 S2 R2 G2 R2 S2 D1"
    assert lengths(score) == "1 1 2 1/2 1/2 1/2 1/2 1/4 1/4 1/4 1/4 1/2 1/2"
    assert [note.lyric for note in score.notes[:5]] == ["ni", "nnu", "", "ko", ""]
    first = score.notes[0]
    assert (score.title, first.section, first.setting.tempo_bpm, first.source) == (
        "An exercise",
        "pallavi",
        72,
        "written",
    )
    assert score.notes[4].span == Span(8, 20, 2)
    assert score.notes[3].cycle_beat == 4
    assert not score.problems


@pytest.mark.parametrize(
    ("notes", "expected_pitches", "expected_lengths"),
    [
        ("srgP", "S2 R2 G2 P2", "1 1 1 1"),
        ("S' D. Ṡ Ḍ S'' P..", "S3 D1 S3 D1 S4 P0", "1 1 1 1 1 1"),
        ("N3 M2. G2'", "N2 M1 g3", "1 1 1"),
        (", ; S _ , R", "- S2 - R2", "3 1 2 1"),
        ("(S (R G)) ,", "S2 R2 G2", "1/2 1/4 5/4"),
        ("S=1/3 R=0.37 ,=2 _=5", "S2 R2 -", "1/3 237/100 5"),
        ("S R # G is a comment", "S2 R2", "1 1"),
    ],
)
def test_signs_give_pitch_and_length(notes, expected_pitches, expected_lengths):
    score = mohanam(notes)
    assert (pitches(score), lengths(score)) == (expected_pitches, expected_lengths)


def test_gamakas_are_read_from_signs_and_names():
    score = mohanam(r"G~ /G \G G{Nokku} G{plain} G G{kampitam 0:-200 40:10}")
    names = ["kampitam", "etra_jaru", "irakka_jaru", "nokku", "plain", None, "kampitam"]
    assert [note.gamaka for note in score.notes] == names
    assert score.notes[-1].path == ((0, -200), (40, 10))
    assert [note.source for note in score.notes[4:6]] == [Source.WRITTEN, None]


def test_a_second_gamaka_on_a_note_is_warned_of():
    score = mohanam("/G~")
    assert score.notes[0].gamaka is Gamaka.KAMPITAM
    assert "not etra_jaru" in score.problems[0].message


def test_a_letter_with_two_forms_follows_the_direction_of_the_melody():
    assert pitches(read_kuzhal("raga: Bhairavi\nP D D N S' N D P D P")) == "P2 D2 D2 n2 S3 n2 d2 P2 d2 P2"


def test_phrase_ends_take_no_time_and_inferred_octaves_are_marked():
    score = mohanam("S R - G S'?")
    assert [note.ends_phrase for note in score.notes] == [False, True, False, False]
    assert [note.octave_inferred for note in score.notes] == [False, False, False, True]
    assert lengths(score) == "1 1 1 1"


def test_headers_recur():
    score = mohanam("G\nraga: Todi\nnadai: tisra\ntempo: 90\ntuning: equal\nG")
    assert (pitches(score), lengths(score), score.tuning) == ("G2 g2", "1 1/3", Tuning.EQUAL)
    assert [note.setting.tempo_bpm for note in score.notes] == [60, 90]


def test_kalai_and_eduppu_place_the_notes_and_add_no_silence():
    score = mohanam("S ,=5.5 | R ; , | G ; , || P", "kalai: 2\neduppu: 1.5\ntala: Adi")
    assert [note.cycle_beat for note in score.notes] == [Fraction(3, 2), 8, 12, 0]
    assert pitches(score) == "S2 R2 G2 P2"
    assert not score.problems


def test_one_slip_gives_one_warning():
    score = mohanam("S R G | P D | S R ||\nS R G P | P D | S R ||", "tala: Adi")
    assert messages(score.problems) == [
        "line 3, column 7: this bar comes after 3 beats, but the angas of Adi are 4 + 2 + 2"
    ]
    assert score.notes[7].cycle_beat == 0


def test_a_raga_can_be_defined_by_its_scale_or_left_to_the_variants():
    own = read_kuzhal("raga: My own\narohana: S R1 G3 P N3 S'\navarohana: S' N2 P G3 R1 S\nR N S' N P")
    assert (own.notes[0].setting.raga.name, pitches(own)) == ("My own", "r2 N2 S3 n2 P2")
    assert read_kuzhal("S R1 G3 P").notes[0].setting.raga.semitones == (0, 1, 4, 7)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("raga: Mohanam\nS R X G", "line 2, column 5: unexpected 'X'"),
        ("raga: Mohanam\nS R M", "line 2, column 5: Mohanam has no Ma"),
        ("raga: Mohanam\nS G4", "line 2, column 3: there is no svara 'G4'"),
        ("raga: Mohanam\nS (R G", "line 2, column 3: this bracket is never closed"),
        ("raga: Mohanam\nS R)", "line 2, column 4: this bracket closes nothing"),
        ("raga: Mohanam\nG{wobble}", "line 2, column 1: unknown gamaka 'wobble'"),
        ("raga: Mohanam\nG{vali 50:0 10:0}", "must rise"),
        ("raga: Mohanam\nS'''", "more than 2 octaves"),
        ("raga: Mohanam\nS=0", "above 0"),
        ("raga: Mohanm\nS R", "line 1, column 7: unknown raga 'Mohanm': did you mean Mohanam"),
        ("raga: Mohanam\ntmepo: 3\nS", "did you mean tempo"),
        ("raga: Mohanam\ntala: waltz\nS", "line 2, column 7: unknown tala"),
        *((f"raga: Mohanam\ntempo: {value}\nS", "tempo must be") for value in ("0", "-3", "nan", "inf", "1e99")),
        ("raga: Mohanam\nnotes per beat: 1.5\nS", "whole number"),
        ("S R G", "line 1, column 3: the raga is not given"),
        ("raga: Mohanam\n", "no notes"),
    ],
)
def test_errors_name_the_cause_and_the_place(text, message):
    with pytest.raises(InputError) as error:
        read_kuzhal(text)
    assert message in str(error.value)


def test_parsing_keeps_the_notes_around_an_error():
    score = parse_kuzhal("raga: Mohanam\nS R X G")
    assert (pitches(score), [problem.severity for problem in score.problems]) == ("S2 R2 G2", ["error"])


@pytest.mark.parametrize(
    ("notes", "limit"),
    [("S" * 50_001, "50,000 notes"), ("(" * 9 + "S" + ")" * 9, "limit of 8"), ("#" * 1_000_001, "1 MB")],
    ids=["notes", "brackets", "bytes"],
)
def test_limits_are_named(notes, limit):
    with pytest.raises(LimitError, match=limit):
        mohanam(notes)
    assert limit in parse_kuzhal(notes).problems[0].message


def test_word_processors_change_nothing():
    clean = "raga: Todi\nS' N - Ṇ R'\n"
    typed = "Sri Gananatha\r\n\r\nRĀGAM : Tōḍi\r\nS’\xa0N – Ṇ R′\r\n"
    score = read_kuzhal(unicodedata.normalize("NFD", typed))
    assert (score.notes, score.title) == (read_kuzhal(clean).notes, "Sri Gananatha")
