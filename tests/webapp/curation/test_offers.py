import pytest

from tests.webapp.people import client_of, person, submit
from webapp.curation.models import CorpusSong, Correction, Offer
from webapp.curation.takeout import offered_corrections
from webapp.library.models import Report
from webapp.library.services import copy_song, create_song, report_song, save_song

HEAD = "title: Mine\nraga: Mohanam\n"
CORRECTED = f"{HEAD}_ S R{{nokku}} G{{plain}} P"


@pytest.fixture
def teacher(ragas):
    return person("teacher")


def offer(song, user=None, **fields):
    given = {"credit": "The teacher", "consent": "on", "revision": song.revision} | fields
    return submit(client_of(user or song.owner), f"/songs/{song.slug}/corrections/", **given)


def test_each_correction_is_decided_alone_and_the_teacher_sees_why(desk, teacher):
    outcome = offer(create_song(teacher, CORRECTED)).url
    assert not CorpusSong.objects.exists()
    address = Offer.objects.get().get_absolute_url()
    desk.post(address, accepted=1)
    desk.post(address, rejected="", remark="Ga swings here.")
    song = CorpusSong.objects.get()
    assert (song.labels, song.labelled_by) == ([None, ["nokku", "person"], None, None], "The teacher")
    assert "Rejected note 3 as plain. Ga swings here." in client_of(teacher).get(outcome).text
    assert client_of(person("other")).get(outcome).status_code == 404
    assert desk.get(f"{address}listen/1/").url.endswith("?from=1&to=4")
    assert len(desk.get("/curation/corrections/", decided="").context["page"]) == 1


def test_a_correction_goes_to_the_corpus_copy_and_can_be_taken_back(desk, teacher):
    desk.add({"book.txt": f"{HEAD}S R~ G P".encode()})
    offer(create_song(teacher, CORRECTED))
    address = Offer.objects.get().get_absolute_url()
    desk.post(address, accepted="")
    song = CorpusSong.objects.get()
    assert (song.labels[1], song.labelled_by) == (["nokku", "person"], "A law; The teacher")
    page = desk.post(address, rejected=1)
    assert CorpusSong.objects.get().labels[1:3] == [["kampitam", "person"], ["plain", "person"]]
    assert len(page.context["events"]) == 3


def test_only_a_teachers_own_new_gamakas_are_offered(teacher):
    original = create_song(None, f"{HEAD}S R{{nokku}} G P", visibility="public")
    song = copy_song(original, teacher, CORRECTED)
    offer(original, teacher)
    offer(song)
    offer(song)
    offer(save_song(song, f"{CORRECTED}~", base_revision=1))
    assert [list(o.corrections.values_list("note", flat=True)) for o in Offer.objects.all()] == [[3], [2]]


@pytest.mark.parametrize("fields", [{"consent": ""}, {"revision": 2}, {"credit": "\0"}])
def test_an_offer_needs_consent_to_the_list_that_was_shown(teacher, fields):
    offer(create_song(teacher, CORRECTED), **fields)
    assert not Offer.objects.exists()


def test_a_private_song_and_broken_notation_cannot_be_offered(teacher):
    song = create_song(teacher, f"{HEAD}S M~")
    assert offer(song, person("other")).status_code == 404
    assert "Mohanam has no Ma" in client_of(teacher).get(offer(song).url).text


def test_offers_are_exported_and_go_with_the_account_but_accepted_labels_stay(desk, teacher):
    offer(create_song(teacher, CORRECTED))
    desk.post(Offer.objects.get().get_absolute_url(), accepted="")
    assert '"verdict": "accepted"' in dict(offered_corrections(teacher))["corrections.json"]
    teacher.delete()
    assert (Correction.objects.count(), CorpusSong.objects.get().labelled_count) == (0, 2)


@pytest.mark.parametrize(("action", "visibility"), [("uphold", "private"), ("dismiss", "public")])
def test_a_report_is_decided_once(desk, teacher, action, visibility):
    song = create_song(teacher, CORRECTED, visibility="public")
    report_song(song, person("reader"), "It is not theirs.")
    assert "It is not theirs." in desk.get("/curation/reports/").text
    for each in (action, "uphold"):
        assert not desk.post(f"/curation/reports/{Report.objects.get().pk}/{each}/").context["page"]
    song.refresh_from_db()
    assert song.visibility == visibility
    assert len(desk.get("/curation/history/").context["events"]) == 1
