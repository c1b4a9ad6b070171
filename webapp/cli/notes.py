"""kuzhal notes: print a piece as a note table."""

import argparse
import sys

from synthesis.notation.table import write_table
from webapp.cli.score_input import add_score_arguments, read_score_argument


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_score_arguments(parser)


def run(arguments: argparse.Namespace) -> None:
    sys.stdout.write(write_table(read_score_argument(arguments)))
