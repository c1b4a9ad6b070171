"""One try at a job, as its handler sees it."""

import time
from pathlib import Path
from typing import Any

from django.core.files import File
from django.core.files.storage import default_storage
from django.db import InterfaceError, OperationalError, connection
from django.db.models import QuerySet
from django.utils import timezone

from webapp.jobs.models import Job, JobState

PROGRESS_INTERVAL_S = 0.25
OUTAGE_PATIENCE_S = 15


class SupersededError(Exception):
    """The job was cancelled, deleted or given to another worker while this attempt ran."""


def held_row(job: Job) -> QuerySet[Job]:
    """A claimed job's row, for as long as nobody has cancelled it or claimed it again."""
    return Job.objects.filter(pk=job.pk, state=JobState.RUNNING, attempts=job.attempts)


class Attempt:
    """Files written to `output(name)` are stored when the handler returns, and published with its result."""

    def __init__(self, job: Job, scratch: Path) -> None:
        self.job = job
        self.params: dict[str, Any] = job.params
        self.scratch = scratch
        self._outputs: list[str] = []
        self._reported_at = time.monotonic()

    @property
    def row(self) -> QuerySet[Job]:
        """The job's row, for as long as this attempt holds it."""
        return held_row(self.job)

    def progress(self, fraction: float, message: str = "") -> None:
        """Report progress. This is also where a cancelled job stops."""
        if time.monotonic() - self._reported_at < PROGRESS_INTERVAL_S:
            return
        self._reported_at = time.monotonic()
        try:
            held = self.row.update(progress=min(max(fraction, 0), 1), message=message, signalled_at=timezone.now())
        except (OperationalError, InterfaceError):
            # The work goes on through a short outage, and the next report connects again.
            connection.close()
            return
        if not held:
            raise SupersededError

    def output(self, name: str) -> Path:
        self._outputs.append(name)
        return self.scratch / name

    def finish(self, result: dict[str, Any]) -> None:
        """The row names the files only once they are whole, so a half-written one is never served."""
        files: dict[str, str] = {}
        for name in self._outputs:
            with (self.scratch / name).open("rb") as file:
                files[name] = default_storage.save(f"jobs/{self.job.pk}-{name}", File(file))
        size = sum((self.scratch / name).stat().st_size for name in files) + len(str(self.params))
        if not self._publish(result=result, files=files, size_bytes=size):
            for stored in files.values():
                default_storage.delete(stored)

    def _publish(self, **made: Any) -> bool:
        """Waits out a short outage. If this raises, its update may yet have been committed, so the files must stay."""
        deadline = time.monotonic() + OUTAGE_PATIENCE_S
        while True:
            try:
                updated = self.row.update(state=JobState.DONE, progress=1, message="", **made)
                return bool(updated) or Job.objects.filter(pk=self.job.pk, files=made["files"]).exists()
            except (OperationalError, InterfaceError):
                if time.monotonic() > deadline:
                    raise
                connection.close()
                time.sleep(0.5)
