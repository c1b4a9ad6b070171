from typing import Any

from webapp.jobs.attempt import Attempt
from webapp.jobs.models import Queue
from webapp.jobs.registry import job_kind


@job_kind("listening-clips", Queue.HEAVY)
def make_clips(attempt: Attempt) -> dict[str, Any]:
    from webapp.listening.clips import build_clips  # Brings in the whole of the analysis.

    build_clips(attempt)
    return {}
