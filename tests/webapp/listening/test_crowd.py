import signal

from benchmarks.listening import simulate
from tests.installation import Installation


def test_a_crowd_keeps_to_the_quota_and_loses_no_answer_when_the_server_is_killed(tmp_path):
    site = Installation(tmp_path).start()

    def restart():
        site.stop(signal.SIGKILL)
        site.start()

    try:
        outcome = simulate(site.url, arrivals=36, quota=30, excerpts=2, restart=restart)
    finally:
        site.stop()
    assert (outcome.finished, outcome.refused) == (30, 6)
    assert outcome.retries > 0
    assert (len(outcome.stored), outcome.lost, outcome.surplus) == (30 * 2 * 3, 0, 0)
