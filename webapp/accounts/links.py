"""Addresses that leave the site, in a message or a mail."""

from django.conf import settings
from django.http import HttpRequest
from django.urls import reverse

LOCAL_URL = "http://127.0.0.1:8000"  # Where `kuzhal serve` listens unless told otherwise.


def absolute_url(path: str, request: HttpRequest | None = None) -> str:
    if settings.KUZHAL_URL:
        return f"{settings.KUZHAL_URL}{path}"
    return request.build_absolute_uri(path) if request else f"{LOCAL_URL}{path}"


def reset_url(key: str, request: HttpRequest | None = None) -> str:
    """`key` is allauth's: the user's id, a hyphen and a token."""
    return absolute_url(reverse("account_reset_password_from_key", args=key.split("-", 1)), request)
