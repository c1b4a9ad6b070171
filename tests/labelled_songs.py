"""Made-up songs whose gamakas follow a known law, for testing what the predictor learns."""

from fractions import Fraction

import numpy as np

from synthesis.notation.score import Note, Score, Setting
from synthesis.theory.gamaka import Gamaka, Source
from synthesis.theory.ragas import shipped_ragas

RAGAS = ("Mohanam", "Kalyani", "Hamsadhwani", "Sankarabharanam")


def song(seed, law, notes=100):
    """`law` maps a svara's letter to the gamaka that it always takes. Other notes are written plain."""
    rng = np.random.default_rng(seed)
    setting = Setting(shipped_ragas().find(RAGAS[seed % len(RAGAS)]))
    svaras = [setting.raga.svaras[i] for i in rng.integers(len(setting.raga.svaras), size=notes)]
    lengths = [Fraction(int(length), 4) for length in rng.choice([1, 2], size=notes)]
    return Score(
        tuple(
            Note(svara, 0, length, setting, gamaka=law.get(svara.letter, Gamaka.PLAIN), source=Source.WRITTEN)
            for svara, length in zip(svaras, lengths, strict=True)
        ),
        title=f"Song {seed}",
    )


def blank(score):
    return Score(tuple(Note(n.svara, n.octave, n.duration_beats, n.setting) for n in score.notes))
