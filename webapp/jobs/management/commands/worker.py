import argparse
import os
import socket
import threading
from typing import Any

from django.core.management.base import BaseCommand, CommandParser
from django.utils import timezone

from webapp.celery import app
from webapp.jobs.models import Queue, Worker
from webapp.jobs.periodic import repeat
from webapp.jobs.registry import WARM_UPS
from webapp.jobs.runner import ACTIVE
from webapp.jobs.upkeep import HEARTBEAT_S

# The kernels release the GIL, so threads share one copy of the models and still use several cores.
THREADS = {Queue.PLAYBACK: 3, Queue.HEAVY: 2}


class Command(BaseCommand):
    help = "Run a Celery worker for one queue."
    requires_system_checks: list[str] = []

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("queue", type=Queue, choices=list(Queue))
        parser.add_argument("--until-stdin-closes", action="store_true", help=argparse.SUPPRESS)

    def handle(self, *args: Any, queue: Queue, until_stdin_closes: bool, **options: Any) -> None:
        if until_stdin_closes:
            threading.Thread(target=_exit_with_parent, daemon=True).start()
        if queue is Queue.HEAVY and hasattr(os, "nice"):
            os.nice(10)
        for warm_up in WARM_UPS[queue]:
            warm_up()
        name = f"{queue}-{os.getpid()}@{socket.gethostname()}"
        repeat(lambda: _heartbeat(name, queue), HEARTBEAT_S)
        # With no prefetch limit the filesystem transport keeps polling; at its limit it sleeps for seconds.
        pool = ["--pool=threads", f"--concurrency={THREADS[queue]}", "--prefetch-multiplier=0"]
        quiet = ["--without-gossip", "--without-mingle", "--without-heartbeat"]
        app.worker_main(["--quiet", "worker", f"--hostname={name}", f"--queues={queue}", *pool, *quiet])


def _heartbeat(name: str, queue: Queue) -> None:
    now = timezone.now()
    Worker.objects.update_or_create(name=name, defaults={"queue": queue, "seen_at": now})
    for attempt in list(ACTIVE):
        attempt.row.update(signalled_at=now)


def _exit_with_parent() -> None:
    os.read(0, 1)
    os._exit(0)
