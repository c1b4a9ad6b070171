from itertools import product

import numpy as np
import pytest
from scipy import stats

from synthesis.listening.preferences import Duel, bradley_terry, pair_agreement
from synthesis.listening.ratings import Rating
from synthesis.listening.report import analyse, analyse_by_expertise
from synthesis.listening.statistics import holm, krippendorff_alpha, paired_test


@pytest.mark.parametrize(("count", "decimals"), [(5, 6), (9, 0), (30, 6), (80, 6), (80, 0)])
def test_paired_tests_agree_with_scipy(count, decimals):
    differences = np.random.default_rng(count).normal(0.5, 2, count).round(decimals)
    ours, by_t, by_ranks = paired_test(differences), stats.ttest_1samp(differences, 0), stats.wilcoxon(differences)
    assert (ours.t, ours.p_t) == pytest.approx((by_t.statistic, by_t.pvalue))
    assert ours.difference + ours.ci95 == pytest.approx(by_t.confidence_interval().high)
    assert (ours.w, ours.p_wilcoxon) == pytest.approx((by_ranks.statistic, by_ranks.pvalue))


def test_effect_sizes_by_hand():
    test = paired_test(np.array([1.0, 2, -3, 4]))
    assert test.cohen_dz == pytest.approx(1 / np.sqrt(26 / 3))
    assert test.rank_biserial == pytest.approx((7 - 3) / 10)


def test_differences_that_do_not_vary_give_a_statement_and_no_t():
    assert paired_test(np.array([0.1 + 0.2, 0.3, 0.3])).t is None
    assert paired_test(np.ones(6)).p_wilcoxon == 2 / 64
    assert "alike" in paired_test(np.zeros(5)).note
    assert "Too few" in paired_test(np.array([1.0, 2])).note


def test_holm_steps_down_and_skips_tests_that_were_not_made():
    assert holm([0.01, None, 0.04, 0.03, 0.005]) == pytest.approx([0.03, None, 0.06, 0.06, 0.02])


def test_alpha_is_one_minus_observed_over_expected_disagreement():
    units = [[1, 1, 2], [3, 4], [5, 4, 5, 5], [2]]
    pooled = [score for unit in units[:3] for score in unit]
    observed = sum((a - b) ** 2 / (len(unit) - 1) for unit in units[:3] for a, b in product(unit, unit)) / 9
    expected = sum((a - b) ** 2 for a, b in product(pooled, pooled)) / (9 * 8)
    assert krippendorff_alpha(units) == pytest.approx(1 - observed / expected)
    assert krippendorff_alpha([[3, 3], [3, 3]]) is None


def test_agreement_counts_pairs_of_listeners_with_one_verdict():
    assert pair_agreement([[1, 1, 0.5, 0], [1, 1], [0]]) == pytest.approx((1 / 6 + 1) / 2)


def duels(wins, losses):
    return [Duel("", "", 1.0)] * wins + [Duel("", "", 0.0)] * losses


def test_bradley_terry_recovers_the_odds():
    fought = {("a", "b"): duels(2000, 1000), ("b", "c"): duels(3000, 1000), ("a", "c"): duels(6000, 1000)}
    scores = bradley_terry(fought, "abc")
    assert np.exp([scores["a"] - scores["b"], scores["b"] - scores["c"]]) == pytest.approx([2, 3], rel=0.01)
    assert sum(scores.values()) == pytest.approx(0, abs=1e-9)


def test_bradley_terry_is_finite_for_the_unbeaten_and_silent_on_islands():
    assert bradley_terry({("a", "b"): duels(4, 0)}, "ab")["a"] == pytest.approx(np.log(9) / 2)
    assert bradley_terry({("a", "b"): duels(4, 1), ("c", "d"): duels(1, 1)}, "abcd") == {}


def test_comparisons_pair_each_listeners_means_however_many_items_they_rated():
    scores = {"p": ([5, 3], [2]), "q": ([4], [4, 2]), "r": ([5, 5, 5], [1]), "s": ([1], [])}
    ratings = [
        Rating(listener, str(item), condition, score, expertise="expert" if listener == "p" else "other")
        for listener, both in scores.items()
        for condition, own in zip("ab", both, strict=True)
        for item, score in enumerate(own)
    ]
    [comparison] = analyse(ratings).comparisons
    assert comparison.listeners == 3
    assert comparison.test.p_t == pytest.approx(stats.ttest_rel([4, 4, 5], [2, 3, 1]).pvalue)
    assert comparison.preference == pytest.approx(2.5 / 3)
    assert analyse_by_expertise(ratings)["expert"].conditions["a"].mean == 4


def test_a_choice_counts_the_same_whichever_side_it_was_played_on():
    ratings = [Rating(name, "x", "a", 1, against="b") for name in "pq"]
    ratings += [Rating("r", "x", "b", 0, against="a"), Rating("s", "x", "b", 1, against="a")]
    report = analyse(ratings)
    assert [report.conditions[name].mean for name in "ab"] == [0.75, 0.25]
    assert (report.comparisons[0].preference, report.comparisons[0].test.difference) == (0.75, 0.5)
