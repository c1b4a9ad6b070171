import argparse

from django.core.management import call_command, execute_from_command_line
from django.db import OperationalError

from synthesis.errors import InputError
from webapp.bootstrap import setup_django


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("words", nargs="*")


def run(arguments: argparse.Namespace) -> None:
    setup_django()
    if arguments.words[:1] == ["createsuperuser"]:
        call_command("prepare")  # This is often the first thing that a new installation is asked to do.
    try:
        execute_from_command_line(["kuzhal manage", *arguments.words])
    except OperationalError as error:
        advice = "check that DATABASE_URL names one that exists, and run `kuzhal manage prepare`"
        raise InputError(f"cannot use the database; {advice}: {error}") from error
