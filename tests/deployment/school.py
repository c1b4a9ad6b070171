"""People's work, made and examined from inside an installation."""

import hashlib
import time
from dataclasses import replace

from django.apps import apps
from django.contrib.auth.models import Group
from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.db.models import FileField
from django.test import Client

from tests.corpus_files import nokku_files
from tests.singing import sing
from webapp.accounts.models import User
from webapp.accounts.services import start_export
from webapp.accounts.tokens import issue_token
from webapp.classes.models import Classroom
from webapp.curation import batches
from webapp.curation import services as curation
from webapp.jobs import runner, services
from webapp.jobs.models import UNFINISHED, Job, Worker
from webapp.jobs.registry import KINDS
from webapp.library.services import create_song
from webapp.listening import services as studies
from webapp.listening import taking
from webapp.listening.designs import DESIGNS
from webapp.listening.models import Participant, Study
from webapp.listening.plans import Kind, steps_of
from webapp.playback.services import request_drone
from webapp.recordings.services import create_recording


def token(name):
    return issue_token(User.objects.get_or_create(username=name)[0], "tests")


def submit(kind):
    return services.submit(KINDS[kind], {}, owner=None).pk


def run_jobs():
    """Until all are over, whether here or in a worker."""
    while job := Job.objects.filter(state__in=UNFINISHED).first():
        runner.run(job.pk)
        time.sleep(0.02)


def upload(owner):
    return create_recording(owner, ContentFile(sing("S R G"), "பாடம் 1.wav"))


def draft_study(owner):
    """Its audio is on the way."""
    study = studies.draft_from(owner, replace(DESIGNS["styles"], title="Styles"))
    study.excerpts.update(length_s=2)
    studies.make_audio(study)
    return study.pk


def open_and_rate(study):
    studies.open_study(study)
    participant = taking.enter(study, "browser", "")
    first, trial = next((at, step) for at, step in enumerate(steps_of(participant)) if step.kind == Kind.TRIAL)
    Participant.objects.filter(pk=participant.pk).update(position=first)
    rating = {"clip": trial.sounds[0], "question": 0, "score": 4}
    taking.record(participant, first, taking.Reply({"ratings": [rating], "heard_s": [2.0]}, "நன்று"))


def freeze_corpus(curator):
    credit = {"source": "A made-up book", "terms": "CC0", "labelled_by": "A law", "marks": ["nokku"]}
    batch = curation.preview_files(curator, list(nokku_files().items()), **credit)
    run_jobs()
    batch.refresh_from_db()
    batches.add_to_corpus(batch, curator)
    snapshot = curation.freeze_corpus(curator, remark="", split="raga")
    run_jobs()
    snapshot.refresh_from_db()
    assert snapshot.digest, snapshot.job.message


def populate():
    """A little of each kind of work. Returns the key of a session."""
    teacher = User.objects.create_user("teacher", password="a long password")
    teacher.groups.add(Group.objects.get())
    create_song(teacher, "title: வர்ணம் 'one'\nraga: Mohanam\n\nS R G P")
    Classroom.objects.create(name="Mondays", teacher=teacher)
    upload(teacher)
    freeze_corpus(teacher)
    study = draft_study(teacher)
    start_export(teacher)
    request_drone(220, 7)
    run_jobs()
    open_and_rate(Study.objects.get(pk=study))
    browser = Client()
    browser.force_login(teacher)
    return browser.cookies["sessionid"].value


def everything():
    """Each row of each table, and a digest of each file that is not in the cache, found without the backup's code."""
    found = {}
    for model in set(apps.get_models(include_auto_created=True)) - {Worker}:
        found[model._meta.label] = rows = list(model._base_manager.values())
        rows.sort(key=lambda row: str(row[model._meta.pk.attname]))
        for field in model._meta.fields:
            if isinstance(field, FileField):
                found |= {row[field.name]: _digest(row[field.name]) for row in rows if row[field.name]}
    return found | {name: _digest(name) for job in Job.objects.filter(key=None) for name in job.files.values()}


def _digest(name):
    with default_storage.open(name) as file:
        return hashlib.sha256(file.read()).hexdigest()
