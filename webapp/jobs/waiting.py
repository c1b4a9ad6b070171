"""Holds a request until its job ends. One look at the row costs far less than a whole request."""

import threading
import time
from contextlib import suppress

from webapp.jobs.models import UNFINISHED, Job, Queue

# Between looks. Most jobs end within the first few, and progress is still reported twice a second.
PAUSES_S = (0.03, 0.02, 0.02, 0.03, 0.04, 0.04, 0.05, 0.06, 0.1, 0.1)
# Half of the web server's threads. Past that a request is answered at once, and its client asks again.
_PLACES = threading.BoundedSemaphore(8)


def wait_briefly(job: Job) -> None:
    """Bring `job` up to date once it has ended, or after a short while. Heavy jobs are not worth a thread."""
    if job.state not in UNFINISHED or job.queue != Queue.PLAYBACK or not _PLACES.acquire(blocking=False):
        return
    try:
        unfinished = Job.objects.filter(pk=job.pk, state__in=UNFINISHED)
        for pause_s in PAUSES_S:
            time.sleep(pause_s)
            if not unfinished.exists():
                break
    finally:
        _PLACES.release()
    with suppress(Job.DoesNotExist):
        job.refresh_from_db(fields=["state", "progress", "message", "result", "files"])
