"""Whether the database, the broker and the workers are up."""

from django.db import Error as DatabaseError
from django.http import HttpRequest, JsonResponse
from django.utils import timezone
from django.views.decorators.cache import never_cache
from kombu.exceptions import OperationalError

from webapp.celery import app
from webapp.jobs.models import Queue, Worker
from webapp.jobs.upkeep import STALE


def live_workers() -> dict[str, int]:
    queues = list(Worker.objects.filter(seen_at__gte=timezone.now() - STALE).values_list("queue", flat=True))
    return {queue: queues.count(queue) for queue in Queue.values}


def _broker_is_up() -> bool:
    try:
        with app.connection_for_write(connect_timeout=2) as connection:
            connection.ensure_connection(max_retries=0)
    except (OperationalError, OSError):
        return False
    return True


@never_cache
def healthz(request: HttpRequest) -> JsonResponse:
    try:
        workers, database = live_workers(), True
    except DatabaseError:
        workers, database = {}, False
    broker = _broker_is_up()
    healthy = database and broker and all(workers.values())
    report = {"ok": healthy, "database": database, "broker": broker, "workers": workers}
    return JsonResponse(report, status=200 if healthy else 503)
