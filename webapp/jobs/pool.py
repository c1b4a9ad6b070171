"""Celery's thread pool, changed to take a message only while a thread is free.

Celery's own limits do not serve. Without a prefetch limit a busy worker hoards the messages that would wake idle ones.
With one, or with worker_disable_prefetch, a freed thread goes unnoticed until the consumer's poll times out.
"""

from concurrent.futures import FIRST_COMPLETED, Future, wait
from typing import Any

from celery.concurrency.thread import TaskPool


class PatientPool(TaskPool):
    _running: frozenset[Future[Any]] = frozenset()

    def on_apply(self, *args: Any, **kwargs: Any) -> Any:
        result = super().on_apply(*args, **kwargs)
        self._running = frozenset(future for future in (*self._running, result.f) if not future.done())
        if len(self._running) >= self.limit:
            # This is the consumer's thread, which reads no more from the broker while it waits.
            wait(self._running, return_when=FIRST_COMPLETED)
        return result
