import io
import json
import zipfile

import pytest
from django.core.files.base import ContentFile
from rest_framework.test import APIClient

from tests.singing import sing
from tests.webapp.people import client_of, person, submit
from webapp.classes.models import Classroom
from webapp.classes.services import join, remove_member
from webapp.library.services import share_song
from webapp.recordings.access import audible_recordings
from webapp.recordings.services import create_recording
from webapp.teaching.models import Assignment, Take


def reading(take):
    return [f"/takes/{take.pk}/", *(f"/api/takes/{take.pk}/{name}" for name in ("", "audio.flac", "pitch.json"))]


def owning(take):
    pages = [("post", f"/takes/{take.pk}/{act}/") for act in ("delete", "retry", "submit", "withdraw")]
    api = f"/api/takes/{take.pk}/"
    return [*pages, ("delete", api), ("put", f"{api}submission/"), ("delete", f"{api}submission/")]


def answers(client, routes):
    routes = [("get", route) if isinstance(route, str) else route for route in routes]
    return {getattr(client, method)(path).status_code for method, path in routes}


def assert_shut_out(client, take):
    comments = f"/api/takes/{take.pk}/comments/"
    commenting = [("post", comments), *(("delete", f"{comments}{comment.pk}/") for comment in take.comments.all())]
    assert answers(client, [*reading(take), *owning(take), *commenting, f"/api/jobs/{take.job_id}/"]) == {404}
    lists = ["/api/takes/", "/takes/", "/assignments/", f"/assignments/{take.assignment_id}/"]
    assert not any(str(take.pk) in client.get(path).text for path in lists)


def test_a_submitted_take_is_seen_by_its_owner_and_teacher_alone(school, submitted):
    for user in (school.student, school.teacher):
        assert answers(user.client, reading(submitted)) == {200}
    assert answers(school.teacher.client, owning(submitted)) == {404}
    admin = person("admin", is_superuser=True, is_staff=True)
    for client in (APIClient(), client_of(person("stranger")), school.classmate.client, client_of(admin)):
        assert_shut_out(client, submitted)


def test_the_teacher_does_not_see_a_take_that_was_not_submitted(school, record):
    take = record()
    assert_shut_out(school.teacher.client, take)
    assert "100%" not in school.teacher.client.get(f"/classes/{school.classroom.pk}/progress/").text


def remove_and_readmit(school, take):
    remove_member(school.student.memberships.get())
    join(school.classroom, school.student)


ENDINGS = {
    "withdrawal": lambda school, take: submit(school.student.client, f"/takes/{take.pk}/withdraw/"),
    "leaving": lambda school, take: submit(school.student.client, f"/classes/{school.classroom.pk}/leave/"),
    "removal, even after rejoining": remove_and_readmit,
    "assignment deleted": lambda school, take: school.teacher.client.delete(f"/api/assignments/{take.assignment_id}/"),
    "class deleted": lambda school, take: school.classroom.delete(),
}


@pytest.mark.parametrize("ending", ENDINGS)
def test_when_a_submission_ends_the_teacher_loses_the_take_and_the_student_keeps_it(school, submitted, ending):
    ENDINGS[ending](school, submitted)
    assert_shut_out(school.teacher.client, submitted)
    assert answers(school.student.client, reading(submitted)) == {200}
    assert "Let Ga swing" in school.student.client.get(submitted.get_absolute_url()).text


def test_a_take_outlives_the_teachers_account_which_takes_its_comments_with_it(school, submitted):
    school.teacher.delete()
    assert answers(school.student.client, reading(submitted)) == {200}
    assert not submitted.comments.exists()


def test_only_the_class_sees_an_assignment_and_only_its_teacher_runs_it(school, submitted):
    page, api, classroom = (
        school.assignment.get_absolute_url(),
        "/api/assignments/",
        school.classroom.get_absolute_url(),
    )
    seeing = [page, f"{page}practise/", f"{api}{school.assignment.pk}/", f"{classroom}assignments/"]
    forms = [f"{page}edit/", f"{page}delete/", f"{classroom}progress/", f"{classroom}assignments/new/"]
    forms.append(f"{classroom}assignments/new/{school.song.slug}/")
    running = [*forms, ("post", f"{page}delete/"), ("put", seeing[2]), ("delete", seeing[2])]
    assert answers(school.teacher.client, seeing + forms) == answers(school.classmate.client, seeing) == {200}
    assert answers(school.classmate.client, running) == {404}
    new = {"classroom": school.classroom.pk, "song": school.song.slug}
    assert school.classmate.client.post(api, new).status_code == 404

    remove_member(school.student.memberships.get())
    for client in (APIClient(), client_of(person("stranger")), school.student.client):
        assert answers(client, seeing + running) == {404}
        assert client.get(api).json()["count"] == 0
    again = school.student.client.put(f"/api/takes/{submitted.pk}/submission/", {"assignment": school.assignment.pk})
    assert again.status_code == 400


def test_a_take_moved_to_another_teacher_shows_neither_what_the_other_wrote(school, record):
    share_song(school.song, "public")
    second = client_of(other := person("other"))
    join(classroom := Classroom.objects.create(name="Fridays", teacher=other), school.student)
    elsewhere = second.post("/api/assignments/", {"classroom": classroom.pk, "song": school.song.slug}).json()["id"]
    api = f"/api/takes/{record(song=school.song.slug).pk}/"
    school.student.client.put(f"{api}submission/", {"assignment": school.assignment.pk})
    comment = school.teacher.client.post(f"{api}comments/", {"text": "Between us"}).json()["id"]
    school.student.client.put(f"{api}submission/", {"assignment": elsewhere})
    assert_shut_out(school.teacher.client, Take.objects.get())
    assert second.get(api).json()["comments"] == []
    assert second.delete(f"{api}comments/{comment}/").status_code == 404
    assert [comment["text"] for comment in school.student.client.get(api).json()["comments"]] == ["Between us"]


def test_an_assignment_does_not_give_away_its_songs_secret_link(school, record):
    share_song(school.song, "link")
    school.song.classrooms.clear()
    pages = [school.assignment.get_absolute_url(), school.assignment.practise_url, "/api/assignments/"]
    take = record()
    assert not any(school.song.slug in school.student.client.get(path).text for path in pages + reading(take)[:2])


def test_the_class_hears_the_teachers_recording_while_it_is_attached(school):
    own, foreign = (create_recording(u, ContentFile(sing("S"), "a.wav")) for u in (school.teacher, school.classmate))
    api = f"/api/assignments/{school.assignment.pk}/"
    assert school.teacher.client.put(api, {"recording": foreign.pk}).status_code == 400
    assert not audible_recordings(school.student)
    school.teacher.client.put(api, {"recording": own.pk})
    assert school.student.client.get(own.get_absolute_url()).status_code == 200
    remove_member(school.student.memberships.get())
    assert school.student.client.get(own.get_absolute_url()).status_code == 404
    own.delete()
    assert Assignment.objects.get().recording is None


def test_an_export_holds_a_students_takes_and_a_teachers_words_but_not_the_takes_she_heard(school, submitted, run_jobs):
    def export(user):
        submit(user.client, "/accounts/export/")
        run_jobs()
        archive = zipfile.ZipFile(io.BytesIO(user.client.get("/accounts/export/").getvalue()))
        return {name.rpartition("/")[2]: archive.read(name) for name in archive.namelist()}

    hers, teachers = export(school.student), export(school.teacher)
    assert hers["original.wav"] == sing("S R G P")
    details = json.loads(hers["take.json"])
    assert (len(details["marks"]), details["comments"][0]["text"]) == (4, "Let Ga swing")
    assert json.loads(teachers["assignment.json"])["due"] == "2020-01-31"
    assert json.loads(teachers["comments.json"])[0]["text"] == "Let Ga swing"
    assert not {"original.wav", "take.json"} & set(teachers)
