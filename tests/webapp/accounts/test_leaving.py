import io
import json
import zipfile

import pytest
from django.apps import apps
from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.db import models

from tests.webapp.people import NOTATION, PASSWORD, client_of, person, submit
from webapp.accounts.models import User
from webapp.classes.models import Classroom
from webapp.classes.services import join
from webapp.library.models import Song
from webapp.library.services import copy_song, create_song, save_song, share_song

pytestmark = pytest.mark.usefixtures("ragas")


@pytest.fixture
def export(run_jobs):
    def download(user):
        submit(client := client_of(user), "/accounts/export/")
        run_jobs()
        return zipfile.ZipFile(io.BytesIO(client.get("/accounts/export/").getvalue()))

    return download


def test_an_export_holds_the_users_songs_history_and_classes_and_nobody_elses(export):
    meera = person("meera")
    song = save_song(create_song(meera, NOTATION), NOTATION + "P D", base_revision=1)
    create_song(person("ravi"), "title: Not hers\nS R", visibility="public")
    Classroom.objects.create(name="Tuesdays", teacher=meera)
    archive, folder = export(meera), f"songs/my-song-{song.slug[:6]}"
    assert archive.read(f"{folder}/song.txt").decode() == NOTATION + "P D"
    assert archive.read(f"{folder}/revisions/1.txt").decode() == NOTATION
    assert json.loads(archive.read("classes.json"))["taught"][0]["name"] == "Tuesdays"
    everything = b"".join(map(archive.read, archive.namelist())).decode()
    assert "Not hers" not in everything
    assert meera.password not in everything


def test_awkward_names_and_a_lost_file_do_not_spoil_an_export(export, monkeypatch):
    class Lost(ContentFile):
        def open(self, mode=None):
            raise FileNotFoundError

    entries = [("../a:b.txt", "one"), ("takes/A.wav", ContentFile(b"x")), ("takes/a.wav", "y"), ("z.wav", Lost(b""))]
    monkeypatch.setattr("webapp.accounts.tasks.EXPORTERS", [lambda user: entries])
    archive = export(person("meera"))
    assert archive.namelist() == ["_/a b.txt", "takes/A.wav", "takes/a (2).wav", "missing.txt"]
    assert archive.read("takes/A.wav") == b"x"


def test_a_new_export_replaces_the_last_and_is_its_owners_alone(export):
    export(meera := person("meera")), export(meera)
    ravi = client_of(person("ravi"))
    assert ravi.get("/accounts/export/").status_code == 404
    assert ravi.get(f"/api/jobs/{meera.jobs.get().pk}/files/kuzhal-export.zip").status_code == 404


def test_deleting_an_account_removes_its_files_and_leaves_others_their_work(export, django_capture_on_commit_callbacks):
    teacher, student = person("teacher"), person("student")
    join(classroom := Classroom.objects.create(name="Tuesdays", teacher=teacher), student)
    copy = copy_song(create_song(teacher, NOTATION, visibility="public"), student)
    share_song(copy, "class", [classroom])
    export(teacher)
    [stored] = teacher.jobs.get().files.values()

    client = client_of(teacher)
    assert "not your password" in submit(client, "/accounts/delete/", password="a slip").text
    with django_capture_on_commit_callbacks(execute=True):
        submit(client, "/accounts/delete/", password=PASSWORD)
    assert (User.objects.get(), Song.objects.get()) == (student, copy)
    assert not default_storage.exists(stored)
    assert "shared by teacher" in client_of(student).get(copy.get_absolute_url()).text


def test_no_app_can_stand_in_the_way_of_deleting_an_account():
    doomed, relations = [User], [r for model in apps.get_models() for r in model._meta.fields if r.is_relation]
    for model in doomed:
        pointing = [relation for relation in relations if relation.related_model is model]
        assert not [relation for relation in pointing if relation.remote_field.on_delete is models.PROTECT]
        doomed += {r.model for r in pointing if r.remote_field.on_delete is models.CASCADE} - set(doomed)
    assert Song in doomed
