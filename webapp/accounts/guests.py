"""How a guest ends: merged into the account that its browser signs in to, or cleared out."""

from contextlib import suppress
from datetime import timedelta

from django.conf import settings
from django.db import IntegrityError, transaction
from django.db.models import ManyToOneRel
from django.db.models.functions import Coalesce
from django.http import HttpRequest
from django.utils import timezone

from webapp.accounts.models import User
from webapp.accounts.visitors import GUEST_KEY, VISIT_RESOLUTION


def keep_guest_work(request: HttpRequest, user: User, **_: object) -> None:
    guest_id = request.session.get(GUEST_KEY)
    if guest_id is None:
        return
    with transaction.atomic():
        if guest := User.objects.select_for_update().filter(pk=guest_id, is_guest=True).first():
            for relation in User._meta.get_fields(include_hidden=True):
                if isinstance(relation, ManyToOneRel):
                    _move_rows(relation, guest, user)
            guest.delete()
    del request.session[GUEST_KEY]


def _move_rows(relation: ManyToOneRel, guest: User, user: User) -> None:
    """Where a user may have only one of something and has it already, theirs stands."""
    field = relation.field
    rows = field.model._base_manager.filter(**{field.name: guest})
    for pk in list(rows.values_list("pk", flat=True)):
        with suppress(IntegrityError), transaction.atomic():
            rows.filter(pk=pk).update(**{field.name: user})


def clear_abandoned_guests() -> None:
    """Delete the guests whose cookie has expired, since nobody can reach their work again."""
    expired = timezone.now() - timedelta(seconds=settings.SESSION_COOKIE_AGE) - VISIT_RESOLUTION
    guests = User.objects.filter(is_guest=True).alias(seen_at=Coalesce("last_login", "date_joined"))
    for guest in guests.filter(seen_at__lt=expired):
        guest.delete()
