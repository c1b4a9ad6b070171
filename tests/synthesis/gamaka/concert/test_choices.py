import pytest

from synthesis.gamaka.concert import alternatives
from synthesis.gamaka.predict import predict
from synthesis.notation.edit import set_gamaka
from synthesis.notation.kuzhal import read_kuzhal
from synthesis.theory.gamaka import Gamaka
from tests.synthesis.gamaka.concert.phrasing import offsets, phrases_of, played, score_of


@pytest.mark.parametrize("raga", ["Kalyani", "Todi"])
@pytest.mark.parametrize("tempo", [8, 60, 240])
def test_each_note_has_distinct_alternatives_that_play_as_offered_once_pinned(raga, tempo):
    text = f"raga: {raga}\ntempo: {tempo}\nS R G{{plain}} G M~ , P"
    phrase = phrases_of(predict(read_kuzhal(text)))[0]
    for position, timed in enumerate(phrase):
        offered = alternatives(phrase, position)
        assert len({choice.name for choice in offered}) == len(offered) == 3
        assert offered[-1].gamaka is Gamaka.PLAIN
        for choice in offered:
            pinned = predict(read_kuzhal(set_gamaka(text, timed.note.span, choice.gamaka, choice.path)))
            heard = played(pinned)[position][1]
            assert (heard.gamaka, heard.cents) == (choice.gamaka, choice.movement.cents)


def test_the_first_alternative_is_what_the_concert_style_plays():
    score = score_of("S R G , M P D")
    timed, movement = played(score)[2]
    first = alternatives(phrases_of(score)[0], 2)[0]
    assert first.gamaka is movement.gamaka
    assert offsets(timed, first.movement) == pytest.approx(offsets(timed, movement), abs=50)


def test_a_note_too_quick_for_any_gamaka_is_only_offered_plain():
    assert [choice.name for choice in alternatives(phrases_of(score_of("S (R G)", tempo=900))[0], 1)] == ["Plain"]
