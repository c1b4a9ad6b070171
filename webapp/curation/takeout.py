from collections.abc import Iterator

from webapp.accounts.models import User
from webapp.accounts.takeout import Entry, as_json, exporter


@exporter
def offered_corrections(user: User) -> Iterator[Entry]:
    offers = [
        {name: getattr(offer, name) for name in ("title", "created_at", "credit", "message", "notation")}
        | {"corrections": [{"note": c.note, "gamaka": c.gamaka, "verdict": c.verdict} for c in offer.corrections.all()]}
        for offer in user.offers.prefetch_related("corrections")
    ]
    if offers:
        yield "corrections.json", as_json(offers)
