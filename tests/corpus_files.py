"""Files for a curator to import, of made-up songs in which every Ga takes nokku."""

from synthesis.notation.kuzhal import write_kuzhal
from synthesis.theory.gamaka import Gamaka
from tests.labelled_songs import song

NOKKU_ON_GA = {"G": Gamaka.NOKKU}


def nokku_files(count=3, notes=60):
    return {f"song-{seed}.txt": write_kuzhal(song(seed, NOKKU_ON_GA, notes)).encode() for seed in range(count)}
