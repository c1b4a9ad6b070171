"""API tokens, sent as `Authorization: Bearer SECRET`."""

import hashlib
import secrets
from datetime import timedelta

from django.http import HttpRequest
from django.utils import timezone
from drf_spectacular.extensions import OpenApiAuthenticationExtension
from rest_framework.authentication import BaseAuthentication
from rest_framework.exceptions import AuthenticationFailed
from rest_framework.request import Request

from webapp.accounts.models import Token, User

USE_RESOLUTION = timedelta(hours=1)  # So that most requests write nothing.


def issue_token(user: User, name: str) -> str:
    """Return the new token's secret, which cannot be recovered afterwards."""
    secret = f"kuzhal_{secrets.token_urlsafe(32)}"
    user.tokens.create(name=name, digest=_digest(secret))
    return secret


def _digest(secret: str) -> str:
    """The secret is 256 random bits, so it needs neither salt nor a slow hash."""
    return hashlib.sha256(secret.encode(errors="replace")).hexdigest()


def _presented_digest(request: HttpRequest) -> str | None:
    scheme, _, secret = request.headers.get("Authorization", "").partition(" ")
    return _digest(secret.strip()) if scheme.lower() in ("bearer", "token") else None


def token_owner_id(request: HttpRequest) -> int | None:
    digest = _presented_digest(request) if request.path.startswith("/api/") else None
    return Token.objects.filter(digest=digest).values_list("user", flat=True).first() if digest else None


class TokenAuthentication(BaseAuthentication):
    def authenticate(self, request: Request) -> tuple[User, Token] | None:
        digest = _presented_digest(request)
        if digest is None:
            return None
        token = Token.objects.select_related("user").filter(digest=digest).first()
        if token is None or not token.user.is_active:
            raise AuthenticationFailed("This token is unknown or has been revoked. Make one on your account page.")
        now = timezone.now()
        if token.used_at is None or token.used_at < now - USE_RESOLUTION:
            Token.objects.filter(pk=token.pk).update(used_at=now)
        return token.user, token

    def authenticate_header(self, request: Request) -> str:
        return "Bearer"


class TokenScheme(OpenApiAuthenticationExtension):  # type: ignore[no-untyped-call]
    target_class = TokenAuthentication
    name = "token"

    def get_security_definition(self, auto_schema: object) -> dict[str, str]:
        return {"type": "http", "scheme": "bearer"}
