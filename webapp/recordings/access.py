"""Who may reach a recording: its owner, and whoever another app lets listen to it."""

from collections.abc import Callable
from functools import cache
from uuid import UUID

from django.db.models import Q, QuerySet
from django.shortcuts import get_object_or_404
from django.utils.module_loading import autodiscover_modules

from webapp.accounts.models import User
from webapp.recordings.models import Recording

Grant = Callable[[User], Q]

_GRANTS: list[Grant] = []


def grants_listening(grant: Grant) -> Grant:
    """Declare, in an app's grants.py, which recordings a user may play and slow down, as a filter on Recording."""
    _GRANTS.append(grant)
    return grant


@cache
def _grants() -> list[Grant]:
    autodiscover_modules("grants")
    return _GRANTS


def own_recordings(user: User | None) -> QuerySet[Recording]:
    return Recording.objects.filter(owner=user).select_related("job") if user else Recording.objects.none()


def audible_recordings(user: User | None) -> QuerySet[Recording]:
    if user is None:
        return Recording.objects.none()
    allowed = Q(owner=user)
    for grant in _grants():
        allowed |= Q(pk__in=Recording.objects.filter(grant(user)).values("pk"))
    return Recording.objects.filter(allowed).select_related("job")


def find_own(user: User | None, pk: UUID) -> Recording:
    return get_object_or_404(own_recordings(user), pk=pk)


def find_audible(user: User | None, pk: UUID) -> Recording:
    return get_object_or_404(audible_recordings(user), pk=pk)
