"""Where django-allauth is fitted to Kuzhal."""

from allauth.account.adapter import DefaultAccountAdapter
from allauth.account.models import EmailAddress
from allauth.core.internal import ratelimit
from django.http import HttpRequest

from webapp.accounts.links import reset_url
from webapp.accounts.models import User

# A class that signs up at one word from the teacher queues for its address's counter. allauth refuses whoever has
# waited a second for it, and has no setting for this.
ratelimit.CACHE_LOCK_WAIT_TIMEOUT = 30


class AccountAdapter(DefaultAccountAdapter):  # type: ignore[misc]
    error_messages = DefaultAccountAdapter.error_messages | {
        "username_password_mismatch": "That username and password do not match. Check both, and try again.",
        "too_many_login_attempts": "Too many wrong passwords. Wait five minutes, then try again.",
    }
    request: HttpRequest

    def get_reset_password_from_key_url(self, key: str) -> str:
        return reset_url(key, self.request)

    def set_password(self, user: User, password: str) -> None:
        """allauth lifts the pause after wrong passwords only for those who sign in by email address."""
        super().set_password(user, password)
        self._delete_login_attempts_cached_email(self.request, username=user.username)


def forget_old_addresses(instance: User, **_: object) -> None:
    """allauth keeps its own list of a user's addresses, and would still mail a reset link to one since replaced."""
    EmailAddress.objects.filter(user=instance).exclude(email__iexact=instance.email).delete()
