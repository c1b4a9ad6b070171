"""What the pages' lists share."""

from typing import Any

from django.core.paginator import Page, Paginator
from django.db.models import Count, QuerySet
from django.http import HttpRequest

from webapp.teaching.models import Take
from webapp.teaching.progress import chart_of

ROWS_PER_PAGE = 50


def page_of(request: HttpRequest, rows: QuerySet[Any]) -> Page[Any]:
    return Paginator(rows, ROWS_PER_PAGE).get_page(request.GET.get("page"))


def take_list(request: HttpRequest, takes: QuerySet[Take]) -> dict[str, Any]:
    """The context of teaching/take_list.html."""
    rows = takes.select_related("job", "submission").defer("notation", "feedback").annotate(remarks=Count("comments"))
    return {"page": page_of(request, rows.order_by("-created_at", "pk")), "chart": chart_of(takes)}
