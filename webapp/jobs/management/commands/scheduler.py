from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandParser

from webapp.jobs.upkeep import start_upkeep


class Command(BaseCommand):
    help = "Run lost jobs again, evict old renders and clear out what has expired, until stopped."
    requires_system_checks: list[str] = []

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--alive-file", type=Path, help="a file to touch after each sweep, for a health check")

    def handle(self, *args: Any, alive_file: Path | None, **options: Any) -> None:
        start_upkeep(alive_file).join()
