from argparse import ArgumentParser
from typing import Any

from django.core.management.base import BaseCommand, CommandError

from synthesis.errors import InputError
from webapp.accounts.models import User
from webapp.accounts.services import issue_reset_link


class Command(BaseCommand):
    help = "Print a link with which a user can choose a new password."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("username")

    def handle(self, *args: Any, username: str, **options: Any) -> None:
        user = User.objects.filter(username__iexact=username).first()
        if user is None:
            raise CommandError(f"there is no user named {username!r}", returncode=2)
        try:
            self.stdout.write(issue_reset_link(user))
        except InputError as error:
            raise CommandError(error, returncode=2) from None
