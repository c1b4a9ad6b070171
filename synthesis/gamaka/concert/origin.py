"""Where a raga's gamakas come from."""

from enum import StrEnum

from synthesis.gamaka.concert.grammar import Grammar, rules_for, shipped_grammar
from synthesis.gamaka.concert.shapes import Shapes, shipped_shapes
from synthesis.theory.raga import Raga


class Provenance(StrEnum):
    LEARNT = "learnt"
    RULES = "rules"
    TRANSFERRED = "transferred"

    @property
    def description(self) -> str:
        return _DESCRIPTIONS[self]


_DESCRIPTIONS = {
    Provenance.LEARNT: "Its gamakas were learnt from recordings of singers.",
    Provenance.RULES: "Its gamakas are written as rules, joined by shapes transferred from recordings of other ragas.",
    Provenance.TRANSFERRED: "Its gamakas are transferred from recordings of other ragas, so check them with a teacher.",
}


def provenance(raga: Raga, *, shapes: Shapes | None = None, grammar: Grammar | None = None) -> Provenance:
    if (shapes or shipped_shapes()).knows(raga):
        return Provenance.LEARNT
    rules = rules_for(raga, shipped_grammar() if grammar is None else grammar, learnt=False)
    return Provenance.RULES if rules else Provenance.TRANSFERRED
