from types import SimpleNamespace

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from tests.singing import sing
from tests.webapp.people import client_of, person
from webapp.classes.models import Classroom
from webapp.classes.services import join
from webapp.library.services import create_song
from webapp.teaching.models import Assignment, Take

LESSON = "title: Lesson\nraga: Mohanam\ntala: Eka\ntempo: 100\n\nD P G R ||\nS R G P ||\n"


@pytest.fixture
def school(ragas, settings, tmp_path):
    """A class of two, with the second line of the teacher's private song assigned. Each person has a `client`."""
    settings.MEDIA_ROOT = tmp_path / "media"
    people = {name: person(name) for name in ("teacher", "student", "classmate")}
    for user in people.values():
        user.client = client_of(user)
    school = SimpleNamespace(**people, media=settings.MEDIA_ROOT)
    school.classroom = Classroom.objects.create(name="Tuesdays", teacher=school.teacher)
    join(school.classroom, school.student)
    join(school.classroom, school.classmate)
    school.song = create_song(school.teacher, LESSON)
    asked = {"classroom": school.classroom.pk, "song": school.song.slug, "first": 4, "last": 7, "due": "2020-01-31"}
    school.assignment = Assignment.objects.get(pk=school.teacher.client.post("/api/assignments/", asked).json()["id"])
    return school


@pytest.fixture
def send(school):
    def post(client, sound=None, **fields):
        source = {} if "song" in fields else {"assignment": school.assignment.pk}
        file = SimpleUploadedFile("take.wav", sing("S R G P") if sound is None else sound)
        return client.post("/api/takes/", {"file": file, "first": 4, "last": 7, **source, **fields}, format="multipart")

    return post


@pytest.fixture
def record(school, send, run_jobs):
    """A marked take, the student's unless a client is given."""

    def make(sound=None, client=None, **fields):
        response = send(client or school.student.client, sound, **fields)
        assert response.status_code == 201, response.content
        run_jobs()
        return Take.objects.get(pk=response.json()["id"])

    return make


@pytest.fixture
def submitted(school, record):
    """The student's take, submitted, with the teacher's comment on its Ga."""
    take = record()
    school.student.client.put(f"/api/takes/{take.pk}/submission/", {"assignment": school.assignment.pk})
    school.teacher.client.post(f"/api/takes/{take.pk}/comments/", {"note": 6, "text": "Let Ga swing"})
    return Take.objects.get(pk=take.pk, comments__note=6)
