"""Time and memory of `kuzhal analyse` as a recording grows. Run as `python -m benchmarks.analyse CORPUS`."""

import argparse
import sys
import tempfile
from pathlib import Path

import soundfile

from benchmarks.process_cost import KUZHAL, cost_of

_MINUTES = (5, 20, 60)
_RATE = 44_100
_PRAAT = "import sys, parselmouth; parselmouth.Sound(sys.argv[1]).to_pitch_ac(0.01)"


def write_looped(source: Path, target: Path, minutes: int) -> None:
    """One channel at twelve bits, so that an hour of FLAC is within the size limit."""
    with soundfile.SoundFile(target, "w", _RATE, 1) as file:
        while True:
            for block in soundfile.blocks(source, 10 * _RATE, dtype="int16", always_2d=True):
                file.write(block[: minutes * 60 * _RATE - file.frames, 0] & ~15)
                if file.frames == minutes * 60 * _RATE:
                    return


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpus", type=Path, help="the folder that holds concert")
    piece = next((parser.parse_args().corpus / "concert").glob("*.mp3"))
    cost_of([KUZHAL, "analyse", piece])  # Compiles the kernels.
    print(f"the concert piece, stereo MP3  {cost_of([KUZHAL, 'analyse', piece])}")
    with tempfile.TemporaryDirectory() as scratch:
        looped = Path(scratch, "looped.flac")
        for minutes in _MINUTES:
            write_looped(piece, looped, minutes)
            print(f"{minutes:2} minutes of FLAC             {cost_of([KUZHAL, 'analyse', looped])}")
            if minutes == _MINUTES[0]:
                print(f"   Praat, its pitch alone      {cost_of([sys.executable, '-c', _PRAAT, looped])}")


if __name__ == "__main__":
    main()
