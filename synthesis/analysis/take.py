"""Reads a take: a recording, or a table of `time,hz` that some tracker has made from one."""

from pathlib import Path

from synthesis.analysis.audio import Audio, read_audio
from synthesis.analysis.pitch import track_pitch
from synthesis.analysis.pitch_table import is_table, read_pitch_table
from synthesis.analysis.track import PitchTrack


def load_take(path: Path | str) -> Audio | PitchTrack:
    """What the file holds, judged by its content and not its name."""
    path = Path(path)
    return read_pitch_table(path) if is_table(path) else read_audio(path)


def read_take(path: Path | str) -> PitchTrack:
    take = load_take(path)
    return track_pitch(take) if isinstance(take, Audio) else take
