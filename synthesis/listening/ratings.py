"""A listening test's ratings, and the roles that its conditions play."""

import re
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass
from enum import StrEnum
from typing import TypeVar

K = TypeVar("K", bound=Hashable)


class Method(StrEnum):
    MOS = "mos"
    MUSHRA = "mushra"
    AB = "ab"

    @property
    def scale(self) -> tuple[int, int]:
        return {Method.MOS: (1, 5), Method.MUSHRA: (0, 100), Method.AB: (0, 1)}[self]


@dataclass(frozen=True, slots=True)
class Rating:
    """In an A/B test the score is 1 if `condition` was preferred, and 0 if `against` was."""

    listener: str
    item: str
    condition: str
    score: float
    question: str = ""
    against: str = ""
    expertise: str = ""
    time_ms: int | None = None
    comment: str = ""


@dataclass(frozen=True)
class Roles:
    """The conditions that screening looks at."""

    reference: str | None = None
    anchor: str | None = None
    mid_anchor: str | None = None


def roles_by_name(conditions: Iterable[str]) -> Roles:
    """The roles in a file. webMUSHRA calls its 3.5 and 7 kHz anchors anchor35 and anchor70."""
    named = {re.sub(r"[\W_]", "", condition.casefold()): condition for condition in conditions}

    def first(*names: str) -> str | None:
        return next((named[name] for name in names if name in named), None)

    return Roles(
        first("reference", "hiddenreference", "original"),
        first("anchor", "anchor35", "lowanchor"),
        first("anchor70", "midanchor"),
    )


def grouped(ratings: Iterable[Rating], key: Callable[[Rating], K]) -> dict[K, list[Rating]]:
    """In the order in which each key first appears."""
    groups = defaultdict(list)
    for rating in ratings:
        groups[key(rating)].append(rating)
    return dict(groups)


def mean_scores(ratings: Iterable[Rating], key: Callable[[Rating], K]) -> dict[K, float]:
    return {name: sum(r.score for r in group) / len(group) for name, group in grouped(ratings, key).items()}
