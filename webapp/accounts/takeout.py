"""What goes into a user's export. An app declares its own share in takeout.py."""

from collections.abc import Callable, Iterable

from django.core.files import File

from webapp.accounts.models import User

# A path inside the archive, and its text or the stored file to copy.
Entry = tuple[str, str | File[bytes]]
Exporter = Callable[[User], Iterable[Entry]]

EXPORTERS: list[Exporter] = []


def exporter(function: Exporter) -> Exporter:
    EXPORTERS.append(function)
    return function
