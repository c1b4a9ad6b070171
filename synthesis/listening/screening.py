"""Which listeners to leave out, and why."""

from collections.abc import Collection, Iterator, Sequence
from enum import StrEnum
from fractions import Fraction

from synthesis.listening.ratings import Method, Rating, Roles, grouped, mean_scores

# ITU-R BS.1534-3, section 4.1.2.
HIGH_SCORE = 90
MOST_LAPSES = Fraction(15, 100)
EXEMPT_ABOVE = Fraction(25, 100)

Finding = tuple[str, str]  # A listener, and what they did.


class Rule(StrEnum):
    HIDDEN_REFERENCE = "hidden-reference"
    MID_ANCHOR = "mid-anchor"
    THESIS = "thesis"

    @property
    def description(self) -> str:
        return {
            Rule.HIDDEN_REFERENCE: "Rated the hidden reference below 90 on more than 15% of items (BS.1534)",
            Rule.MID_ANCHOR: "Rated the mid anchor above 90 on more than 15% of items (BS.1534)",
            Rule.THESIS: "Did not rate the original best and the anchor worst (the thesis)",
        }[self]


def possible_rules(method: Method, roles: Roles) -> list[Rule]:
    possible = {
        Rule.HIDDEN_REFERENCE: method == Method.MUSHRA and roles.reference,
        Rule.MID_ANCHOR: method == Method.MUSHRA and roles.mid_anchor,
        Rule.THESIS: method != Method.AB and (roles.reference or roles.anchor),
    }
    return [rule for rule in Rule if possible[rule]]


def default_rules(method: Method, roles: Roles) -> list[Rule]:
    """What the method's standard prescribes: BS.1534's rules for MUSHRA, and none otherwise."""
    return [rule for rule in possible_rules(method, roles) if rule != Rule.THESIS]


def screen(ratings: Sequence[Rating], rules: Collection[Rule], roles: Roles) -> dict[str, str]:
    """The reasons for each listener who fails. Every rule sees every listener, so their order does not matter."""
    checks = {Rule.HIDDEN_REFERENCE: _hidden_reference, Rule.MID_ANCHOR: _mid_anchor, Rule.THESIS: _thesis}
    reasons: dict[str, list[str]] = {rating.listener: [] for rating in ratings}
    for rule in Rule:
        for listener, reason in checks[rule](ratings, roles) if rule in rules else ():
            reasons[listener].append(reason)
    return {listener: "; ".join(found) for listener, found in reasons.items() if found}


def _hidden_reference(ratings: Sequence[Rating], roles: Roles) -> Iterator[Finding]:
    for listener, own in grouped((r for r in ratings if r.condition == roles.reference), lambda r: r.listener).items():
        lapses = sum(rating.score < HIGH_SCORE for rating in own)
        if lapses > MOST_LAPSES * len(own):
            yield listener, f"rated the hidden reference below {HIGH_SCORE} on {lapses} of {len(own)} items"


def _mid_anchor(ratings: Sequence[Rating], roles: Roles) -> Iterator[Finding]:
    """An item whose anchor fools many listeners is nobody's lapse, but still counts among their items."""
    anchors = [rating for rating in ratings if rating.condition == roles.mid_anchor]
    exempt = {
        item
        for item, given in grouped(anchors, lambda r: r.item).items()
        if sum(rating.score > HIGH_SCORE for rating in given) > EXEMPT_ABOVE * len(given)
    }
    for listener, own in grouped(anchors, lambda r: r.listener).items():
        lapses = sum(rating.score > HIGH_SCORE and rating.item not in exempt for rating in own)
        if lapses > MOST_LAPSES * len(own):
            yield listener, f"rated the mid anchor above {HIGH_SCORE} on {lapses} of {len(own)} items"


def _thesis(ratings: Sequence[Rating], roles: Roles) -> Iterator[Finding]:
    """Sections 4.5 and 4.6.1, on a listener's means. A tie passes, unless everything is tied."""
    for (listener, question), own in grouped(ratings, lambda r: (r.listener, r.question)).items():
        means = mean_scores(own, lambda r: r.condition)
        best, worst = max(means, key=means.__getitem__), min(means, key=means.__getitem__)
        where = f" on “{question}”" if question else ""
        if len(means) > 1 and means[best] == means[worst]:
            yield listener, f"rated every condition alike{where}"
        if roles.reference in means and means[roles.reference] < means[best]:
            yield listener, f"rated {best} above the original{where}"
        if roles.anchor in means and means[roles.anchor] > means[worst]:
            yield listener, f"rated {worst} below the anchor{where}"
