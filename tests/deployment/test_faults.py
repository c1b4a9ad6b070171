"""Faults in `kuzhal serve`, on SQLite and the folder broker."""

import os
import signal
import socket
import sys
from concurrent.futures import ThreadPoolExecutor
from types import SimpleNamespace

import pytest

from tests.backends import wait_for
from tests.deployment.console import Console
from tests.deployment.rig import Client, Levers, piece
from tests.installation import Installation
from tests.singing import sing

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="the faults are made with Linux's signals and limits")


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    from tests.deployment.disk import SmallDisk

    levers = Levers(tmp_path_factory.mktemp("levers"))
    with SmallDisk(tmp_path_factory.mktemp("home")) as disk:
        server = Installation(disk.folder, DATABASE_URL="", REDIS_URL="", **levers.environment)
        server.log = levers.folder / "server.log"
        server.start()
        try:
            with Console(server.environment) as console:
                api = Client(server.url, console("token('teacher')"))
                yield SimpleNamespace(server=server, disk=disk, levers=levers, console=console, api=api)
        finally:
            server.stop()


@pytest.fixture(autouse=True)
def nothing_saved_is_lost(site, request):
    site.api.wait_until_healthy()
    song = site.api.create("/api/songs/", notation=piece(request.node.name[:60]))
    yield
    assert site.api.get(f"/api/songs/{song['slug']}/").json()["notation"] == song["notation"]


def workers(site):
    return [
        int(name.partition("@")[0].split("-")[1]) for name in site.console("[w.name for w in Worker.objects.all()]")
    ]


def test_identical_requests_made_at_once_share_one_render(site):
    with ThreadPoolExecutor(12) as threads:
        jobs = set(threads.map(site.api.render, [piece("A whole class")] * 12))
    assert len(jobs) == 1
    assert site.api.seconds_of_audio(*jobs) >= 4


def test_a_task_delivered_again_while_and_after_it_runs_runs_once(site):
    with site.levers.holding():
        job = site.console("submit('tally')")
        site.levers.holder(job)
        site.console("[services.wake('playback') for _ in range(5)]")
        wait_for(lambda: not list(site.server.home.glob("broker/playback/*")), "the messages to be taken")
    assert site.api.ended(job)["state"] == "done"
    site.console("services.wake('playback')")
    site.api.ended(site.console("submit('tally')"))
    assert site.levers.runs(job) == 1


def test_a_render_whose_worker_is_killed_is_not_served_until_it_is_made_again_whole(site):
    with site.levers.holding():
        job = site.api.render(piece("Interrupted", beats=20))
        os.kill(site.levers.holder(job), signal.SIGKILL)
        assert list(site.server.home.glob(f"scratch/{job}.*/.*.part")), "a half-written file"
        assert site.api.get(f"/api/jobs/{job}/files/audio.wav").status_code == 404
    assert site.api.seconds_of_audio(job) >= 20


def test_a_model_whose_worker_is_killed_in_training_is_trained_again(site):
    site.console("freeze_corpus(User.objects.get(username='teacher'))")
    with site.levers.holding():
        job = site.console(
            "curation.start_training(Snapshot.objects.get(), User.objects.get(username='teacher')).job_id"
        )
        os.kill(site.levers.holder(job), signal.SIGKILL)
        assert not site.console("Predictor.objects.get().file.name")
    assert site.api.ended(job)["state"] == "done"
    assert "nokku" in site.console("Predictor.objects.get().gamakas")
    assert len(list(site.server.home.glob("media/predictors/*"))) == 1


def test_a_task_that_always_crashes_fails_with_a_message_and_spares_its_neighbours(site):
    with site.levers.holding():
        neighbour = site.console("submit('tally')")
        site.levers.holder(neighbour)
        crash = site.api.ended(site.console("submit('crash')"))
    assert (crash["state"], "crashed" in crash["message"]) == ("failed", True)
    assert site.api.ended(neighbour)["state"] == "done"
    assert site.levers.runs(neighbour) == 2


@pytest.mark.parametrize("format", ["wav", "flac"])
def test_a_render_that_fills_the_disk_fails_with_a_message_and_succeeds_once_there_is_room(site, format):
    long_piece = piece("Too much", beats=240)
    with site.disk.leaving(6_000_000, workers(site)):
        failed = site.api.ended(site.api.render(long_piece, format))
        site.api.create("/api/songs/", notation=piece("Still saved"))
    assert (failed["state"], failed["files"]) == ("failed", {})
    assert "disk is full" in failed["message"]
    assert site.api.seconds_of_audio(site.api.render(long_piece, format)) >= 240


def test_a_full_disk_refuses_uploads_first_and_then_songs_each_with_a_message(site):
    if not site.disk.is_real:
        pytest.skip("this user may not mount a tmpfs")
    with site.disk.leaving(6_000_000):
        upload = site.api.post("/api/recordings/", files={"file": ("lesson.wav", sing("S R G"))})
    with site.disk.leaving(0):
        saves = []
        # SQLite's log has some room of its own to use up.
        while len(saves) < 100 and all(saves):
            saves.append(site.api.post("/api/songs/", json={"notation": piece("Long") + "\n# padding" * 20_000}))
    for refusal in (upload, saves.pop()):
        assert (refusal.status_code, "disk is full" in refusal.json()["message"]) == (503, True)
    assert all(site.api.get(f"/api/songs/{save.json()['slug']}/").ok for save in saves)
    assert site.console("Song.objects.filter(title='Long').count()") == len(saves)


def test_a_web_server_killed_during_an_upload_keeps_no_part_of_it_and_every_rating(site):
    study = site.console("draft_study(User.objects.get(username='teacher'))")
    wait_for(lambda: site.console(f"Study.objects.get(pk={study}).job.state") == "done", "the study's audio")
    site.console(f"open_and_rate(Study.objects.get(pk={study}))")
    ratings = site.console("list(Answer.objects.values())")
    with site.levers.holding():
        render = site.api.render(piece("Under way"))
        site.levers.holder(render)
        upload = site.api.upload_request(sing("S R G P", note_s=8))
        with socket.create_connection(("127.0.0.1", site.server.port)) as connection:
            connection.sendall(upload[: len(upload) * 3 // 4])
            site.server.stop(signal.SIGKILL)
        wait_for(lambda: not workers(site), "the workers to follow their parent")
    site.server.start()
    assert site.api.get("/api/recordings/").json()["count"] == 0
    assert not list(site.server.home.glob("media/recordings/*"))
    assert site.console("list(Answer.objects.values())") == ratings != []
    assert site.api.seconds_of_audio(render) >= 4
    with socket.create_connection(("127.0.0.1", site.server.port)) as connection:
        connection.sendall(upload)
        assert connection.makefile().readline().split()[1] == "201"
