import pytest

from webapp.accounts.models import User
from webapp.jobs import runner, services, shift
from webapp.jobs.models import Job, JobState, Queue
from webapp.jobs.registry import job_kind

pytestmark = pytest.mark.django_db


def submit(handler, owner=None, name="test-shift"):
    user = owner and User.objects.get_or_create(username=owner)[0]
    return services.submit(job_kind(name, Queue.HEAVY)(handler), {}, owner=user)


def test_owners_take_turns_however_many_jobs_one_has_queued():
    order = []
    for owner in ("a", "a", "a", "b", "b", "c"):
        submit(lambda attempt: order.append(attempt.job.owner.username) or {}, owner)
    shift.Shift().work(Queue.HEAVY)
    assert order == list("abcaba")


@pytest.mark.parametrize("owner", ["a", None])
def test_a_second_long_job_from_the_same_source_leaves_the_thread_to_others(owner):
    in_hand = [runner.claim(submit(dict, owner).pk)]
    submit(dict, owner)
    assert shift.next_in_turn(Queue.HEAVY, in_hand) is None
    other = submit(dict, name="test-other")
    assert shift.next_in_turn(Queue.HEAVY, in_hand) == other.pk


def test_a_job_that_hangs_fails_with_a_message(monkeypatch):
    worker, vouched = shift.Shift(), []

    def hang(attempt):
        vouched.append(worker.vouch())
        monkeypatch.setitem(shift.TIME_LIMITS_S, Queue.HEAVY, -1)
        vouched.append(worker.vouch())
        return {}

    submit(hang)
    worker.work(Queue.HEAVY)
    job = Job.objects.get()
    assert (vouched, job.state, "too long" in job.message) == ([True, False], JobState.FAILED, True)
