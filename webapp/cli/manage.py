import argparse

from django.core.management import execute_from_command_line

from webapp.bootstrap import setup_django


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("words", nargs="*")


def run(arguments: argparse.Namespace) -> None:
    setup_django()
    execute_from_command_line(["kuzhal manage", *arguments.words])
