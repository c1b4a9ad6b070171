import pytest
from rest_framework.test import APIClient

from webapp.jobs import runner
from webapp.jobs.models import Job, JobState
from webapp.quotas import rates
from webapp.ragas.seeds import load_ragas


@pytest.fixture(autouse=True)
def fresh_rates():
    """Every test comes from one address, and the counts outlive its database."""
    rates.MINUTES.forget()
    rates.HOURS.forget()


@pytest.fixture
def ragas(db):
    load_ragas()


@pytest.fixture
def api(ragas):
    return APIClient()


@pytest.fixture
def run_jobs(db):
    """Do in this process what a worker would."""

    def run():
        while job := Job.objects.filter(state=JobState.QUEUED).order_by("created_at").first():
            runner.run(job.pk)

    return run
