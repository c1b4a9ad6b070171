"""What people write beside a line of svaras: how often to sing it, and the words to go back to."""

import re

_TIMES = r"(?:[x×*] ?[2-9]|[2-9] ?(?:[x×]|times)|twice|thrice|(?:two|three|four) times)"
_REPEAT = rf"(?:repeat(?: {_TIMES})?|{_TIMES})"
_REPEATS = re.compile(
    rf"[(\[] ?(?:{_REPEAT}|[2-9]) ?[)\]]"
    rf"|(?<![^\s|।॥\]])(?:- ?)?{_REPEAT}(?![^\s|।॥])"
    r"|(?<=[|।॥\]]) {0,8}-? ?[2-9](?=\s{0,80}$)"
    r"|(?<=\|):|:(?=\|)"
    r"|^ {0,8}\[(?=[^\]]{1,400}[|।॥])|(?<=[|।॥]) ?\]",  # Brackets round the lines that are repeated.
    re.IGNORECASE,
)
_CUE = re.compile(r"(?<=[|।॥])[ \t.-]{0,40}(\([^()|।॥]{1,60}\))[ \t.]{0,40}$")


def without_repeats(text: str) -> tuple[str, list[str]]:
    """The text with spaces in place of its repeat marks, and those marks."""
    return _REPEATS.sub(lambda mark: " " * len(mark[0]), text), [mark.strip(" -") for mark in _REPEATS.findall(text)]


def without_cue(text: str) -> tuple[str, str]:
    """The text up to the bracket after its last bar, and that bracket."""
    cue = _CUE.search(text)
    return (text[: cue.start()], cue[1]) if cue else (text, "")
