from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from django.contrib import messages
from django.core.paginator import Page, Paginator
from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import redirect, render

from synthesis.errors import InputError
from webapp.accounts.models import User
from webapp.accounts.visitors import signed_in
from webapp.curation import services
from webapp.curation.forms import FileForm, sentence
from webapp.curation.models import Predictor, Snapshot
from webapp.curation.models.work import Work

PER_PAGE = 40


def page_of(request: HttpRequest, rows: Any) -> Page[Any]:
    return Paginator(rows, PER_PAGE).get_page(request.GET.get("page"))


def posted(request: HttpRequest) -> QueryDict | None:
    return request.POST if request.method == "POST" else None


@contextmanager
def refusal_shown(request: HttpRequest) -> Iterator[None]:
    """If a service refuses, leave the block and say why on the next page."""
    try:
        yield
    except InputError as error:
        messages.error(request, sentence(error))


def import_file(
    request: HttpRequest, service: Callable[[bytes, User], Snapshot | Predictor], index: str
) -> HttpResponse:
    with refusal_shown(request):
        return redirect(service(FileForm(request.POST, request.FILES).content(), signed_in(request)))
    return redirect(index)


def delete_work(request: HttpRequest, row: Work, consequence: str, index: str) -> HttpResponse:
    if request.method != "POST":
        return render(request, "curation/delete.html", {"row": row, "consequence": consequence})
    with refusal_shown(request):
        services.discard(row, signed_in(request))
    return redirect(index)
