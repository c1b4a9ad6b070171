"""Writes a recording as skeletal notation: the svaras that were meant, with their durations."""

from synthesis.analysis.transcription.notate import Transcription, transcribe, warm_up

__all__ = ["Transcription", "transcribe", "warm_up"]
