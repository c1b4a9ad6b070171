"""Requests to a stored installation, and what their answers must still hold.

`python -m tests.compatibility.visits FILE` repeats the visits in FILE, and prints what has broken.
"""

import hashlib
import json
import sys
from dataclasses import dataclass, replace
from pathlib import Path


@dataclass(frozen=True)
class Visit:
    username: str  # Empty for a visitor.
    address: str
    # A phrase on a page, a part of a JSON answer, or a file's digest. Without one, all of the answer is recorded.
    expected: object = None
    body: dict | None = None
    status: int = 200

    def recorded(self):
        return replace(self, expected=self._answer()[1]) if self.expected is None and self.status == 200 else self

    def breaks(self):
        status, answer = self._answer()
        if status != self.status:
            yield f"{self.address} answers {status}: {str(answer)[:200]}"
        elif isinstance(self.expected, str):
            yield from [f"{self.address} lacks {self.expected}"] if self.expected not in answer else []
        elif self.expected is not None:
            yield from lost(self.expected, answer, self.address)

    def _answer(self):
        from rest_framework.test import APIClient

        from webapp.accounts.models import User

        client = APIClient()
        if self.username:
            client.force_login(User.objects.get(username=self.username))
        response = client.post(self.address, self.body) if self.body else client.get(self.address)
        if response.status_code == 202:
            run_jobs()
            response = client.get(response.json()["url"])
        content, content_type = response.getvalue(), response["Content-Type"]
        if content_type.startswith("application/json"):
            return response.status_code, json.loads(content)
        is_page = content_type.startswith("text/html")
        return response.status_code, content.decode() if is_page else hashlib.sha256(content).hexdigest()


def lost(old, new, place):
    """Where `new` no longer holds what `old` did. It may have more keys, and reword its messages."""
    if isinstance(old, dict) and isinstance(new, dict):
        for key, value in old.items():
            if key not in new:
                yield f"{place}.{key} is gone"
            elif key != "message":
                yield from lost(value, new[key], f"{place}.{key}")
    elif isinstance(old, list) and isinstance(new, list) and len(old) == len(new):
        for index, pair in enumerate(zip(old, new, strict=True)):
            yield from lost(*pair, f"{place}[{index}]")
    elif old != new:
        yield f"{place} was {old!r}, and is {new!r}"


def run_jobs():
    from webapp.jobs import runner
    from webapp.jobs.models import Job, JobState

    while job := Job.objects.filter(state=JobState.QUEUED).order_by("created_at").first():
        runner.run(job.pk)
    assert not (failed := list(Job.objects.exclude(state=JobState.DONE).values_list("kind", "message"))), failed


def start_django():
    from django.test.utils import setup_test_environment

    from webapp.bootstrap import setup_django

    setup_django()
    setup_test_environment()


if __name__ == "__main__":
    start_django()
    for fields in json.loads(Path(sys.argv[1]).read_text(encoding="utf-8")):
        for fault in Visit(**fields).breaks():
            print(fault)
