from collections.abc import Iterator

from django.db.models import F

from webapp.accounts.models import User
from webapp.accounts.takeout import Entry, as_json, exporter


@exporter
def export_classes(user: User) -> Iterator[Entry]:
    taught = [
        {
            "name": classroom.name,
            "created_at": classroom.created_at,
            "students": list(classroom.memberships.values_list("user__username", flat=True)),
            "songs": list(classroom.songs.values_list("title", flat=True)),
        }
        for classroom in user.taught_classes.all()
    ]
    joined = user.memberships.values("joined_at", name=F("classroom__name"), teacher=F("classroom__teacher__username"))
    yield "classes.json", as_json({"taught": taught, "joined": list(joined)})
