"""The shipped grammar with curators' edits laid over it."""

from collections.abc import Iterable, Mapping

from synthesis.gamaka.concert import Grammar, RagaGrammar, raga_grammar, shipped_grammar
from webapp.ragas.models import StoredRaga
from webapp.ragas.table import raga_table

# One raga's rules as they are stored, such as {"G3": "plain", "R2": "R2 G3"}.
Entries = dict[str, str]


def grammar_edits(names: Iterable[str]) -> dict[str, Entries]:
    """Of these ragas, the rules of those that a curator has changed."""
    edited = StoredRaga.objects.filter(name__in=names, grammar__isnull=False)
    return {raga.name: raga.grammar or {} for raga in edited.only("name", "grammar")}


def edited_grammar(edits: Mapping[str, Entries]) -> Grammar:
    ruled = {name: raga_grammar(raga_table().find(name), entries) for name, entries in edits.items()}
    return {**shipped_grammar(), **ruled}


def entries_of(rules: RagaGrammar) -> Entries:
    swings = {swing.svara.name: f"{swing.rest.name} {swing.reach.name}" for swing in rules.swings}
    return {svara.name: "plain" for svara in rules.plain} | swings
