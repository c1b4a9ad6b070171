"""Finds each note of a score in a take, whatever the take's tempo, octave, pauses and omissions."""

from synthesis.analysis.alignment.align import Placement, align, score_scale
from synthesis.analysis.alignment.search import warm_up

__all__ = ["Placement", "align", "score_scale", "warm_up"]
