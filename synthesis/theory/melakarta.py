"""The 72 melakartas, whose svaras follow from their numbers."""

from itertools import combinations, product

from synthesis.errors import InputError
from synthesis.theory.svara import Svara

# Ma changes after 36 melas, Ri and Ga after each chakra of six, and Dha and Ni within the chakra.
_RI_GA = [(Svara[f"R{low}"], Svara[f"G{high - 1}"]) for low, high in combinations((1, 2, 3, 4), 2)]
_DHA_NI = [(Svara[f"D{low}"], Svara[f"N{high - 1}"]) for low, high in combinations((1, 2, 3, 4), 2)]
_SVARAS = {
    mela: (Svara.S, *ri_ga, ma, Svara.P, *dha_ni)
    for mela, (ma, ri_ga, dha_ni) in enumerate(product((Svara.M1, Svara.M2), _RI_GA, _DHA_NI), start=1)
}
MELAS = tuple(_SVARAS)


def mela_svaras(mela: int) -> tuple[Svara, ...]:
    """The seven svaras of a melakarta, from Sa to Ni."""
    if mela not in _SVARAS:
        raise InputError(f"there is no mela {mela}: melas are numbered from 1 to 72")
    return _SVARAS[mela]
