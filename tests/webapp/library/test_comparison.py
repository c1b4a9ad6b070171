from hypothesis import given
from hypothesis import strategies as st

from webapp.library.comparison import MOST_LINES, compare

short_texts = st.lists(st.text("SR ", min_size=1, max_size=6), max_size=5)


def test_only_the_changed_note_is_marked_and_distant_lines_are_skipped():
    lines = compare("S\n" * 9 + "G P D", "S\r\n" * 9 + "G P~ D").lines
    assert [line.kind for line in lines] == ["same", "same", "skipped", "same", "same", "removed", "added"]
    assert lines[-1].pieces == [("G ", False), ("P~", True), (" D", False)]


@given(short_texts, short_texts)
def test_both_texts_can_be_read_back_from_the_comparison(old, new):
    lines = compare("\n".join(old), "\n".join(new)).lines
    for text, other_side in ((old, "added"), (new, "removed")):
        shown = ["".join(words for words, _ in line.pieces) for line in lines if line.kind != other_side]
        assert shown == ([] if old == new else text)


def test_a_huge_difference_is_cut_short():
    comparison = compare("S\n" * 100_000, "R\n" * 100_000)
    assert (len(comparison.lines), comparison.cut_short) == (MOST_LINES, True)
