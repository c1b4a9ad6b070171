"""Designing a study, making its audio, and opening it."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

from django.core.files import File
from django.db import IntegrityError, transaction
from django.forms import model_to_dict
from django.utils import timezone

from synthesis.errors import InputError
from synthesis.listening.files import check_size, read_ratings
from synthesis.listening.ratings import Method
from synthesis.notation.kuzhal import read_kuzhal
from synthesis.notation.starter import starter_songs
from webapp.accounts.models import User
from webapp.jobs import services as jobs
from webapp.jobs.models import UNFINISHED
from webapp.listening import tasks
from webapp.listening.choices import Source, State
from webapp.listening.designs import DESIGNS, Conditions, Design
from webapp.listening.models import NAME_LENGTH, Condition, Excerpt, Study, Upload
from webapp.listening.readiness import MOST_CONDITIONS, MOST_EXCERPTS, lacks
from webapp.listening.results import ATTENTION

# What a researcher sets, beside the conditions and excerpts.
SETTINGS = (
    *("title", "method", "questions", "consent", "headphones", "attention_checks"),
    *("quota", "id_parameter", "completion_code", "return_url"),
)
FROZEN = "this study has been opened, so its design is frozen; make a copy to change it"
MOST_IMPORTED = 40  # Conditions times questions, on a page that compares every pair.


@transaction.atomic
def draft_from(owner: User | None, design: Design) -> Study:
    study = Study.objects.create(
        owner=owner,
        title=design.title[:NAME_LENGTH],
        method=design.method,
        questions="\n".join(design.questions),
        screening=[ATTENTION, *design.screening] if design.screening else None,
    )
    for label, fields in design.conditions.items():
        study.conditions.create(label=label[:NAME_LENGTH], **fields)
    texts = {song.slug: song.text for song in starter_songs()}
    for slug in design.songs:
        score = read_kuzhal(texts[slug])
        study.excerpts.create(name=score.title, raga=score.notes[0].setting.raga.name, notation=texts[slug])
    return study


def draft_comparison(owner: User, title: str, conditions: Conditions) -> Study:
    """A MOS draft on three starter songs. Each label's settings are any of `style`, `model`, `voice` and `baseline`."""
    return draft_from(owner, replace(DESIGNS["styles"], title=title, conditions=conditions))


@transaction.atomic
def copy_study(study: Study, owner: User) -> Study:
    """A draft of the same design, with its own copies of the uploads, and with no clips or answers."""
    copy = Study.objects.create(owner=owner, screening=study.screening, **model_to_dict(study, SETTINGS))
    conditions = {condition.pk: copy.conditions.create(**fields_of(condition)) for condition in study.conditions.all()}
    for excerpt in study.excerpts.prefetch_related("uploads"):
        twin = copy.excerpts.create(**fields_of(excerpt))
        for upload in excerpt.uploads.all():
            if upload.file.storage.exists(upload.file.name or ""):
                with upload.file.open("rb") as stored:
                    condition = conditions[upload.condition_id] if upload.condition_id else None
                    twin.uploads.create(condition=condition, name=upload.name, file=File(stored, "upload"))
    return copy


def fields_of(part: Condition | Excerpt) -> dict[str, Any]:
    return model_to_dict(part, exclude=["id", "study"])


def import_ratings(owner: User, title: str, method: Method, upload: File[bytes]) -> Study:
    check_size(upload.size)
    ratings = read_ratings(upload.read(), method).ratings
    columns = {(rating.question, name) for rating in ratings for name in (rating.condition, rating.against) if name}
    if len(columns) > MOST_IMPORTED:
        raise InputError(f"the page shows at most {MOST_IMPORTED} conditions; `kuzhal ratings` takes any number")
    return Study.objects.create(
        owner=owner, title=title, method=method, state=State.IMPORTED, imported=File(upload, "ratings")
    )


@contextmanager
def _locked_draft(study: Study) -> Iterator[Study]:
    """Edits, the storing of clips and opening all take this lock, so that none can slip past another."""
    with transaction.atomic():
        draft = Study.objects.select_for_update().filter(pk=study.pk, state=State.DRAFT).first()
        if draft is None:
            raise InputError(FROZEN)
        yield draft


@contextmanager
def _changing_sound(study: Study) -> Iterator[Study]:
    try:
        with _locked_draft(study) as draft:
            yield draft
            if draft.job:
                jobs.cancel(draft.job)
            draft.participants.all().delete()
            draft.clips.all().delete()
            draft.revision, draft.job = draft.revision + 1, None
            draft.save(update_fields=["revision", "job"])
    except IntegrityError:
        raise InputError("the study was changed in another window; look at it again") from None


def save_settings(study: Study) -> None:
    with _locked_draft(study) as draft:
        study.save(update_fields=SETTINGS)
        draft.participants.all().delete()  # A draft's only participant is the researcher's preview.


def save_condition(condition: Condition) -> None:
    with _changing_sound(condition.study) as draft:
        if not condition.pk and draft.conditions.count() >= MOST_CONDITIONS:
            raise InputError(f"a study has at most {MOST_CONDITIONS} conditions")
        condition.save()
        if condition.source != Source.UPLOAD:
            condition.uploads.all().delete()


def save_excerpt(excerpt: Excerpt, uploads: Mapping[Condition | None, File[bytes]]) -> None:
    with _changing_sound(excerpt.study) as draft:
        if not excerpt.pk and draft.excerpts.count() >= MOST_EXCERPTS:
            raise InputError(f"a study has at most {MOST_EXCERPTS} excerpts")
        excerpt.save()
        for condition, file in uploads.items():
            Upload.objects.filter(excerpt=excerpt, condition=condition).delete()
            excerpt.uploads.create(condition=condition, name=file.name or "", file=File(file, "upload"))


def remove(part: Condition | Excerpt) -> None:
    with _changing_sound(part.study):
        part.delete()


def make_audio(study: Study) -> None:
    with _locked_draft(study) as draft:
        if lacking := lacks(draft):
            raise InputError(lacking[0].text)
        if not draft.clips.exists() and not (draft.job and draft.job.state in UNFINISHED):
            params = {"study": draft.pk, "revision": draft.revision}
            draft.job = jobs.submit(tasks.make_clips, params, owner=draft.owner)
            draft.save(update_fields=["job"])


def open_study(study: Study) -> None:
    """The clips that were previewed are the ones that participants hear."""
    with _locked_draft(study) as draft:
        if lacking := lacks(draft):
            raise InputError(lacking[0].text)
        if not draft.clips.exists():
            raise InputError("make the audio and preview it first")
        draft.participants.all().delete()
        draft.state, draft.opened_at = State.OPEN, timezone.now()
        draft.save(update_fields=["state", "opened_at"])


def set_accepting(study: Study, accepting: bool) -> None:
    """Close an open study, or open it again. Those who have begun may finish either way."""
    opened = Study.objects.filter(pk=study.pk, state__in=(State.OPEN, State.CLOSED))
    opened.update(state=State.OPEN if accepting else State.CLOSED)


def choose_screening(study: Study, rules: list[str]) -> None:
    Study.objects.filter(pk=study.pk).update(screening=rules)
