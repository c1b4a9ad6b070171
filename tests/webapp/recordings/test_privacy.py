import io
import json
import zipfile

import pytest
from django.db.models import Q
from rest_framework.test import APIClient

from tests.webapp.people import client_of, person, sign_up, submit
from webapp.jobs.models import Job
from webapp.recordings import access
from webapp.recordings.models import Recording


def reachable(client, url):
    page = url.removeprefix("/api")
    answers = {name: client.get(f"{url}{name}/") for name in ("audio", "curve", "original", "pitch")}
    for name in ("slow-downs", "transcriptions", "resyntheses", "analyses"):
        answers[name] = client.post(f"{url}{name}/", {"factor": 2})
    answers |= {f"{name} form": submit(client, f"{page}{name}/") for name in ("rename", "cancel", "retry", "delete")}
    answers |= {method: getattr(client, method)(url) for method in ("get", "patch", "delete")}
    answers["page"] = client.get(page)
    return {name for name, answer in answers.items() if answer.status_code != 404}


def test_nobody_else_reaches_a_recording_or_its_jobs(api, url, finish):
    slowed = finish(f"{url}slow-downs/", factor=2)
    for stranger in (APIClient(), client_of(person("ravi"))):
        assert not reachable(stranger, url)
        assert stranger.get("/api/recordings/").json()["count"] == 0
        for address in (api.get(url).json()["job"]["url"], slowed["url"], *slowed["files"].values()):
            assert stranger.get(address).status_code == 404


def test_a_grant_allows_listening_and_slowing_down_only(url, finish, monkeypatch):
    monkeypatch.setattr(access, "_GRANTS", list(access._grants()))
    monkeypatch.setattr(access, "_grants", lambda: access._GRANTS)
    access.grants_listening(lambda user: Q(title=f"For {user}"))
    Recording.objects.update(title="For meera")
    meera = client_of(person("meera"))
    assert reachable(meera, url) == {"page", "audio", "curve", "slow-downs"}
    assert finish(f"{url}slow-downs/", client=meera, factor=2)["state"] == "done"
    assert "Write out" not in meera.get(url.removeprefix("/api")).text
    assert not reachable(client_of(person("ravi")), url)


@pytest.mark.parametrize("whole_account", [False, True])
def test_deleting_leaves_no_file_or_job(
    api, request, finish, settings, django_capture_on_commit_callbacks, whole_account
):
    before = set(settings.MEDIA_ROOT.glob("*/*"))
    url = request.getfixturevalue("url")
    finish(f"{url}slow-downs/", factor=2)
    assert len(set(settings.MEDIA_ROOT.glob("*/*")) - before) == 5
    with django_capture_on_commit_callbacks(execute=True):
        if whole_account:
            Recording.objects.get().owner.delete()
        else:
            api.delete(url)
    assert (set(settings.MEDIA_ROOT.glob("*/*")), Job.objects.count()) == (before, 0)


def test_a_guests_recording_joins_their_account_and_its_export(api, url, run_jobs):
    sign_up(api, "meera")
    submit(api, "/accounts/export/")
    run_jobs()
    archive = zipfile.ZipFile(io.BytesIO(api.get("/accounts/export/").getvalue()))
    folder = f"recordings/lesson {Recording.objects.get().pk.hex[:8]}"
    assert archive.read(f"{folder}/original.wav") == api.get(f"{url}original/").getvalue()
    assert archive.read(f"{folder}/pitch.csv") == api.get(f"{url}pitch/").content
    assert json.loads(archive.read(f"{folder}/recording.json"))["tonic_hz"] == 200
