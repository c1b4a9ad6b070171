from dataclasses import fields

import pytest
from django.db import transaction

from tests.guards.world import build_world
from webapp.quotas.allowances import Allowances


@pytest.fixture(scope="package")
def built_world(django_db_setup, django_db_blocker):
    with django_db_blocker.unblock(), transaction.atomic():
        yield build_world()
        transaction.set_rollback(True)


@pytest.fixture
def world(built_world, db, settings):
    """A school with one of everything, and no quotas to get in the way of thousands of requests."""
    settings.KUZHAL_QUOTAS = Allowances(*(0 for _ in fields(Allowances)))
    return built_world


@pytest.fixture(scope="package")
def schema(built_world):
    import schemathesis

    return schemathesis.openapi.from_dict(built_world.clients["visitor"].get("/api/schema/?format=json").json())
