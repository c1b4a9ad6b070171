"""How many labels by people the corpus has, by raga and gamaka."""

from collections import Counter, defaultdict
from dataclasses import dataclass

from synthesis.theory.gamaka import Gamaka
from webapp.curation.current import model_of, promoted
from webapp.curation.models import CorpusSong


@dataclass(frozen=True)
class RagaCoverage:
    raga: str
    songs: int
    counts: list[int | None]  # By Gamaka. None where there is no example and no song's source marks it.


@dataclass(frozen=True)
class GamakaCoverage:
    label: str
    examples: int
    ragas: int
    learnt: bool  # By the model in use.


def coverage() -> tuple[list[GamakaCoverage], list[RagaCoverage]]:
    songs: Counter[str] = Counter()
    counts: defaultdict[str, Counter[str]] = defaultdict(Counter)
    for raga, marks, found in CorpusSong.objects.values_list("raga", "marks", "gamaka_counts"):
        songs[raga] += 1
        counts[raga].update(dict.fromkeys([Gamaka.PLAIN, *marks], 0) | found)
    learnt = {Gamaka.PLAIN, *model_of(promoted()).gamakas}
    by_gamaka = [
        GamakaCoverage(g.label, sum(c[g] for c in counts.values()), sum(c[g] > 0 for c in counts.values()), g in learnt)
        for g in Gamaka
    ]
    return by_gamaka, [RagaCoverage(raga, songs[raga], [counts[raga].get(g) for g in Gamaka]) for raga in sorted(songs)]
