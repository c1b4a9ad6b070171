from django.db import close_old_connections

from webapp.celery import app
from webapp.jobs import runner
from webapp.jobs.services import RUN_TASK


@app.task(name=RUN_TASK)
def run_job(job_id: str) -> None:
    close_old_connections()
    runner.run(job_id)
