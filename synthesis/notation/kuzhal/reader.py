"""Reads Kuzhal notation. It runs on every keystroke, so it makes one pass and builds each Note once."""

import re
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import lru_cache

from synthesis.errors import InputError, LimitError
from synthesis.limits import limits
from synthesis.notation.kuzhal.bars import Cycle, Ticks, beats_to_ticks, ticks_to_beats
from synthesis.notation.kuzhal.headers import HEADER, MOST_PROBLEMS, STAND_IN, Headers, find_title
from synthesis.notation.kuzhal.lyrics import read_syllables
from synthesis.notation.kuzhal.signs import LENGTH, NOTE, Written, directions, form_in, forms_of, read_note
from synthesis.notation.score import Note, Problem, Score, Setting, Span
from synthesis.notation.text import LINE_BREAK, check_size, quoted, too_many_notes
from synthesis.notation.values import read_length
from synthesis.theory.gamaka import Source
from synthesis.theory.raga import Raga
from synthesis.theory.ragas import RagaTable, raga_of_notes, shipped_ragas
from synthesis.theory.svara import LETTERS, SYLLABLES, Svara
from synthesis.theory.tala import Tala

_TOKEN = re.compile(
    rf"(?P<note>{NOTE})|(?P<timed>[,_]{LENGTH})|(?P<hold>[,;](?:\s*[,;](?!=))*)|(?P<rest>_)"
    r"|(?P<double_bar>\|\||[॥‖]|।।)|(?P<bar>[|।])|(?P<open>\()|(?P<close>\))|(?P<phrase>[-‐‑–—−])"
    r"|(?P<section>\[[^\[\]]*\])|(?P<comment>#.*)"
    r"|(?P<stray>[^\W\d_]+|\{[^{}]*\}|[^\s\ufeff\u200b-\u200f\u2060\xad])"
)
_ADVICE = {
    **dict.fromkeys("/\\", "a slide goes just before its svara, as in /G"),
    **dict.fromkeys("~'’.?=0123456789", "this sign goes just after its svara, with no space"),
    **dict.fromkeys("{}", "a gamaka goes in closed braces just after its svara, as in G{nokku}"),
    **dict.fromkeys("[]", "a section's name goes in closed brackets, as in [pallavi]"),
}


@dataclass(slots=True)
class _Draft:
    written: Written | None
    ticks: Ticks
    place: Ticks
    setting: Setting
    span: Span
    section: str | None
    lyric: str = ""
    ends_phrase: bool = False


class _Reader:
    def __init__(self, ragas: RagaTable | None, raga: Raga | None, tala: Tala | None) -> None:
        self.limits = limits()
        self.problems: list[Problem] = []
        self.headers = Headers(shipped_ragas() if ragas is None else ragas, self.problems, raga, tala)
        self.setting = self.headers.settle()
        self.cycle = Cycle(tala)
        self.drafts: list[_Draft] = []
        self.unsung: list[_Draft] = []  # The svaras that a lyric line would go under.
        self.brackets: list[tuple[int, int]] = []
        self.section: str | None = None
        self.unit = self._unit()
        self.line = 0

    def read(self, text: str) -> Score:
        check_size(text)
        lines = LINE_BREAK.split(text)
        heading, first = find_title(lines)
        for self.line, line in enumerate(lines[first:], first + 1):
            if len(self.problems) > MOST_PROBLEMS and self._give_up():
                break
            self._read_line(line)
        self._settle()
        self.problems += [Problem("error", "this bracket is never closed", *place) for place in self.brackets]
        notes = self._notes()
        problems = sorted(self.problems, key=lambda problem: (problem.line or 0, problem.column or 0))
        title, composer, form = (self.headers.descriptions.get(name, "") for name in ("title", "composer", "form"))
        return Score(notes, title or heading, composer, form, self.headers.tuning, tuple(problems))

    def _give_up(self) -> bool:
        """Past so many problems, further warnings are left out and an error ends the reading."""
        errors = [problem for problem in self.problems[MOST_PROBLEMS:] if problem.severity == "error"]
        self.problems[MOST_PROBLEMS:] = errors[:1]
        return bool(errors)

    def _read_line(self, line: str) -> None:
        text = line.lstrip().lstrip("\ufeff")
        if not text or text[0] == "#":
            return
        if text[0] == ">":
            self._read_lyrics(text[1:], len(line) - len(text) + 1)
        elif ":" in line and (header := HEADER.match(line)):
            self.headers.add(header[1], line[header.end() :], self.line, header.end() + 1)
        else:
            self._read_notes(line)

    def _read_notes(self, line: str) -> None:
        first = len(self.drafts)
        stray_end = -1
        for token in _TOKEN.finditer(line):
            kind, column = token.lastgroup, token.start() + 1
            if self.headers.pending and kind not in ("section", "comment"):
                self._settle()
            try:
                if kind == "note":
                    self._read_note(token[0], column)
                elif kind == "stray":
                    follows, stray_end = token.start() == stray_end, token.end()
                    if not follows:
                        advice = _ADVICE.get(token[0][0], "svaras are S R G M P D N, and lyrics go on a line after >")
                        raise InputError(f"unexpected {quoted(token[0])}: {advice}")
                else:
                    self._read_sign(kind, token[0], column)
            except LimitError:
                raise
            except InputError as error:
                self.problems.append(Problem("error", error.message, self.line, column))
                if len(self.problems) > MOST_PROBLEMS:
                    break
        if len(self.drafts) > first:
            self.unsung = [draft for draft in self.drafts[first:] if draft.written]

    def _read_note(self, token: str, column: int) -> None:
        written = read_note(token)
        if written.overruled:
            self._warn(f"a note takes one gamaka: {written.gamaka} is played, and not {written.overruled}", column)
        self._add(written, self.unit * written.units if written.units else self.unit, column, len(token))

    def _read_sign(self, kind: str | None, token: str, column: int) -> None:
        match kind:
            case "hold" | "rest" | "timed":
                self._read_time(token, column)
            case "bar":
                self._warn(self.cycle.bar(), column)
            case "double_bar":
                self._warn(self.cycle.double_bar(), column)
            case "open" | "close":
                self._read_bracket(token, column)
            case "phrase" if self.drafts:
                self.drafts[-1].ends_phrase = True
            case "section":
                self.section = " ".join(token[1:-1].split()) or None

    def _read_time(self, token: str, column: int) -> None:
        units = read_length(token[2:], "the length after =") if "=" in token else None
        ticks = self.unit * (units or token.count(",") + 2 * token.count(";") or 1)
        if token[0] == "_" or not self.drafts:
            self._add(None, ticks, column, 1)
        else:
            self.drafts[-1].ticks += ticks
            self.cycle.elapsed += ticks

    def _read_bracket(self, token: str, column: int) -> None:
        if token == "(":
            if len(self.brackets) == self.limits.nesting:
                raise LimitError(
                    f"brackets are nested deeper than the limit of {self.limits.nesting}", self.line, column
                )
            self.brackets.append((self.line, column))
        elif self.brackets:
            self.brackets.pop()
        else:
            raise InputError("this bracket closes nothing")
        self.unit = self._unit()

    def _read_lyrics(self, text: str, column: int) -> None:
        syllables, count = read_syllables(text), len(self.unsung)
        if any(syllables[count:]):
            if count:
                self._warn(f"there are {len(syllables)} syllables for the {count} svaras above", column)
                syllables[count - 1] = " ".join(filter(None, syllables[count - 1 :]))
            else:
                self._warn("these lyrics have no line of svaras above them", column)
        for draft, syllable in zip(self.unsung, syllables, strict=False):
            draft.lyric = syllable
        self.unsung = []

    def _add(self, written: Written | None, ticks: Ticks, column: int, length: int) -> None:
        if len(self.drafts) == self.limits.notes:
            raise too_many_notes(self.line)
        span = Span(self.line, column, length)
        self.drafts.append(_Draft(written, ticks, self.cycle.place, self.setting, span, self.section))
        self.cycle.elapsed += ticks
        self.section = None

    def _warn(self, message: str | None, column: int) -> None:
        if message and len(self.problems) < MOST_PROBLEMS:
            self.problems.append(Problem("warning", message, self.line, column))

    def _unit(self) -> Ticks:
        return _unit_ticks(self.setting.notes_per_beat << len(self.brackets))

    def _settle(self) -> None:
        setting = self.headers.settle()
        eduppu = self.headers.eduppu_beats
        if eduppu is not None or setting.tala != self.setting.tala:
            self.cycle = Cycle(setting.tala, eduppu or Fraction(0))
        if setting != self.setting:
            self.setting = setting
        self.unit = self._unit()

    def _notes(self) -> tuple[Note, ...]:
        rising = iter(directions([draft.written.degree for draft in self.drafts if draft.written]))
        pitches = _Pitches(self.problems, self.headers.names_raga)
        notes = []
        for draft in self.drafts:
            written = draft.written or _REST
            notes.append(
                Note(
                    pitches.svara(written, draft, next(rising)) if draft.written else None,
                    written.octave,
                    ticks_to_beats(draft.ticks),
                    draft.setting,
                    ticks_to_beats(draft.place),
                    written.gamaka,
                    written.path,
                    Source.WRITTEN if written.gamaka else None,
                    lyric=draft.lyric,
                    section=draft.section,
                    ends_phrase=draft.ends_phrase,
                    octave_inferred=written.inferred,
                    span=draft.span,
                )
            )
        return tuple(notes if self.headers.names_raga or pitches.guessed else _in_their_own_scale(notes))


_REST = Written("")


@lru_cache(maxsize=256)
def _unit_ticks(units_per_beat: int) -> Ticks:
    return beats_to_ticks(Fraction(1, units_per_beat))


class _Pitches:
    """Gives each letter its form in the raga, and reports those that have none."""

    def __init__(self, problems: list[Problem], names_raga: bool) -> None:
        self.problems, self.names_raga = problems, names_raga
        self.guessed = False
        self.raga: Raga | None = None
        self.forms: dict[tuple[str, bool], Svara | None] = {}

    def svara(self, written: Written, draft: _Draft, ascending: bool) -> Svara | None:
        if written.variant:
            return written.variant
        raga, letter = draft.setting.raga, written.letter
        if raga is not self.raga:
            self.raga = raga
            self.forms = {(c, up): form_in(raga, c, ascending=up) for c in LETTERS for up in (False, True)}
        svara = self.forms[letter, ascending]
        if svara is None:
            self._report(f"{raga.name} has no {SYLLABLES[letter]}: to play one anyway, write {forms_of(letter)}", draft)
            return STAND_IN.svara_for(letter, ascending=ascending)
        if raga is STAND_IN and letter not in "SP" and not self.guessed:
            self.guessed = True
            if not self.names_raga:
                self._report("the raga is not given: add a line such as 'raga: Mohanam' above the notes", draft)
        return svara

    def _report(self, message: str, draft: _Draft) -> None:
        if len(self.problems) <= MOST_PROBLEMS:
            self.problems.append(Problem("error", message, draft.span.line, draft.span.column))


def _in_their_own_scale(notes: list[Note]) -> list[Note]:
    """A piece that spells out every variant needs no raga."""
    raga = raga_of_notes({note.svara.semitone for note in notes if note.svara} or {0})
    settings = {id(note.setting): replace(note.setting, raga=raga) for note in notes}
    return [replace(note, setting=settings[id(note.setting)]) for note in notes]


def parse_kuzhal(
    text: str, *, ragas: RagaTable | None = None, raga: Raga | None = None, tala: Tala | None = None
) -> Score:
    """Read as much as can be read; errors are in `problems`. `raga` and `tala` overrule the headers."""
    try:
        return read_leniently(text, ragas=ragas, raga=raga, tala=tala)
    except LimitError as error:
        return Score((), problems=(Problem("error", error.message, error.line, error.column),))


def read_kuzhal(
    text: str, *, ragas: RagaTable | None = None, raga: Raga | None = None, tala: Tala | None = None
) -> Score:
    """Read a piece, raising its first error."""
    return checked(read_leniently(text, ragas=ragas, raga=raga, tala=tala))


def read_leniently(text: str, *, ragas: RagaTable | None, raga: Raga | None, tala: Tala | None) -> Score:
    """Raise only at a limit."""
    return _Reader(ragas, raga, tala).read(text)


def checked(score: Score) -> Score:
    """The score, if it has notes and no errors."""
    for problem in score.problems:
        if problem.severity == "error":
            raise InputError(problem.message, problem.line, problem.column)
    if not score.notes:
        raise InputError("there are no notes to read")
    return score
