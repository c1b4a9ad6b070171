"""docker-compose.yml's commands on PostgreSQL, Redis and S3, with two playback workers and no folder shared."""

import os
import signal
import time
from contextlib import ExitStack
from types import SimpleNamespace

import pytest

from tests.backends import S3, Postgres, Redis, wait_for
from tests.deployment.compose import HOST, Compose, ComposePostgres, ComposeRedis
from tests.deployment.console import Console
from tests.deployment.rig import Client, Levers, piece
from tests.singing import sing
from webapp.jobs.management.commands.worker import THREADS

pytestmark = pytest.mark.skipif(
    not (Postgres.initdb and Redis.program), reason="needs PostgreSQL's and Redis's servers"
)

RUNNING = ("web", "playback", "playback-2", "heavy", "scheduler")
PROXY = {"Host": HOST, "X-Forwarded-Proto": "https", "X-Forwarded-For": "192.0.2.1"}


@pytest.fixture(scope="module")
def cluster(tmp_path_factory):
    levers = Levers(tmp_path_factory.mktemp("levers"))
    with ExitStack() as stack:
        postgres, redis, s3 = (stack.enter_context(server()) for server in (ComposePostgres, ComposeRedis, S3))
        folder = tmp_path_factory.mktemp("machines")
        compose = stack.enter_context(Compose(folder, postgres, redis, s3.environment | levers.environment))
        assert compose.up("prepare").wait() == 0, (compose.home("prepare") / "log").read_text()
        for name in RUNNING:
            compose.up(name)
        console = stack.enter_context(Console(compose.environment("web")))
        for name in (*reversed(RUNNING), "postgres", "redis"):
            wait_for(lambda name=name: compose.is_healthy(name), name)
        api = Client(f"http://127.0.0.1:{compose.port}", console("token('teacher')"), PROXY)
        yield SimpleNamespace(compose=compose, levers=levers, console=console, api=api, s3=s3)


@pytest.fixture(autouse=True)
def recovered(cluster):
    wait_for(lambda: cluster.api.health()["workers"] == {"playback": 2, "heavy": 1}, "every worker")
    cluster.api.wait_until_healthy()


def test_the_deployment_check_is_clean_and_plain_http_is_sent_to_https(cluster):
    check = cluster.compose.run("web", ["kuzhal", "manage", "check", "--deploy", "--fail-level", "WARNING"])
    assert "no issues (0 silenced)" in check.stdout, check.stderr
    page = cluster.api.get("/songs/")
    assert page.status_code == 200
    assert "max-age" in page.headers["Strict-Transport-Security"]
    plain = cluster.api.get("/songs/", headers={"X-Forwarded-Proto": "http"})
    assert plain.headers["Location"] == f"https://{HOST}/songs/"


def test_a_busy_worker_leaves_jobs_to_an_idle_one_and_the_web_server_serves_what_both_made(cluster):
    with cluster.levers.holding():
        jobs = [cluster.api.render(piece(f"Shared {n}"), "stems") for n in range(2 * THREADS["playback"])]
        holders = {cluster.levers.holder(job) for job in jobs}
    assert holders == {cluster.compose.processes[name].pid for name in ("playback", "playback-2")}
    assert all(cluster.api.seconds_of_audio(job) >= 4 for job in jobs)
    assert not list(cluster.compose.folder.glob("*/media"))


def test_an_upload_reaches_a_worker_through_the_bucket_and_is_served_in_ranges(cluster):
    sound = sing("S R G P")
    recording = cluster.api.post("/api/recordings/", files={"file": ("lesson.wav", sound)}).json()
    assert cluster.api.ended(cluster.console("Recording.objects.get().job_id"))["state"] == "done"
    part = cluster.api.get(f"/api/recordings/{recording['id']}/original/", headers={"Range": "bytes=1000-1999"})
    assert (part.status_code, part.content) == (206, sound[1000:2000])
    assert cluster.api.get(f"/api/recordings/{recording['id']}/pitch/").ok


def test_a_worker_told_to_stop_hands_its_job_to_another(cluster):
    with cluster.levers.holding():
        job = cluster.console("submit('tally')")
        holder = cluster.levers.holder(job)
        name = next(name for name, process in cluster.compose.processes.items() if process.pid == holder)
        os.kill(holder, signal.SIGTERM)
        assert cluster.compose.processes[name].wait(30) == 0
    cluster.compose.up(name)
    assert cluster.api.ended(job)["state"] == "done"
    assert (cluster.levers.runs(job), cluster.console(f"Job.objects.get(pk='{job}').attempts")) == (2, 1)


def test_jobs_accepted_before_and_while_redis_is_down_finish_when_it_comes_back_empty(cluster):
    with cluster.levers.holding():
        jobs = [cluster.console("submit('tally')") for _ in range(2 * THREADS["playback"] + 2)]
        cluster.compose.redis.stop()
    try:
        assert cluster.api.health().items() >= {"ok": False, "database": True, "broker": False}.items()
        render = cluster.api.render(piece("Without Redis"), "flac")
    finally:
        cluster.compose.redis.start()
    assert cluster.api.seconds_of_audio(render) >= 4
    assert {cluster.api.ended(job)["state"] for job in jobs} == {"done"}


def test_a_database_that_stops_briefly_loses_no_song_or_job(cluster):
    song = cluster.api.create("/api/songs/", notation=piece("Before the outage"))
    with cluster.levers.holding():
        render = cluster.api.render(piece("Through the outage"), "stems")
        cluster.levers.holder(render)
        cluster.compose.postgres.stop()
    try:
        refused = cluster.api.post("/api/songs/", json={"notation": piece("During the outage")})
        page = cluster.api.get("/songs/")
        health = cluster.api.health()
    finally:
        cluster.compose.postgres.start()
    assert (refused.status_code, page.status_code, health["database"], health["broker"]) == (503, 503, False, True)
    assert "database" in refused.json()["message"]
    assert "Try again" in page.text
    assert cluster.api.get(f"/api/songs/{song['slug']}/").json()["notation"] == piece("Before the outage")
    assert cluster.api.seconds_of_audio(render) >= 4
    assert all(process.poll() is None for name, process in cluster.compose.processes.items() if name in RUNNING)


def test_health_is_reported_while_the_database_and_the_broker_are_frozen(cluster):
    frozen = [cluster.compose.postgres.process, cluster.compose.redis.process]
    for process in frozen:
        process.send_signal(signal.SIGSTOP)
    try:
        asked_at = time.monotonic()
        response = cluster.api.get("/healthz")
        waited_s = time.monotonic() - asked_at
    finally:
        for process in frozen:
            process.send_signal(signal.SIGCONT)
    assert (response.status_code, response.json()["database"], response.json()["broker"]) == (503, False, False)
    assert waited_s < 5, "that is the health check's own timeout"
