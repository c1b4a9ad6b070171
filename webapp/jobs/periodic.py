"""Repeats a piece of database work for the life of a process."""

import logging
import threading
import time
from collections.abc import Callable

from django.db import InterfaceError, OperationalError, close_old_connections

logger = logging.getLogger(__name__)


def repeat(work: Callable[[], object], every_s: float) -> threading.Thread:
    """This does not go through the broker, because its work includes noticing that the broker has lost something."""

    def loop() -> None:
        while True:
            try:
                close_old_connections()
                work()
            except (OperationalError, InterfaceError) as error:
                logger.warning("Periodic work is waiting for the database: %s", " ".join(str(error).split()))
            except Exception:
                logger.exception("Periodic work failed, and will be tried again in %s s", every_s)
            time.sleep(every_s)

    thread = threading.Thread(target=loop, daemon=True)
    thread.start()
    return thread
