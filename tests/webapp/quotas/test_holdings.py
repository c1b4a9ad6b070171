from django.apps import apps
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db.models import FileField

from tests.singing import sing
from tests.webapp.people import NOTATION, client_of, person, submit
from webapp.library.models import Song
from webapp.quotas.holdings import HOLDINGS, stored_bytes
from webapp.recordings.models import Recording


def save(client, notation=NOTATION):
    return client.post("/api/songs/", {"notation": notation})


def test_a_guest_keeps_less_than_a_user_and_deleting_makes_room(allow, api):
    allow(guest_items=1, items=2)
    slug, refused = save(api).json()["slug"], save(api)
    assert refused.status_code == 429
    assert refused.json()["message"].startswith("You can keep up to 1 songs. Sign up to keep more")
    api.delete(f"/api/songs/{slug}/")
    assert save(api).status_code == 201
    client = client_of(person("user"))
    assert [save(client).status_code for _ in range(3)] == [201, 201, 429]


def test_a_form_with_nowhere_to_show_the_refusal_gets_a_page(allow):
    allow(items=1)
    client = client_of(person("teacher"))
    assert [submit(client, "/classes/new/", name="Tuesdays").status_code for _ in range(2)] == [302, 429]


def test_history_counts_as_notation_and_a_refused_save_changes_nothing(allow, api):
    allow(guest_notation_mb=1)
    long = NOTATION + "#" + "x" * 600_000
    slug = save(api, long).json()["slug"]
    assert api.put(f"/api/songs/{slug}/", {"notation": long + "x", "base_revision": 1}).status_code == 429
    assert Song.objects.values_list("revision", "notation").get() == (1, long)


def test_uploads_stop_at_the_storage_quota_until_one_is_deleted(allow):
    allow(storage_mb=1)
    user, sound = person("singer"), sing("S R G P")
    client, fitting = client_of(user), 1_000_000 // (len(sound) + 500)

    def upload():
        return submit(client, "/api/recordings/", file=SimpleUploadedFile("take.wav", sound)).status_code

    assert [upload() for _ in range(fitting + 1)] == [201] * fitting + [429]
    assert stored_bytes(user) == fitting * len(sound)
    Recording.objects.first().delete()
    assert upload() == 201


def test_curators_have_no_personal_share(allow):
    allow(items=1)
    client = client_of(person("curator", is_superuser=True))
    assert [save(client).status_code for _ in range(2)] == [201, 201]


def test_every_model_with_files_is_somebodys_holding_or_the_curators():
    counted = {holding.label for holding in HOLDINGS}
    for model in apps.get_models():
        if any(isinstance(field, FileField) for field in model._meta.fields):
            assert model._meta.label in counted or model._meta.app_label in ("curation", "sounds")
