import uuid

import pytest
from django.urls import reverse
from rest_framework.test import APIClient

from tests.webapp.people import client_of, person, submit
from webapp.curation import urls

CURATORS_ROUTES = [*urls.for_curators, *(route for route in urls.urlpatterns if str(route.pattern).startswith("api/"))]
SAMPLES = {"IntConverter": 1, "UUIDConverter": uuid.UUID(int=1), "SlugConverter": "types"}


def addresses(**samples):
    for route in CURATORS_ROUTES:
        kinds = {name: type(converter).__name__ for name, converter in route.pattern.converters.items()}
        yield reverse(route.name, kwargs={name: (SAMPLES | samples)[kind] for name, kind in kinds.items()})


@pytest.mark.parametrize("staff", [False, True])
def test_a_user_who_is_not_a_curator_is_refused_at_every_route(db, staff):
    client = client_of(person("student", is_staff=staff))
    answers = {(path, send(path).status_code) for path in addresses() for send in (client.get, client.post)}
    assert len(answers) > 45
    assert [answer for answer in answers if answer[1] != 403] == []


def test_a_visitor_is_asked_to_sign_in_at_every_route(db):
    for path in addresses():
        response = APIClient().post(path)
        assert response.status_code == 401 if path.startswith("/api/") else response.url.startswith("/accounts/login/")


def test_a_guest_is_no_curator(api):
    assert api.post("/api/songs/", {"notation": "raga: Mohanam\nS"}).status_code == 201
    assert api.post("/api/corpus/1/labels/", {"labels": []}).status_code == 403


def test_a_curator_meets_no_fault_with_empty_forms_and_huge_ids(desk):
    for path in addresses(IntConverter=10**30):
        for response in (desk.get(path, q="\0", page="x"), submit(desk.client, path)):
            assert response.status_code in (200, 302, 404, 405), path


def test_leaving_the_group_takes_effect_at_once(desk):
    assert desk.get("/curation/").status_code == 200
    desk.user.groups.clear()
    assert desk.get("/curation/").status_code == 403


def test_an_administrator_makes_a_curator_in_the_admin(desk):
    admin, user = client_of(person("admin", is_staff=True, is_superuser=True)), person("new")
    fields = {"username": "new", "is_active": "on", "date_joined_0": "2026-01-01", "date_joined_1": "00:00"}
    submit(admin, f"/admin/accounts/user/{user.pk}/change/", groups=[desk.user.groups.get().pk], **fields)
    assert client_of(user).get("/curation/").status_code == 200
