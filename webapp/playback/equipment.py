"""What a piece is played with. A job's params name each part, so the cache never mixes two versions of one."""

import hashlib
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

import synthesis
from synthesis.flute.voice import Voice
from synthesis.flute.voice_file import SHIPPED_VOICES, shipped_voice
from synthesis.notation.score import Score


@dataclass(frozen=True)
class Equipment:
    voice: Voice


def voice_choices() -> list[tuple[str, str]]:
    return [(name, name.capitalize()) for name in SHIPPED_VOICES]


def name_equipment(score: Score, voice: str) -> dict[str, Any]:
    """Everything beside the notation and the player's settings that decides the sound."""
    shipped_voice(voice)
    ragas = {note.setting.raga for note in score.notes}
    return {"engine": engine_digest(), "ragas": sorted(map(repr, ragas)), "voice": voice}


def load_equipment(names: dict[str, Any]) -> Equipment:
    return Equipment(shipped_voice(names["voice"]))


@cache
def engine_digest() -> str:
    """Changes with the code and the fitted parameters, so that an upgrade never plays an old render."""
    digest = hashlib.sha256()
    for folder in (Path(synthesis.__file__).parent, Path(__file__).parent):
        for path in sorted(folder.rglob("*")):
            if path.is_file() and "__pycache__" not in path.parts:
                digest.update(path.read_bytes())
    return digest.hexdigest()[:16]
