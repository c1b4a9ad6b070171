import logging

from django.db import InterfaceError, OperationalError, close_old_connections

from webapp.celery import app
from webapp.jobs.services import WORK_TASK
from webapp.jobs.shift import SHIFT

logger = logging.getLogger(__name__)


@app.task(name=WORK_TASK)
def work(queue: str) -> None:
    close_old_connections()
    try:
        SHIFT.work(queue)
    except (OperationalError, InterfaceError) as error:
        logger.warning("The %s queue is waiting for the database, and a sweep will wake it: %s", queue, error)
