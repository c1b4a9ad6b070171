import subprocess
import sys
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from synthesis.gamaka.features import describe
from synthesis.gamaka.melody import melody_of, sounding
from synthesis.gamaka.predict import predict
from synthesis.gamaka.rules import SPACING_NOTES, place_by_rule
from synthesis.notation.kuzhal import read_kuzhal
from synthesis.notation.score import Score
from synthesis.notation.table import read_table
from synthesis.theory.gamaka import Gamaka, Source

PHRASE = "P M P , D N S' , | N D P M G , , R | G M P M G R S , | S N. S R G , M ,"


def piece(notes, raga="Sankarabharanam"):
    return read_kuzhal(f"raga: {raga}\nnotes per beat: 4\n{notes}")


def ruled(notes, learnt=()):
    melody = melody_of(piece(notes))
    return place_by_rule(melody, np.zeros(len(melody), dtype=bool), learnt)


def test_written_gamakas_and_rests_are_left_alone():
    score = piece("G{nokku} _ G{plain} G{plain} /P R")
    predicted = predict(score)
    assert predicted.notes[:5] == score.notes[:5]
    assert predicted.notes[5].source is Source.MODEL


def test_only_the_prediction_changes_in_a_note():
    score = piece(f"[pallavi]\n{PHRASE} -\n> la la")
    predicted = predict(score).notes
    assert tuple(replace(n, gamaka=None, source=None, probability=None, reason="") for n in predicted) == score.notes
    assert [note.span for note in predicted] == [note.span for note in score.notes]


def test_an_earlier_prediction_is_made_afresh():
    score = piece("S S R R G G M M")
    assert predict(predict(score), rules=False) == predict(score, rules=False) != predict(score)


@pytest.mark.parametrize("score", [Score(()), piece("_ _")])
def test_a_silent_piece_is_returned_as_it_is(score):
    assert predict(score) == score


@given(st.lists(st.sampled_from([*"SRGMPDN", "S'", "N.", "P ,", "S ; ;", "G ;", "_", "(R G)"]), min_size=1))
def test_every_choice_is_explained_and_musically_possible(words):
    before = None
    for note in predict(piece(" ".join(words))).notes:
        if note.svara:
            assert note.gamaka
            assert note.reason.endswith(".")
            assert note.probability is None if note.source is Source.RULE else 0 < note.probability <= 1
        if note.gamaka in (Gamaka.ETRA_JARU, Gamaka.IRAKKA_JARU):
            assert np.sign(note.semitone - before.semitone) == (1 if note.gamaka is Gamaka.ETRA_JARU else -1)
        if note.gamaka is Gamaka.KAMPITAM:
            assert note.svara.letter not in "SP" or note.duration_beats < 1
        before = note


def test_the_shipped_model_ornaments_some_notes_and_says_where_they_came_from():
    notes = predict(piece(PHRASE), rules=False).notes
    assert 0.1 < np.mean([note.gamaka is not Gamaka.PLAIN for note in notes]) < 0.6
    assert "Ma falling from Pa" in notes[1].reason
    assert "Dha rising from Pa" in notes[3].reason


def test_features_do_not_depend_on_how_long_a_beat_is():
    score = piece(PHRASE)
    slower = Score(tuple(replace(note, duration_beats=3 * note.duration_beats) for note in score.notes))
    np.testing.assert_allclose(describe(melody_of(slower)).values, describe(melody_of(score)).values, atol=1e-6)


def test_a_mela_number_predicts_as_the_raga_name_does():
    def chances(raga):
        rows = "".join(f"{note},1,{raga}\n" for note in ("S2", "R2", "G2", "P2", "D2", "P2", "G2", "R2"))
        return [note.probability for note in predict(read_table("note,duration,raga\n" + rows)).notes]

    assert chances("28") == chances("Mohanam") == chances("")


def test_each_raga_of_a_ragamalika_has_its_own_scale():
    melody = melody_of(piece("S R G P D\nraga: Hindolam\nS G M", raga="Mohanam"))
    assert np.flatnonzero(melody.scale[0]).tolist() == [0, 2, 4, 7, 9]
    assert np.flatnonzero(melody.scale[-1]).tolist() == [0, 3, 5, 8, 10]


def test_jantas_take_sphuritam_going_up_and_pratyahatam_coming_down():
    notes = sounding(predict(piece("S S R R G G R R S")))
    assert [(n.gamaka, n.source) for n in notes[1::2]] == [(Gamaka.SPHURITAM, Source.RULE)] * 3 + [
        (Gamaka.PRATYAHATAM, Source.RULE)
    ]


@pytest.mark.parametrize(
    ("notes", "expected"),
    [
        ("G G G G", {1: Gamaka.SPHURITAM, 3: Gamaka.SPHURITAM}),
        ("G - G _ G", {}),
        ("P M P", {1: Gamaka.NOKKU}),
        ("R G R", {1: Gamaka.ODUKKAL}),
        ("M P M", {}),
        ("M G R S ,", {2: Gamaka.ORIKKAI}),
        ("M G , , , R", {1: Gamaka.VALI}),
    ],
)
def test_rules_follow_the_shape_of_the_melody(notes, expected):
    assert ruled(notes) == expected


def test_graces_are_spaced_out():
    assert np.diff(sorted(ruled("P M " * 30))).min() > SPACING_NOTES


def test_a_learnt_gamaka_is_not_placed_by_rule():
    assert ruled("G G _ P M P", learnt=[Gamaka.SPHURITAM]) == {3: Gamaka.NOKKU}


def test_predicting_does_not_import_scikit_learn():
    program = (
        "import sys; from webapp.cli.predict import predict; from synthesis.notation.table import read_table;"
        "predict(read_table('note,duration\\nS2,1')); sys.exit('sklearn' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", program], check=False).returncode == 0
