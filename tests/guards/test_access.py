"""Walks every route and media address, with every method, as everybody who should be kept out."""

import re

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import resolve

from tests.guards.places import ADMIN, ANYONE, CLASS, CURATORS, EVERY_PLACE, PLACES, every_route
from tests.guards.world import FOR_CLASS, PERSONAL, notation
from tests.singing import sing
from tests.webapp.people import submit
from webapp.teaching.models import Take

READS, WRITES = ("GET", "HEAD", "OPTIONS"), ("POST", "PUT", "PATCH", "DELETE")
OUTSIDERS = ("stranger", "classmate", "removed")
# These differ from a stranger only in how far they are trusted, so GET and POST are enough.
OTHERS = ("visitor", "guest", "teacher", "admin")
WRITING_SQL = re.compile(r'(INSERT INTO|UPDATE|DELETE FROM) "(?!django_session|kuzhal_cache)')
POLICY = {
    *("default-src 'self'", "media-src 'self' blob:", "object-src 'none'"),
    *("base-uri 'none'", "form-action 'self'", "frame-ancestors 'none'"),
}
INLINE_CODE = re.compile(r'<script(?![^>]*(\ssrc=|type="application/json"))|<style|<\w[^<>]*\s(style|on[a-z]+)=')


def visit(world, role, method, address):
    with world.as_(role) as client, CaptureQueriesContext(connection) as queries:
        response = client.generic(method, address)
        content = b"".join(response.streaming_content) if response.streaming else response.content
    wrote = any(WRITING_SQL.match(query["sql"]) for query in queries)
    return response, content.decode(errors="replace"), wrote


def is_refusal(response):
    return response.status_code in (401, 403, 404, 405) or "/login/" in response.get("Location", "")


def secrets_from(world, role, address):
    ids = world.ids
    secrets = [] if role in ("teacher", *ADMIN) else [PERSONAL, ids["song"], ids["take"], ids["join_code"]]
    # An invitation names its class.
    secrets += [] if role in CLASS or address.startswith("/join/") else [FOR_CLASS, ids["class_song"]]
    return [secret for secret in [*secrets, ids["linked"], ids["participant"]] if secret not in address]


def faults_at(world, place, role, method):
    address = place.address.format_map(world.ids)
    response, text, wrote = visit(world, role, method, address)
    if role not in (place.readers if method in READS else place.writers):
        # The API describes a route to anybody, whatever the id in it.
        described = method == "OPTIONS" and address.startswith("/api/") and '"renders":' in text
        if not is_refusal(response) and not described:
            yield f"answered {response.status_code}"
        if wrote:
            yield "changed the database"
    elif wrote and method in READS:
        yield "changed the database on a read"
    # Curators read what is offered to them, and Django names whatever would be deleted with an account.
    trusted = {"/curation/": CURATORS, f"/admin/accounts/user/{world.ids['user']}/delete/": ADMIN}
    if not any(address.startswith(start) and role in roles for start, roles in trusted.items()):
        yield from (f"showed {secret}" for secret in secrets_from(world, role, address) if secret in text)
    if set(response.get("Content-Security-Policy", "").split("; ")) != POLICY:
        yield "lacks the strict content security policy"


def test_the_walk_covers_every_route(world):
    walked = {resolve(place.address.format_map(world.ids)).route for place in EVERY_PLACE}
    assert set(every_route()) - walked == set(), "say in places.py who may use these"


@pytest.mark.parametrize("area", PLACES)
def test_nobody_reads_or_changes_what_is_not_theirs(world, area):
    visits = [(role, method) for role in OUTSIDERS for method in READS + WRITES]
    visits += [(role, method) for role in OTHERS for method in ("GET", "POST")]
    faults = [
        f"{method} {place.address} as {role} {fault}"
        for place in PLACES[area]
        for role, method in visits
        for fault in faults_at(world, place, role, method)
    ]
    assert not faults, "\n".join(faults)


def test_each_address_works_for_its_owner_and_has_no_inline_code(world):
    """Otherwise a mistyped address would pass the walk, by being missing for everybody."""
    # The role is checked before anything is looked up, and these name files that take long to make.
    unmade = re.compile(
        r"/admin/(log|r/|nothing|autocomplete)|experiments/.|/(phrase|original/1|synthesis/1)/|shapes}/export"
    )
    faults = []
    for place in EVERY_PLACE:
        if place.readers[0] not in ANYONE or unmade.search(place.address):
            continue
        for method in ("GET", *WRITES):
            response, text, _ = visit(world, place.readers[0], method, place.address.format_map(world.ids))
            if "html" in response.get("Content-Type", "") and (code := INLINE_CODE.search(text)):
                faults.append(f"{place.address} has {code[0]}")
            if not is_refusal(response):
                break
        else:
            faults += [f"{place.address} refuses {place.readers[0]}"]
    assert not faults, "\n".join(faults)


@pytest.mark.parametrize("role", OUTSIDERS)
def test_an_id_in_a_body_opens_nothing_either(world, role):
    ids = world.ids
    with world.as_(role) as client:

        def take(**source):
            return submit(client, "/api/takes/", file=SimpleUploadedFile("take.wav", sing("S R")), **source)

        own = client.post("/api/songs/", {"notation": notation("Mine")}).json()["slug"]
        answers = [
            client.post("/api/songs/", {"copy_of": ids["song"]}),
            client.post("/api/assignments/", {"classroom": ids["class"], "song": own}),
            take(song=ids["song"]),
        ]
        if role not in CLASS:
            answers += [
                client.post("/api/songs/", {"copy_of": ids["class_song"]}),
                client.put(f"/api/songs/{own}/sharing/", {"visibility": "class", "classes": [ids["class"]]}),
                take(assignment=ids["assignment"]),
            ]
        assert {answer.status_code for answer in answers} <= {400, 404}
        assert client.get("/api/takes/", {"assignment": ids["assignment"]}).json()["count"] == 0
        assert PERSONAL not in client.get("/api/songs/", {"q": PERSONAL}).text


def test_a_slowed_copy_is_a_members_for_as_long_as_they_belong(world):
    with world.as_("removed") as client:
        audio = f"/api/jobs/{world.ids['slowed']}/files/audio.flac"
        assert client.get(audio).status_code == 404
        client.post(f"/join/{world.ids['join_code']}/")
        assert b"".join(client.get(audio).streaming_content)


def test_stored_files_have_no_address_of_their_own(world):
    stored = Take.objects.get().audio.name
    with world.as_("student") as client:
        for address in (f"/{stored}", f"/media/{stored}", f"/static/../media/{stored}"):
            assert client.get(address).status_code == 404
