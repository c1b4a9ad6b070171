from typing import Any

from django.core.management import call_command
from django.core.management.base import BaseCommand
from django.utils.module_loading import autodiscover_modules

from webapp.core.seeds import SEEDS


class Command(BaseCommand):
    help = "Migrate the database and load what an installation starts with. Safe to repeat."

    def handle(self, *args: Any, **options: Any) -> None:
        call_command("migrate", interactive=False, verbosity=0)
        autodiscover_modules("seeds")
        for load in SEEDS:
            load()
