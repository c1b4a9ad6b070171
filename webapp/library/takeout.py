from collections.abc import Iterator

from django.db.models import F
from django.utils.text import slugify

from webapp.accounts.models import User
from webapp.accounts.takeout import Entry, as_json, exporter

FOLDER_TITLE_LENGTH = 40  # Even at four bytes a letter, within the 255 bytes that file systems allow.


@exporter
def export_songs(user: User) -> Iterator[Entry]:
    # Each text is fetched when it is wanted: a long history need not fit in memory.
    for song in user.songs.defer("notation", "svaras"):
        folder = f"songs/{slugify(song.title, allow_unicode=True)[:FOLDER_TITLE_LENGTH]}-{song.slug[:6]}"
        details = {name: getattr(song, name) for name in ("slug", "title", "visibility", "credit", "created_at")}
        revisions = song.revisions.order_by("number")
        yield f"{folder}/song.txt", revisions.get(number=song.revision).notation
        yield (
            f"{folder}/song.json",
            as_json(details | {"revisions": list(revisions.values("number", "remark", "created_at"))}),
        )
        for number in list(revisions.values_list("number", flat=True)):
            yield f"{folder}/revisions/{number}.txt", revisions.get(number=number).notation
    yield "reports.json", as_json(list(user.reports.values("reason", "status", "created_at", title=F("song__title"))))
