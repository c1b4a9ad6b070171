import pytest
from rest_framework.test import APIClient

from tests.webapp.people import NOTATION, client_of, person, submit
from webapp.classes.models import Classroom
from webapp.classes.services import join
from webapp.library.models import Report, Song
from webapp.library.services import create_song, report_song, resolve_report, share_song


@pytest.fixture
def song(ragas):
    return create_song(person("teacher"), NOTATION)


def share(song, visibility, classes=()):
    return client_of(song.owner).put(f"/api/songs/{song.slug}/sharing/", {"visibility": visibility, "classes": classes})


@pytest.mark.parametrize(
    ("visibility", "can_open", "can_find"),
    [
        ("private", {"owner"}, {"owner"}),
        ("link", {"owner", "student", "stranger", "nobody"}, {"owner", "student"}),
        ("class", {"owner", "student"}, {"owner", "student"}),
        ("public", {"owner", "student", "stranger", "nobody"}, {"owner", "student", "stranger", "nobody"}),
    ],
)
def test_who_can_open_copy_and_find_a_song(song, visibility, can_open, can_find):
    join(classroom := Classroom.objects.create(name="Tuesdays", teacher=song.owner), student := person("student"))
    share(song, visibility, [classroom.pk])
    people = {"owner": song.owner, "student": student, "stranger": person("stranger")}
    for who, client in ({who: client_of(user) for who, user in people.items()} | {"nobody": APIClient()}).items():
        assert (song.slug in client.get("/songs/").text) == (who in can_find)
        assert (song.slug in client.get("/api/songs/").text) == (who in can_find)
        assert client.get(song.get_absolute_url()).status_code == (200 if who in can_open else 404)
        assert client.post("/api/songs/", {"copy_of": song.slug}).status_code == (201 if who in can_open else 404)


def test_only_the_owner_changes_a_public_song_or_reads_its_history(song):
    share(song, "public")
    api = f"/api/songs/{song.slug}/"
    for client in (APIClient(), client_of(person("stranger"))):
        answers = [
            client.put(api, {"notation": "", "base_revision": 1}),
            client.delete(api),
            client.put(f"{api}sharing/", {"visibility": "private"}),
            client.post(f"{api}revisions/1/restore/", {"base_revision": 1}),
            *(client.get(api + tail) for tail in ("sharing/", "revisions/", "revisions/1/")),
            *(submit(client, f"/songs/{song.slug}/{tail}/") for tail in ("delete", "history", "history/1")),
            *(submit(client, f"/songs/{song.slug}/history/{tail}/") for tail in ("compare", "1/restore")),
        ]
        assert {answer.status_code for answer in answers} == {404}


def test_sharing_needs_a_class_of_ones_own_and_publishing_needs_an_account(song, api):
    foreign = Classroom.objects.create(name="Elsewhere", teacher=person("other"))
    assert "at least one class" in share(song, "class").data["message"]
    assert "teach or belong to" in share(song, "class", [foreign.pk]).data["message"]
    sharing = f"/api/songs/{api.post('/api/songs/', {'notation': NOTATION}).data['slug']}/sharing/"
    assert "Sign up" in api.put(sharing, {"visibility": "public"}).data["message"]
    assert api.put(sharing, {"visibility": "link"}).status_code == 200


def test_a_copy_credits_its_line_without_giving_away_a_secret_link(song):
    share(song, "link")
    first = client_of(person("meera")).post("/api/songs/", {"copy_of": song.slug, "notation": "title: Hers\nS"}).data
    share_song(Song.objects.get(slug=first["slug"]), "public")
    page = APIClient().get(first["url"]).text
    assert "“My song”, shared by teacher" in page
    assert song.slug not in page
    submit(client_of(song.owner), f"/songs/{song.slug}/delete/")
    second = APIClient().post("/api/songs/", {"copy_of": first["slug"]}).data
    assert second["credit"] == "“Hers”, shared by meera, from “My song”, shared by teacher"
    assert (second["visibility"], second["notation"]) == ("private", "title: Hers\nS")


def test_an_upheld_report_withdraws_a_public_song_for_good(song, api):
    report = f"/songs/{song.slug}/report/"
    assert submit(api, report, reason="Spam").status_code == 404
    share(song, "public")
    submit(api, report, reason="Spam"), submit(api, report, reason="Not theirs")
    assert Report.objects.get().reason == "Not theirs"
    resolve_report(Report.objects.get(), upheld=False)
    assert api.get(song.get_absolute_url()).status_code == 200

    report_song(song, person("meera"), "Spam"), report_song(song, person("ravi"), "Spam")
    resolve_report(Report.objects.last(), upheld=True)
    assert [report.status for report in Report.objects.all()] == ["dismissed", "upheld", "upheld"]
    assert api.get(song.get_absolute_url()).status_code == 404
    assert "withdrew" in share(song, "public").data["message"]
