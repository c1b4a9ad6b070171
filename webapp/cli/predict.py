"""kuzhal predict: the note table, with a gamaka for every note."""

import argparse
import sys
from pathlib import Path

from synthesis.gamaka.model import load_model
from synthesis.gamaka.predict import predict
from synthesis.notation.table import write_table
from webapp.cli.score_input import add_score_arguments, read_score_argument


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_score_arguments(parser)
    parser.add_argument("--no-rules", action="store_true", help="place only the gamakas that the model has learnt")
    parser.add_argument("--model", type=Path, metavar="M", help="a predictor from kuzhal train")


def run(arguments: argparse.Namespace) -> None:
    model = load_model(arguments.model) if arguments.model else None
    score = predict(read_score_argument(arguments), model=model, rules=not arguments.no_rules)
    sys.stdout.write(write_table(score, sources=True))
