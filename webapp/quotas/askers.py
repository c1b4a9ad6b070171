"""Whose share a request comes out of."""

from contextvars import ContextVar
from dataclasses import dataclass
from ipaddress import IPv6Address, ip_address

from django.conf import settings
from django.contrib.auth import SESSION_KEY
from django.http import HttpRequest
from django.utils.crypto import salted_hmac

from webapp.accounts.tokens import token_owner_id
from webapp.accounts.visitors import GUEST_KEY

KEY_LENGTH = 16


@dataclass(frozen=True)
class Asker:
    """A browser's cookie is easily replaced, so the address's share always applies too."""

    address: str
    user_id: int | None = None
    browser: str = ""

    @property
    def person(self) -> str:
        """Empty for a first visit, or a program with no token: any number of people look alike then."""
        return user_key(self.user_id) if self.user_id else self.browser


# None in workers and commands, to which no quota applies.
ASKER: ContextVar[Asker | None] = ContextVar("asker", default=None)


def user_key(user_id: int) -> str:
    return f"user-{user_id}"


def identify(request: HttpRequest) -> Asker:
    address = _digest(_network(request))
    if user_id := token_owner_id(request) or request.session.get(SESSION_KEY) or request.session.get(GUEST_KEY):
        return Asker(address, int(user_id))
    cookie = request.COOKIES.get(settings.CSRF_COOKIE_NAME)
    return Asker(address, browser=_digest(address + cookie) if cookie else "")


def _network(request: HttpRequest) -> str:
    """Each trusted proxy adds the address that it saw. Anything before those is the client's own claim."""
    hops = [*filter(None, request.headers.get("X-Forwarded-For", "").split(",")), request.META.get("REMOTE_ADDR", "")]
    try:
        address = ip_address(hops[-1 - settings.ALLAUTH_TRUSTED_PROXY_COUNT].strip())
    except (IndexError, ValueError):
        return str(hops[-1])
    if isinstance(address, IPv6Address):
        # One subscriber has a whole /64 (RFC 6177).
        return str(address.ipv4_mapped or address.packed[:8].hex())
    return str(address)


def _digest(text: str) -> str:
    """Keyed, so that the database never holds an address."""
    return salted_hmac("quotas", text.encode(errors="replace"), algorithm="sha256").hexdigest()[:KEY_LENGTH]
