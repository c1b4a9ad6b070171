"""Reads and writes a pitch track as a `time,hz` table."""

from pathlib import Path

import numpy as np

from synthesis.analysis.track import PitchTrack, track_from_points


def looks_like_text(path: Path) -> bool:
    return path.suffix == ".csv"


def read_pitch_table(path: Path) -> PitchTrack:
    return track_from_points(*np.loadtxt(path, delimiter=",", skiprows=1, unpack=True))
