"""Entering a study, answering it and withdrawing from it."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from dataclasses import dataclass, field
from datetime import timedelta
from itertools import count
from typing import Any

from django.db import connection, transaction
from django.db.models import Max, Q, QuerySet
from django.utils import timezone

from webapp.listening.choices import Headphones, Progress, State
from webapp.listening.models import Participant, Study
from webapp.listening.plans import Kind, Step, draw_plan, steps_of

PLACE_KEPT = timedelta(hours=1)  # After so long without an answer, a participant's place may go to another.
FULL = "All the places in this test are taken. One may come free later."
_QUEUE = threading.Lock()


class RefusedError(Exception):
    """Why somebody cannot take part, in words for them."""


@dataclass(frozen=True)
class Reply:
    values: dict[str, Any] = field(default_factory=dict)
    comment: str = ""
    time_ms: int | None = None


@contextmanager
def _in_turn() -> Iterator[None]:
    """A transaction. SQLite's writers poll for its lock, which starves some of a crowd, so here they queue first."""
    with _QUEUE if connection.vendor == "sqlite" else nullcontext(), transaction.atomic():
        yield


def place_holders(study: Study) -> QuerySet[Participant]:
    under_way = Q(progress=Progress.STARTED, seen_at__gt=timezone.now() - PLACE_KEPT)
    return study.participants.filter(Q(progress=Progress.FINISHED) | under_way)


def earlier_entry(study: Study, browser: str, external_id: str) -> Participant | None:
    """This browser's entry, or None if it may make one. An id alone resumes nothing, since ids can be guessed."""
    if entry := study.participants.filter(browser=browser).first():
        if external_id not in ("", entry.external_id):
            raise RefusedError("This browser has already been used for this test, with another participant id.")
        return entry
    if study.state != State.OPEN:
        raise RefusedError("This test is not open.")
    if study.id_parameter and not external_id:
        raise RefusedError("Your link has no participant id. Go back to where you found it, and open it from there.")
    if external_id and study.participants.filter(external_id=external_id).exists():
        raise RefusedError(
            "This participant id has already been used. To carry on, open the link in the browser where you began, "
            "or use the personal link that was shown there."
        )
    if place_holders(study).count() >= study.quota:
        raise RefusedError(FULL)
    return None


@_in_turn()
def enter(study: Study, browser: str, external_id: str) -> Participant:
    """A newcomer takes the first free row of the square, so that those who drop out leave no gap in the balance."""
    study = _locked(study.pk)
    if entry := earlier_entry(study, browser, external_id):
        return entry
    taken = set(place_holders(study).values_list("row", flat=True))
    row = next(row for row in count() if row not in taken)
    number = (study.participants.aggregate(last=Max("number"))["last"] or 0) + 1
    plan = draw_plan(study, row, number)
    return study.participants.create(number=number, browser=browser, external_id=external_id, row=row, plan=plan)


@_in_turn()
def start_preview(study: Study) -> Participant:
    """A run through a draft. Opening the study deletes it."""
    study = _locked(study.pk)
    if study.state != State.DRAFT or not study.clips.exists():
        raise RefusedError("Only a draft whose audio has been made can be previewed.")
    study.participants.all().delete()
    return study.participants.create(number=0, row=0, plan=draw_plan(study, 0, 0))


def lost_place(participant: Participant) -> bool:
    away = participant.progress == Progress.STARTED and participant.seen_at <= timezone.now() - PLACE_KEPT
    return away and place_holders(participant.study).count() >= participant.study.quota


@_in_turn()
def record(participant: Participant, position: int, reply: Reply) -> None:
    """Store the answer to the step at `position`. Sent again, or for any other step, it changes nothing."""
    study = _locked(participant.study_id)
    current = study.participants.filter(pk=participant.pk, position=position, progress=Progress.STARTED).first()
    if current is None or lost_place(current):
        return
    steps = steps_of(current)
    step = steps[position]
    current.answers.create(step=position, kind=step.kind, **vars(reply))
    current.position, current.seen_at = position + 1, timezone.now()
    _note(current, step, reply.values)
    if current.position == len(steps):
        current.progress = Progress.FINISHED
    current.save()


def _note(participant: Participant, step: Step, values: dict[str, Any]) -> None:
    if step.kind == Kind.BACKGROUND:
        participant.background, participant.familiarity = values["background"], values["familiarity"]
    elif step.kind == Kind.ATTENTION:
        participant.failed_checks += not values["passed"]
    elif step.kind == Kind.HEADPHONES:
        participant.passed_headphones = values["passed"]
        if values["passed"] and not step.again:
            participant.position += 1
        elif not values["passed"] and step.again and participant.study.headphones == Headphones.REQUIRED:
            participant.progress = Progress.TURNED_AWAY


@_in_turn()
def withdraw(participant: Participant) -> None:
    """Only the fact of the entry stays, so that it cannot be made again."""
    _locked(participant.study_id)
    participant.answers.all().delete()
    Participant.objects.filter(pk=participant.pk).update(
        progress=Progress.WITHDRAWN, background="", familiarity={}, passed_headphones=None, failed_checks=0
    )


def _locked(study_id: int) -> Study:
    """One lock for each study keeps its quota and each participant's position exact. It is held for milliseconds."""
    study = Study.objects.select_for_update().filter(pk=study_id).first()
    if study is None:
        raise RefusedError("This test has been deleted.")
    return study
