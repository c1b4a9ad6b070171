from dataclasses import replace

import pytest

from tests.webapp.people import client_of, person
from webapp.listening import services
from webapp.listening.designs import DESIGNS
from webapp.listening.models import Study


@pytest.fixture
def owner(ragas):
    return person("researcher")


@pytest.fixture
def researcher(owner):
    return client_of(owner)


@pytest.fixture
def draft(owner):
    """A short study of one excerpt, with no checks unless they are asked for."""

    def make(design="styles", **settings):
        study = services.draft_from(owner, replace(DESIGNS[design], songs=["vara-veena"]))
        study.excerpts.update(length_s=1.5)
        Study.objects.filter(pk=study.pk).update(**{"headphones": "unchecked", "attention_checks": 0} | settings)
        return Study.objects.get(pk=study.pk)

    return make


@pytest.fixture
def built(run_jobs):
    def build(study):
        services.make_audio(study)
        run_jobs()
        study.refresh_from_db()
        return study

    return build


@pytest.fixture
def opened(draft, built):
    def make(design="styles", **settings):
        study = built(draft(design, **settings))
        services.open_study(study)
        return Study.objects.get(pk=study.pk)

    return make
