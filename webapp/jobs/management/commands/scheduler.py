from typing import Any

from django.core.management.base import BaseCommand

from webapp.jobs.upkeep import start_upkeep


class Command(BaseCommand):
    help = "Resend lost jobs and evict old renders, until stopped."

    def handle(self, *args: Any, **options: Any) -> None:
        start_upkeep().join()
