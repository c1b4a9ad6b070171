"""An arohana or avarohana as text, such as "S R2 G3 P D2 S'"."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from itertools import pairwise

from synthesis.errors import InputError
from synthesis.theory.raga import Step
from synthesis.theory.svara import LETTERS, Svara

MAX_STEPS = 32  # The most winding scales in use have about 16.

_SIGNS = str.maketrans({"’": "'", "‘": "'", "′": "'", "\u0307": "'", "\u0323": ".", ",": " ", "-": " ", "–": " "})
_TOKEN = re.compile(r"(?P<letter>[SRGMPDN])(?:H?[AI])?(?P<before>['.]?)(?P<variant>\d?)(?P<after>['.]?)|\S")
_OCTAVES = {"": 0, "'": 1, ".": -1}


def format_scale(steps: Iterable[Step]) -> str:
    """The text that `define_raga` reads back as these steps."""
    return " ".join(map(str, steps))


def parse_scale(text: str, parent: Sequence[Svara] = (), *, ascending: bool) -> tuple[Step, ...]:
    """Read a scale. A bare letter takes its form from `parent`; with no octave mark at all, octaves are inferred."""
    place = "arohana" if ascending else "avarohana"
    steps = parse_steps(text, parent, place=place)
    if len({step.svara for step in steps}) < 2:
        raise InputError(f"the {place} needs at least two different svaras, written as in S R2 G3 P D2 S'")
    return steps if any(step.octave for step in steps) else _with_octaves(steps, ascending)


def parse_steps(text: str, parent: Sequence[Svara] = (), *, place: str) -> tuple[Step, ...]:
    """Read svaras in the octaves that they are written in. `place` names the text in messages."""
    steps: list[Step] = []
    for token in _TOKEN.finditer(unicodedata.normalize("NFKD", text).translate(_SIGNS).upper()):
        if not token["letter"]:
            raise InputError(f"{token[0]!r} in the {place} is not a svara: write svaras as in S R2 G3 P D2 S'")
        if len(steps) == MAX_STEPS:
            raise InputError(f"the {place} has more than {MAX_STEPS} svaras")
        svara = _svara(token["letter"], token["variant"], parent, place)
        steps.append(Step(svara, _OCTAVES[token["before"] or token["after"]]))
    return tuple(steps)


def _svara(letter: str, variant: str, parent: Sequence[Svara], place: str) -> Svara:
    if svara := Svara.__members__.get(letter + variant):
        return svara
    if parent and not variant:
        return parent[LETTERS.index(letter)]
    forms = " or ".join(svara.name for svara in Svara if svara.letter == letter)
    remedy = "" if variant else ", or give the parent mela"
    raise InputError(f"{letter}{variant} in the {place} must be {forms}{remedy}")


def _with_octaves(steps: Sequence[Step], ascending: bool) -> tuple[Step, ...]:
    """Follow the scale from its foot, changing octave where it would else leap a sixth or fall from Pa to Sa."""
    rising = [step.svara for step in (steps if ascending else reversed(steps))]
    octaves = [0]
    for position, (before, after) in enumerate(pairwise(rising), start=2):
        leap = LETTERS.index(after.letter) - LETTERS.index(before.letter)
        reaches_sa = after is Svara.S and (before is Svara.P or (position == len(rising) and before.letter in "GM"))
        octaves.append(octaves[-1] + (leap <= -5 or reaches_sa) - (leap >= 5))
    # A scale may start below Sa, but its first Ri, Ga or Ma is in the middle octave.
    middle = next((octave for svara, octave in zip(rising, octaves, strict=True) if svara.letter in "RGM"), 0)
    placed = [Step(svara, octave - middle) for svara, octave in zip(rising, octaves, strict=True)]
    return tuple(placed if ascending else reversed(placed))
