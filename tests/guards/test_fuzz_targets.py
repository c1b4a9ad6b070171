"""Keeps the fuzzer's targets working, without the fuzzer."""

import pytest

from fuzz.seeds import WORDS, seeds
from fuzz.targets import TARGETS


@pytest.mark.parametrize("target", TARGETS)
def test_a_reader_raises_only_input_errors_for_a_seed_with_odd_words_spliced_in(target):
    for number, word in enumerate(WORDS):
        seed = seeds(target)[number % len(seeds(target))]
        place = 37 * number % len(seed)
        TARGETS[target](seed[:place] + word.encode() + seed[place:])
