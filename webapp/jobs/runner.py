"""Claims a job and runs it, however many times its message is delivered."""

import errno
import logging
from pathlib import Path
from tempfile import TemporaryDirectory

from django.db import InterfaceError, OperationalError
from django.db.models import F
from django.utils import timezone

from synthesis.errors import InputError
from webapp.jobs.attempt import Attempt, SupersededError
from webapp.jobs.models import Job, JobState
from webapp.jobs.registry import KINDS

logger = logging.getLogger(__name__)

# The attempts under way in this process, which the heartbeat vouches for.
ACTIVE: set[Attempt] = set()


def run(job_id: str) -> None:
    claimed = Job.objects.filter(pk=job_id, state=JobState.QUEUED).update(
        state=JobState.RUNNING, attempts=F("attempts") + 1, signalled_at=timezone.now()
    )
    if not claimed:
        return
    with TemporaryDirectory(prefix="kuzhal-") as scratch:
        attempt = Attempt(Job.objects.get(pk=job_id), Path(scratch))
        ACTIVE.add(attempt)
        try:
            attempt.finish(KINDS[attempt.job.kind].handler(attempt))
        except SupersededError:
            pass
        except (OperationalError, InterfaceError):
            logger.warning("The database went away during %s; a sweep will run it again.", attempt.job)
        except Exception as error:
            if not isinstance(error, InputError):
                logger.exception("%s failed", attempt.job)
            attempt.row.update(state=JobState.FAILED, message=_explain(error))
        finally:
            ACTIVE.discard(attempt)


def _explain(error: Exception) -> str:
    if isinstance(error, InputError):
        return str(error)
    if isinstance(error, OSError) and error.errno == errno.ENOSPC:
        return "The server's disk is full. Tell whoever runs this site, then try again."
    return "Something went wrong on the server. Try again; if it recurs, tell whoever runs this site."
