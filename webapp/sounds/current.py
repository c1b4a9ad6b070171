"""The voices and concert shapes in force. An id names content that never changes, so it can go in a cache key."""

from synthesis.flute.voice import Voice
from synthesis.flute.voice_file import SHIPPED_VOICES, shipped_voice
from synthesis.gamaka.concert import Shapes, shipped_shapes

SHIPPED = "shipped"


def voice_choices() -> list[tuple[str, str]]:
    return [(name, name.capitalize()) for name in SHIPPED_VOICES]


def voice_id(name: str) -> str:
    """Raises InputError for a name that is not among the choices."""
    shipped_voice(name)
    return name


def load_voice(identity: str) -> Voice:
    return shipped_voice(identity)


def shapes_id() -> str:
    return SHIPPED


def load_shapes(identity: str) -> Shapes:
    return shipped_shapes()
