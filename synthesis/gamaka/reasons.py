"""Says why a note got its gamaka, in a student's words."""

from synthesis.theory.gamaka import Gamaka

_RULES = {
    Gamaka.SPHURITAM: "{svara} is repeated, so the second is struck from the svara below.",
    Gamaka.PRATYAHATAM: "{svara} is repeated on the way down, so the second is struck from the svara above.",
    Gamaka.NOKKU: "The melody dips to {svara} and turns back up, so {svara} is pressed from above.",
    Gamaka.ODUKKAL: "The melody reaches up to {svara} and comes straight back, so {svara} is pulled from {before}.",
    Gamaka.ORIKKAI: "{svara} comes near the end of a falling run, so it is flicked before the melody lands.",
    Gamaka.VALI: "{svara} is long and comes from the svara above, so there is time to curve through it.",
}


def rule_reason(gamaka: Gamaka, svara: str, before: str) -> str:
    return _RULES[gamaka].format(svara=svara, before=before)


def model_reason(gamaka: Gamaka, probability: float, svara: str, before: str, approach: int, units: float) -> str:
    """The note's context, and how often the model expects its choice there. `before` is empty after silence."""
    length = "long " if units >= 3 else "quick " if units < 1 else ""
    if not before:
        place = "that opens a phrase"
    elif approach == 0:
        place = "that repeats the note before"
    else:
        place = f"{'rising' if approach > 0 else 'falling'} from {before}"
    often = "usually" if probability >= 0.65 else "often" if probability >= 0.35 else "sometimes"
    verdict = f"is {often} left plain" if gamaka is Gamaka.PLAIN else f"{often} takes {gamaka.label.lower()}"
    return f"In phrases like this, a {length}{svara} {place} {verdict}."
