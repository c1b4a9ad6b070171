from django.db import models
from django.utils import timezone

from webapp.jobs.models import UNFINISHED, Job, JobState


class Work(models.Model):
    """A row that a job fills in. The job is one curator's, and the row is every curator's."""

    job = models.ForeignKey(Job, models.SET_NULL, null=True, blank=True, related_name="+")
    created_at = models.DateTimeField(default=timezone.now)

    class Meta:
        abstract = True

    @property
    def is_running(self) -> bool:
        return self.job is not None and self.job.state in UNFINISHED

    @property
    def failure(self) -> str:
        return self.job.message if self.job and self.job.state in (JobState.FAILED, JobState.CANCELLED) else ""
