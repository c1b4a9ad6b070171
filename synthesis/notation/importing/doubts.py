"""Signs that people use in more than one way. The bars or the melody settle each, and the user is told."""

from collections import Counter
from collections.abc import Callable
from fractions import Fraction
from itertools import groupby
from statistics import fmean

from synthesis.notation.dialects.draft import HOLD, LONE_DOT, ONE_UNIT, PHRASE_END, Line, Mark, notes_lines, svaras_of
from synthesis.notation.importing.bars import bar_fit, has_bars, stretches
from synthesis.theory.tala import Tala

_CLEARLY_BETTER = 0.2
_GOOD_FIT = 0.75
_STEPS_SAVED = 6  # From Ma, lower Sa is ten steps away and upper Sa four.
_SMOOTH_STEPS = 4

Places = list[tuple[Line, Mark]]


def settle_doubts(lines: list[Line], tala: Tala | None) -> None:
    """`tala` is the one that the user chose, if any."""
    _read_lone_dots(lines, tala)
    _read_dashes(lines, tala)
    _read_long_vowels(lines, tala)
    _read_octave_dots(lines)


def _places(lines: list[Line], wanted: Callable[[Line, Mark], bool]) -> Places:
    return [(line, mark) for line in notes_lines(lines) for mark in line.marks if wanted(line, mark)]


def _read_lone_dots(lines: list[Line], tala: Tala | None) -> None:
    dots = _places(lines, lambda _, mark: mark.sign == LONE_DOT)
    if not _retime(lines, tala, dots, _hold, "a lone . is read as a hold, as the bars show"):
        for line in {id(line): line for line, _ in dots}.values():
            line.strays += [mark.sign for mark in line.marks if mark.sign == LONE_DOT]
            line.marks = [mark for mark in line.marks if mark.sign != LONE_DOT]


def _read_dashes(lines: list[Line], tala: Tala | None) -> None:
    dashes = _places(lines, lambda _, mark: mark.sign == PHRASE_END)
    lone = [
        (line, mark)
        for line, mark in dashes
        if mark.opens_group and line.text[mark.column + 1 : mark.column + 2].strip() in ("", "-", "|")
    ]
    if not _retime(lines, tala, lone, _hold, "a lone - is read as a hold, as the bars show") and len(lone) < len(
        dashes
    ):
        _retime(lines, tala, dashes, _hold, "- is read as a hold, as the bars show")


def _read_long_vowels(lines: list[Line], tala: Tala | None) -> None:
    """Many spell the name of Sa with a long vowel, as Hindi does, and some the names of all the svaras."""
    long = _places(lines, lambda _, mark: mark.long_vowel)
    sas = [(line, mark) for line, mark in long if mark.sign == "S"]
    if sas and not has_bars(stretches(notes_lines(lines))):
        if any("रे" in line.text for line, _ in sas) and len(sas) == sum(m.sign == "S" for m in svaras_of(lines)):
            for _, mark in sas:
                _shorten(mark)
            sas[0][0].readings.append("सा is read as one unit, as in Hindi")
    elif not _retime(lines, tala, sas, _shorten, "Sa with a long vowel is read as one unit, as the bars show"):
        _retime(lines, tala, long, _shorten, "a long vowel is read as one unit, as the bars show")


def _hold(mark: Mark) -> None:
    mark.sign, mark.units = HOLD, Fraction(ONE_UNIT, 2**mark.depth)


def _shorten(mark: Mark) -> None:
    mark.units /= 2


def _retime(lines: list[Line], tala: Tala | None, places: Places, change: Callable[[Mark], None], reading: str) -> bool:
    """Make a change, and keep it if the cycles then come out equal, or the bars then fit the tala."""
    if not places:
        return False
    written = [(mark.sign, mark.units) for _, mark in places]
    evenness, fit = _evenness(lines), bar_fit(lines, tala)
    if evenness > 1 - _CLEARLY_BETTER and fit > 1 - _CLEARLY_BETTER:
        return False
    for _, mark in places:
        change(mark)
    new_evenness, new_fit = _evenness(lines), bar_fit(lines, tala)
    more_even = new_evenness >= evenness + _CLEARLY_BETTER and new_fit >= fit
    if more_even or new_fit >= max(_GOOD_FIT, fit + _CLEARLY_BETTER):
        places[0][0].readings.append(reading)
        return True
    for (_, mark), (sign, units) in zip(places, written, strict=True):
        mark.sign, mark.units = sign, units
    return False


def _evenness(lines: list[Line]) -> float:
    lengths = Counter(stretch.units for stretch in stretches(notes_lines(lines)) if stretch.closing)
    return max(lengths.values()) / lengths.total() if lengths else 0.0


def _read_octave_dots(lines: list[Line]) -> None:
    """A keyboard has no dot above a letter, so some type a full stop for that too. `N S.` gives them away."""
    svaras = _places(lines, lambda _, mark: mark.is_svara)
    if any(mark.octave > 0 for _, mark in svaras):
        return
    groups = groupby(svaras, lambda place: place[1].octave == -1 and "." in place[0].text)
    runs = [(dotted, list(run)) for dotted, run in groups]
    choices = []  # Each dotted run, with its mean leap to its neighbours if it is low and if it is high.
    for index, (dotted, run) in enumerate(runs):
        if dotted and len(runs) > 1:
            edges = [(run[0], runs[index - 1][1][-1])] if index else []
            edges += [(run[-1], runs[index + 1][1][0])] if index + 1 < len(runs) else []
            leaps = [inside.degree - outside.degree for (_, inside), (_, outside) in edges]
            choices.append((run, fmean(map(abs, leaps)), fmean(abs(leap + 14) for leap in leaps)))
    telling = [run for run, low, high in choices if low - high >= _STEPS_SAVED and run[0][1].sign in "SRG"]
    # Where neither octave makes the melody smooth, the dot means something else, such as a short note.
    if telling and fmean(min(low, high) for _, low, high in choices) <= _SMOOTH_STEPS:
        for _, mark in (place for run, low, high in choices if high <= low for place in run):
            mark.octave = 1
        line, mark = telling[0][0]
        line.readings.append(f"the dot in {mark.sign}. is read as the upper octave where the melody is then smoother")
