import pytest
from rest_framework.test import APIClient

from tests.webapp.people import NOTATION, client_of, person, submit
from webapp.classes.models import Classroom
from webapp.classes.services import join
from webapp.library.services import create_song, share_with_class


@pytest.fixture
def classroom(ragas):
    submit(client_of(person("teacher")), "/classes/new/", name="Tuesdays")
    classroom = Classroom.objects.get()
    share_with_class(create_song(classroom.teacher, NOTATION), classroom)
    return classroom


@pytest.fixture
def student(classroom):
    join(classroom, user := person("student"))
    return user


def test_joining_needs_an_account_and_a_click_and_happens_once(classroom):
    link, meera = f"/join/{classroom.join_code}/", client_of(person("meera"))
    assert "Sign up to join" in submit(APIClient(), link).text
    assert "Join the class" in meera.get(link).text
    assert not classroom.memberships.exists()
    for client in (meera, meera, client_of(classroom.teacher)):
        assert submit(client, link).url == classroom.get_absolute_url()
    assert classroom.memberships.get().user.username == "meera"


def test_a_student_sees_the_songs_but_not_the_link_or_the_classmates(classroom, student):
    join(classroom, person("classmate"))
    page = client_of(student).get(classroom.get_absolute_url()).text
    assert "My song" in page
    assert classroom.join_code not in page
    assert "classmate" not in page


def test_only_the_teacher_runs_the_class(classroom, student):
    member, song = classroom.memberships.get().pk, classroom.songs.get().slug
    for client in (APIClient(), client_of(student)):
        for path in ("edit", "delete", "reset-link", "members", f"members/{member}/remove", f"songs/{song}/remove"):
            assert submit(client, f"/classes/{classroom.pk}/{path}/", name="Mine").status_code == 404
    assert client_of(person("stranger")).get(classroom.get_absolute_url()).status_code == 404


def test_a_removed_student_loses_the_songs_and_cannot_rejoin_by_the_old_link(classroom, student):
    client, song = client_of(student), classroom.songs.get()
    assert client.get(song.get_absolute_url()).status_code == 200
    submit(client_of(classroom.teacher), f"/classes/{classroom.pk}/members/{classroom.memberships.get().pk}/remove/")
    assert submit(client, f"/join/{classroom.join_code}/").status_code == 404
    for path in (classroom.get_absolute_url(), song.get_absolute_url(), f"/api/songs/{song.slug}/"):
        assert client.get(path).status_code == 404


def test_a_student_who_leaves_takes_their_songs_along(classroom, student):
    client, song = client_of(student), create_song(student, NOTATION)
    client.put(f"/api/songs/{song.slug}/sharing/", {"visibility": "class", "classes": [classroom.pk]})
    assert client_of(classroom.teacher).get(song.get_absolute_url()).status_code == 200
    submit(client, f"/classes/{classroom.pk}/leave/")
    assert client_of(classroom.teacher).get(song.get_absolute_url()).status_code == 404
    assert not classroom.memberships.exists()


def test_the_teacher_renames_the_class_replaces_its_link_takes_out_a_song_and_deletes_it(classroom, student):
    teacher, song, url = client_of(classroom.teacher), classroom.songs.get(), classroom.get_absolute_url()
    submit(teacher, f"{url}edit/", name="Fridays")
    submit(teacher, f"{url}reset-link/")
    assert APIClient().get(f"/join/{classroom.join_code}/").status_code == 404
    assert "Fridays" in client_of(student).get(url).text
    submit(teacher, f"{url}songs/{song.slug}/remove/")
    assert client_of(student).get(song.get_absolute_url()).status_code == 404
    submit(teacher, f"{url}delete/")
    assert not Classroom.objects.exists()
    assert teacher.get(song.get_absolute_url()).status_code == 200


def test_a_teacher_cannot_open_somebody_elses_song_to_the_class(classroom, student):
    share_with_class(song := create_song(student, NOTATION), classroom)
    assert client_of(classroom.teacher).get(song.get_absolute_url()).status_code == 404
