"""Names the gamaka that a note's knots draw, and says in words what it does."""

from collections.abc import Sequence
from typing import NamedTuple

from synthesis.theory.gamaka import Gamaka

OFF_CENTS = 45.0  # Nearer than this, a pitch is heard as the svara itself.
LEAST_TURN = 0.3  # Of the note's whole range. A smaller turn does not change what the gamaka is.
EARLY, LATE = 0.36, 0.6  # Shares of the note.

_WORDS = {
    Gamaka.PLAIN: "{svara} is held steady",
    Gamaka.KAMPITAM: "{svara} swings towards {sides}",
    Gamaka.SPHURITAM: "The repeated {svara} is set apart by a dip towards {below}",
    Gamaka.PRATYAHATAM: "The repeated {svara} is set apart by a flick towards {above}",
    Gamaka.NOKKU: "{svara} is pressed down from the side of {above}",
    Gamaka.ODUKKAL: "{svara} is pushed up from the side of {below}",
    Gamaka.ORIKKAI: "{svara} ends with a flick towards {sides}",
    Gamaka.ETRA_JARU: "{svara} is played as an upward slide",
    Gamaka.IRAKKA_JARU: "{svara} is played as a downward slide",
    Gamaka.VALI: "{svara} bends in one curve towards {sides}",
}


class Turn(NamedTuple):
    share: float  # Of the note.
    cents: float  # From the svara.

    @property
    def side(self) -> int:
        return (self.cents > OFF_CENTS) - (self.cents < -OFF_CENTS)


def name_shape(offsets_cents: Sequence[float], approach: int | None) -> Gamaka:
    """`offsets_cents` are evenly spaced. `approach` is the semitones up to the note before, if there is one."""
    low, high = min(offsets_cents), max(offsets_cents)
    if low >= -OFF_CENTS and high <= OFF_CENTS:
        return Gamaka.PLAIN
    places = _turns(offsets_cents, min(max(OFF_CENTS, LEAST_TURN * (high - low)), high - low))
    if len(places) > 3:
        return Gamaka.KAMPITAM
    turns = [Turn((place + 0.5) / len(offsets_cents), offsets_cents[place]) for place in places]
    if len(turns) == 3:
        return _one_turn(turns[0], turns[1], turns[2], approach)
    return _one_stroke(turns[0], turns[-1], approach)


def describe_shape(gamaka: Gamaka, svara: str, below: str, above: str) -> str:
    """`below` and `above` name the svaras that the movement heads for, and are empty where it does not go."""
    return _WORDS[gamaka].format(
        svara=svara, below=below, above=above, sides=" and ".join(filter(None, (below, above)))
    )


def _turns(offsets: Sequence[float], least_cents: float) -> list[int]:
    """Where the line sets out, each place where it turns back by at least `least_cents`, and where it arrives."""
    places: list[int] = []
    low = high = direction = 0
    for place, cents in enumerate(offsets):
        if cents < offsets[low] or (cents == offsets[low] and not direction):
            low = place
        if cents > offsets[high] or (cents == offsets[high] and not direction):
            high = place
        if direction <= 0 and cents - offsets[low] >= least_cents:
            places.append(low)
            direction, high = 1, place
        elif direction >= 0 and offsets[high] - cents >= least_cents:
            places.append(high)
            direction, low = -1, place
        if len(places) == 3:  # It swings, whatever follows.
            break
    return [*places, high if direction > 0 else low]


def _one_stroke(start: Turn, end: Turn, approach: int | None) -> Gamaka:
    if end.side and not start.side and end.share > LATE:
        return Gamaka.ORIKKAI
    if start.side and not end.side and start.side * (approach or 0) <= 0:
        return _from_side(start.side, approach)
    return Gamaka.ETRA_JARU if end.cents > start.cents else Gamaka.IRAKKA_JARU


def _one_turn(start: Turn, peak: Turn, end: Turn, approach: int | None) -> Gamaka:
    if not peak.side or (start.side and start.side == end.side):
        return Gamaka.KAMPITAM
    if start.side == -peak.side:
        return Gamaka.VALI
    if peak.share > LATE:
        return Gamaka.ORIKKAI
    if end.side:
        return Gamaka.VALI
    return _from_side(peak.side, approach) if peak.share < EARLY or approach == 0 else Gamaka.KAMPITAM


def _from_side(side: int, approach: int | None) -> Gamaka:
    if approach == 0:
        return Gamaka.PRATYAHATAM if side > 0 else Gamaka.SPHURITAM
    return Gamaka.NOKKU if side > 0 else Gamaka.ODUKKAL
