import json

import pytest
from rest_framework.test import APIClient

from tests.webapp.people import NOTATION, client_of, person, submit
from webapp.library.models import Song
from webapp.library.seeds import load_starter_songs
from webapp.library.services import StaleSaveError, create_song, save_song


@pytest.fixture
def song(ragas):
    return create_song(person("meera"), NOTATION)


def put(song, notation, base_revision):
    return client_of(song.owner).put(f"/api/songs/{song.slug}/", {"notation": notation, "base_revision": base_revision})


@pytest.mark.parametrize("notation", ["", "raga: Nothing\nS R X (", f"title: {'ஸ' * 5000}\r\nS R  "])
def test_a_visitor_saves_notation_exactly_even_with_mistakes(api, notation):
    saved = api.post("/api/songs/", {"notation": notation}).data
    assert api.get(f"/api/songs/{saved['slug']}/").data["notation"] == notation
    assert saved["title"]
    assert saved["raga"] == ""
    assert api.get(saved["url"]).status_code == 200


@pytest.mark.parametrize(
    ("body", "status"),
    [({}, 400), ([], 400), ({"notation": "\0"}, 400), ({"notation": "\ud800"}, 400), ({"copy_of": "none"}, 404)],
)
def test_what_cannot_be_saved_is_refused(api, body, status):
    assert api.post("/api/songs/", json.dumps(body), content_type="application/json").status_code == status
    assert not Song.objects.exists()


def test_notation_past_the_limit_is_refused_by_name(song):
    refusal = put(song, "#" * 1_000_001, 1)
    assert refusal.status_code == 413
    assert "limit of 1 MB" in refusal.data["message"]


def test_a_save_adds_a_revision_and_updates_the_headers_unless_nothing_changed(song):
    changed = NOTATION.replace("Mohanam", "kalyaani")
    for _ in range(2):  # The second is a retry whose first answer was lost.
        saved = put(song, changed, 1).data
        assert (saved["revision"], saved["raga"]) == (2, "Kalyani")
    listed = client_of(song.owner).get(f"/api/songs/{song.slug}/revisions/").data["results"]
    assert [revision["number"] for revision in listed] == [2, 1]


@pytest.mark.parametrize("base_revision", [0, 1, 3])
def test_a_stale_tab_does_not_overwrite_a_newer_save(song, base_revision):
    put(song, "S R newer", 1)
    assert put(song, "S R stale", base_revision).status_code == 409
    assert (Song.objects.get().notation, song.revisions.count()) == ("S R newer", 2)


def test_of_two_saves_that_read_the_same_row_only_one_wins(song):
    other = Song.objects.get()
    save_song(song, "S", base_revision=1)
    with pytest.raises(StaleSaveError):
        save_song(other, "R", base_revision=1)


def test_revisions_are_compared_and_restored_but_not_from_a_stale_page(song):
    client, history = client_of(song.owner), f"/songs/{song.slug}/history/"
    put(song, NOTATION.replace("D P", "D <i>"), 1)
    assert "<ins>&lt;i&gt;</ins>" in client.get(f"{history}compare/?old=1&new=2").text
    assert submit(client, f"{history}1/restore/", base_revision=1).url == history
    assert submit(client, f"{history}1/restore/", base_revision=2).url == song.get_absolute_url()
    assert Song.objects.values_list("notation", "revision").get() == (NOTATION, 3)
    restore = f"/api/songs/{song.slug}/revisions/2/restore/"
    assert client.post(restore, {"base_revision": 2}).status_code == 409
    assert "<i>" in client.post(restore, {"base_revision": 3}).data["notation"]


@pytest.mark.parametrize("tail", ["9" * 30 + "/", "0/", "compare/?old=1&new=" + "9" * 30])
def test_a_revision_that_does_not_exist_is_not_found(song, tail):
    assert client_of(song.owner).get(f"/songs/{song.slug}/history/{tail}").status_code == 404


def test_starter_songs_load_once_and_belong_to_nobody(db):
    load_starter_songs(), load_starter_songs()
    assert set(Song.objects.values_list("owner", "visibility")) == {(None, "public")}
    assert "Vara Veena" in APIClient().get("/").text
    assert APIClient().put("/api/songs/vara-veena/", {"notation": "", "base_revision": 1}).status_code == 404
