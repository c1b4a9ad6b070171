import pytest

from synthesis.listening.ratings import Rating, Roles
from synthesis.listening.screening import Rule, screen

ROLES = Roles("ref", "low", "mid")


def rated(listener, condition, scores):
    return [Rating(listener, str(item), condition, score) for item, score in enumerate(scores)]


def test_exactly_fifteen_per_cent_of_lapses_and_exactly_ninety_both_pass():
    ratings = rated("edge", "ref", [89] * 3 + [90] * 17) + rated("over", "ref", [89] * 4 + [100] * 16)
    assert screen(ratings, [Rule.HIDDEN_REFERENCE], ROLES) == {
        "over": "rated the hidden reference below 90 on 4 of 20 items"
    }
    assert screen(ratings, [], ROLES) == {}


@pytest.mark.parametrize(("fooled", "dropped"), [(1, ["0"]), (2, ["0", "1"]), (3, [])])
def test_an_item_is_exempt_when_over_a_quarter_rate_its_mid_anchor_high(fooled, dropped):
    ratings = [r for n in range(8) for r in rated(str(n), "mid", [91 if n < fooled else 90, 50, 50])]
    assert list(screen(ratings, [Rule.MID_ANCHOR], ROLES)) == dropped


@pytest.mark.parametrize(
    ("scores", "reason"),
    [
        ((5, 3, 1), None),
        ((4, 4, 1), None),
        ((4, 5, 1), "rated flute above the original"),
        ((5, 1, 2), "rated flute below the anchor"),
        ((3, 3, 3), "rated every condition alike"),
    ],
)
def test_the_thesis_wants_the_original_best_and_the_anchor_worst(scores, reason):
    ratings = [Rating("p", "x", name, score) for name, score in zip(("ref", "flute", "low"), scores, strict=True)]
    assert screen(ratings, [Rule.THESIS], ROLES).get("p") == reason
