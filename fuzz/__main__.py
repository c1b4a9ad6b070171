"""python -m fuzz TARGET FOLDER [libFuzzer's options]. FOLDER keeps the corpus, and any input that finds a fault."""

import argparse
import sys
from pathlib import Path

import atheris

with atheris.instrument_imports(include=["synthesis.notation", "synthesis.theory"]):
    from fuzz.seeds import WORDS, seeds
    from fuzz.targets import TARGETS

DEFAULTS = ["-max_total_time=60", "-max_len=1000", "-timeout=10", "-rss_limit_mb=1000"]


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m fuzz", description=__doc__)
    parser.add_argument("target", choices=TARGETS)
    parser.add_argument("folder", type=Path)
    arguments, options = parser.parse_known_args()
    corpus, words = arguments.folder / arguments.target, arguments.folder / "words.dict"
    corpus.mkdir(parents=True, exist_ok=True)
    for number, seed in enumerate(seeds(arguments.target)):
        (corpus / f"seed-{number}").write_bytes(seed)
    words.write_text("".join('"' + "".join(f"\\x{byte:02x}" for byte in word.encode()) + '"\n' for word in WORDS))
    places = [str(corpus), f"-dict={words}", f"-artifact_prefix={corpus}-"]
    atheris.Setup([sys.argv[0], *places, *DEFAULTS, *options], TARGETS[arguments.target])
    atheris.Fuzz()


main()
