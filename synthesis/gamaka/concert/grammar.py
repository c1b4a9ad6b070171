"""Raga grammar: which svaras are held plain, and which swing between which pitches."""

import json
import tomllib
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from importlib.resources import files
from types import MappingProxyType
from typing import NamedTuple

from synthesis.errors import InputError, LimitError
from synthesis.limits import limits
from synthesis.theory.raga import Raga
from synthesis.theory.ragas import RagaTable, shipped_ragas
from synthesis.theory.svara import Svara

VERSION = 1
WIDEST_SWING = 4  # Semitones to either side.


class Swing(NamedTuple):
    """`svara` is played by resting on one pitch and reaching for another."""

    svara: Svara
    rest: Svara
    reach: Svara

    @property
    def offsets(self) -> tuple[int, int]:
        """Semitones from the svara to the nearest rest and reach."""
        rest, reach = ((end.semitone - self.svara.semitone + 6) % 12 - 6 for end in (self.rest, self.reach))
        return rest, reach


@dataclass(frozen=True)
class RagaGrammar:
    plain: tuple[Svara, ...] = ()
    swings: tuple[Swing, ...] = ()

    def __bool__(self) -> bool:
        return bool(self.plain or self.swings)

    def sentences(self) -> list[str]:
        """The rules in words, for a raga's page."""
        held = [f"{svara.name} is held plain." for svara in self.plain]
        return held + [f"{s.svara.name} swings from {s.rest.name} to {s.reach.name} and back." for s in self.swings]


Grammar = Mapping[str, RagaGrammar]  # By the raga's name.


@cache
def shipped_grammar() -> Grammar:
    return MappingProxyType(parse_grammar(files("synthesis").joinpath("data/grammar.toml").read_text("utf-8")))


def rules_for(raga: Raga, grammar: Grammar, *, learnt: bool) -> RagaGrammar:
    """The rules that are played. Recordings outrank the shipped rules, and a rule that was edited outranks both."""
    rules = grammar.get(raga.name, RagaGrammar())
    outranked = shipped_grammar().get(raga.name, RagaGrammar()) if learnt else RagaGrammar()
    own = {*raga.svaras, *raga.foreign}
    return RagaGrammar(
        tuple(svara for svara in rules.plain if svara in own and svara not in outranked.plain),
        tuple(swing for swing in rules.swings if own.issuperset(swing) and swing not in outranked.swings),
    )


def parse_grammar(text: str, *, ragas: RagaTable | None = None) -> dict[str, RagaGrammar]:
    """Read a table laid out as `data/grammar.toml`. `{**shipped_grammar(), **edits}` keeps the other ragas' rules."""
    if len(text) > limits().notation_bytes:
        raise LimitError(f"a grammar may be at most {limits().notation_bytes:,} characters")
    try:
        tables = tomllib.loads(text.removeprefix("\ufeff"))
    except (ValueError, RecursionError) as error:
        raise InputError(f"the grammar cannot be read: {error}") from error
    if tables.pop("version", VERSION) != VERSION:
        raise InputError(f"this Kuzhal reads version {VERSION} of the grammar")
    grammar: dict[str, RagaGrammar] = {}
    for name, table in tables.items():
        if not isinstance(table, dict):
            raise InputError(f"{name!r} must come under a raga's name, such as [Mohanam]")
        raga = (ragas or shipped_ragas()).find(name)
        if raga.name in grammar:
            raise InputError(f"{raga.name} is in the grammar twice")
        grammar[raga.name] = raga_grammar(raga, table)
    return grammar


def raga_grammar(raga: Raga, entries: Mapping[str, object]) -> RagaGrammar:
    """One raga's rules, from entries such as `{"G3": "plain", "R2": "R2 G3"}`."""
    plain, swings, seen = [], [], set()
    for name, rule in entries.items():
        svara, words = _svara(raga, name), str(rule).split()
        if svara in seen:
            raise InputError(f"{raga.name}: {svara.name} has two rules")
        seen.add(svara)
        if [word.lower() for word in words] == ["plain"]:
            plain.append(svara)
        elif len(words) == 2:
            swings.append(_checked(raga, Swing(svara, _svara(raga, words[0]), _svara(raga, words[1]))))
        else:
            raise InputError(f'{raga.name}: {svara.name} must be "plain", or two svaras to swing between')
    return RagaGrammar(tuple(plain), tuple(swings))


def write_grammar(grammar: Grammar) -> str:
    lines = [f"version = {VERSION}"]
    for name, rules in grammar.items():
        lines += ["", f"[{json.dumps(name, ensure_ascii=False)}]"]
        lines += [f'{svara.name} = "plain"' for svara in rules.plain]
        lines += [f'{swing.svara.name} = "{swing.rest.name} {swing.reach.name}"' for swing in rules.swings]
    return "\n".join(lines) + "\n"


def _svara(raga: Raga, name: str) -> Svara:
    own = {svara.name: svara for svara in raga.svaras + raga.foreign}
    if (svara := own.get(name.upper().rstrip("'."))) is None:
        raise InputError(f"{raga.name} has no {name[:20]!r}: its svaras are {' '.join(own)}")
    return svara


def _checked(raga: Raga, swing: Swing) -> Swing:
    low, high = sorted(swing.offsets)
    if not -WIDEST_SWING <= low <= 0 <= high <= WIDEST_SWING or low == high:
        raise InputError(
            f"{raga.name}: {swing.svara.name} must swing between two different pitches that take it in, "
            f"each within {WIDEST_SWING} semitones of it"
        )
    return swing
