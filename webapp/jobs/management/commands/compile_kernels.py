from typing import Any

from django.core.management.base import BaseCommand

from webapp.jobs.registry import WARM_UPS


class Command(BaseCommand):
    help = "Compile and cache what the workers would when they first start."
    requires_system_checks: list[str] = []

    def handle(self, *args: Any, **options: Any) -> None:
        for warm_ups in WARM_UPS.values():
            for warm_up in warm_ups:
                warm_up()
