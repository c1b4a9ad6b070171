"""The database's ragas, as the table that notation is read with."""

from datetime import datetime
from functools import lru_cache

from django.db.models import Count, Max

from synthesis.theory.ragas import RagaTable
from webapp.ragas.models import StoredRaga


def raga_table() -> RagaTable:
    """Costs one small query, unless a raga has changed since this process last built the table."""
    return _table_as_of(**StoredRaga.objects.aggregate(count=Count("pk"), updated_at=Max("updated_at")))


def raga_names() -> list[str]:
    return sorted(raga.name for raga in raga_table())


@lru_cache(maxsize=1)
def _table_as_of(count: int, updated_at: datetime | None) -> RagaTable:
    return RagaTable(row.as_raga() for row in StoredRaga.objects.order_by("pk"))
