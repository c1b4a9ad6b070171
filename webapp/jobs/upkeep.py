"""Repairs what lost workers and lost messages leave behind, and keeps the cache within its size."""

import threading
from datetime import timedelta

from django.conf import settings
from django.db.models import Sum
from django.utils import timezone

from webapp.accounts.services import clear_expired
from webapp.jobs.models import UNFINISHED, Job, JobState, Worker
from webapp.jobs.periodic import repeat
from webapp.jobs.services import send

HEARTBEAT_S = 3
STALE = timedelta(seconds=5 * HEARTBEAT_S)
MAX_ATTEMPTS = 3
IN_USE = timedelta(minutes=5)  # A render this fresh may be on its way to a player.
KEEP_UNOWNED = timedelta(days=1)


def sweep() -> None:
    now = timezone.now()
    silent = Job.objects.filter(signalled_at__lt=now - STALE)
    silent.filter(state=JobState.RUNNING, attempts__gte=MAX_ATTEMPTS).update(
        state=JobState.FAILED, message=f"The server stopped {MAX_ATTEMPTS} times while working on this, and gave up."
    )
    for job in silent.filter(state__in=UNFINISHED).only("kind", "queue", "state").order_by("created_at"):
        if silent.filter(pk=job.pk, state=job.state).update(state=JobState.QUEUED, progress=0, signalled_at=now):
            send(job)
    Worker.objects.filter(seen_at__lt=now - STALE).delete()


def evict() -> None:
    """Drop the least recently used cached results. Nothing but the cache and spent ownerless jobs is touched."""
    now = timezone.now()
    finished = Job.objects.exclude(state__in=UNFINISHED).only("files", "size_bytes")
    for job in finished.filter(key=None, owner=None, used_at__lt=now - KEEP_UNOWNED):
        job.delete()
    cached = finished.exclude(key=None)
    excess = (cached.aggregate(total=Sum("size_bytes"))["total"] or 0) - settings.KUZHAL_CACHE_MB * 1_000_000
    for job in cached.filter(used_at__lt=now - IN_USE).order_by("used_at") if excess > 0 else ():
        excess -= job.size_bytes
        job.delete()
        if excess <= 0:
            break


def start_upkeep() -> threading.Thread:
    repeat(clear_expired, every_s=3600)
    repeat(evict, every_s=60)
    return repeat(sweep, every_s=HEARTBEAT_S)
