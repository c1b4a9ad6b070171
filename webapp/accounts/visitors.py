"""Who is asking: a signed-in user, the guest behind this browser's session, or nobody yet."""

import secrets
from typing import Any

from django.http import HttpRequest
from drf_spectacular.authentication import SessionScheme
from rest_framework.authentication import SessionAuthentication
from rest_framework.request import Request

from webapp.accounts.models import User

GUEST_KEY = "guest"


def visitor(request: HttpRequest) -> User | None:
    if isinstance(request.user, User):
        return request.user
    guest_id = request.session.get(GUEST_KEY)
    return User.objects.filter(pk=guest_id, is_guest=True).first() if guest_id else None


def ensure_visitor(request: HttpRequest) -> User:
    """The owner for something about to be stored: the visitor, made a guest if they are nobody yet."""
    user = visitor(request)
    if user is None:
        user = User.objects.create_user(f"guest-{secrets.token_hex(12)}", is_guest=True)
        request.session[GUEST_KEY] = user.pk
    return user


class VisitorAuthentication(SessionAuthentication):
    """Makes a guest the API's `request.user`, with the same CSRF check as a signed-in user."""

    def authenticate(self, request: Request) -> tuple[User, Any] | None:
        user = visitor(request._request)
        if user is None:
            return None
        self.enforce_csrf(request)
        return user, None


class VisitorScheme(SessionScheme):  # type: ignore[no-untyped-call]
    target_class = "webapp.accounts.visitors.VisitorAuthentication"
