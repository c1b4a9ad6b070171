import numpy as np

from synthesis.notation.dialects.draft import Kind, Line, Mark
from synthesis.notation.importing.octaves import infer_octaves, shipped_costs
from synthesis.notation.kuzhal import read_kuzhal
from synthesis.theory.svara import LETTERS
from synthesis.training.octaves import cheapest_degrees, fit_costs, melody_of, share_recovered


def melody(svaras):
    return melody_of(read_kuzhal(f"raga: Kalyani\n{svaras}"))


def test_the_fit_learns_where_its_melodies_lie():
    low, high = melody("S N. S R R " * 4), melody("S' N S' R' R' " * 4)
    assert share_recovered([low], fit_costs([low])) == 1
    assert share_recovered([low], fit_costs([high])) == 0


def test_the_compiled_search_agrees_with_the_importers():
    letters, costs = np.random.default_rng(0).integers(7, size=60), shipped_costs()
    line = Line(1, Kind.NOTES, marks=[Mark(LETTERS[letter]) for letter in letters])
    infer_octaves([line], upper_is_marked=False)
    leaps = np.vectorize(costs.leap)(melody("S R G M P D N").steps)
    path = cheapest_degrees(letters, np.ones(60), leaps, np.array(costs.heights), costs.at_the_opening)
    assert (path - 7).tolist() == [mark.degree for mark in line.marks]
