"""Writes a recording as skeletal notation: the svaras that were meant, with their durations."""

from synthesis.analysis.transcription.notate import Transcription, transcribe

__all__ = ["Transcription", "transcribe"]
