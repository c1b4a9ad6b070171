"""Marks each note of a take against its score, and says what to work on."""

from synthesis.analysis.assessment.advice import Advice, advise
from synthesis.analysis.assessment.marks import Mark, Verdict, assess

__all__ = ["Advice", "Mark", "Verdict", "advise", "assess"]
