"""What curators have done, and to what."""

from django.db.models import Model, QuerySet

from webapp.accounts.models import User
from webapp.curation.models import Event


def subject_of(row: Model | None) -> str:
    return f"{row._meta.label_lower}:{row.pk}" if row else ""


def record(curator: User, row: Model | None, *texts: str) -> None:
    Event.objects.bulk_create(Event(subject=subject_of(row), text=text, curator=curator) for text in texts)


def events_of(row: Model) -> QuerySet[Event]:
    return Event.objects.filter(subject=subject_of(row)).select_related("curator")
