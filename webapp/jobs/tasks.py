from django.db import close_old_connections

from webapp.celery import app
from webapp.jobs.services import WORK_TASK
from webapp.jobs.shift import SHIFT


@app.task(name=WORK_TASK)
def work(queue: str) -> None:
    close_old_connections()
    SHIFT.work(queue)
