"""The pages that list, compare and restore revisions. Only the owner sees them: old text may be private."""

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from synthesis.errors import InputError
from webapp.accounts.visitors import visitor
from webapp.library import services
from webapp.library.access import own_songs
from webapp.library.comparison import compare
from webapp.library.forms import ComparisonForm, RestoreForm
from webapp.library.models import Song

REVISIONS_PER_PAGE = 50


@never_cache
def history(request: HttpRequest, slug: str) -> HttpResponse:
    song = _own(request, slug)
    page = Paginator(song.revisions.defer("notation"), REVISIONS_PER_PAGE).get_page(request.GET.get("page"))
    return render(request, "library/history.html", {"song": song, "page": page})


@never_cache
def revision(request: HttpRequest, slug: str, number: int) -> HttpResponse:
    song = _own(request, slug)
    shown = get_object_or_404(song.revisions, number=number)
    previous = song.revisions.filter(number=number - 1).first()
    comparison = compare(previous.notation, shown.notation) if previous else None
    return render(request, "library/revision.html", {"song": song, "revision": shown, "comparison": comparison})


def comparison(request: HttpRequest, slug: str) -> HttpResponse:
    """GET compares two revisions. POST compares the latest with text that has not been saved, and changes nothing."""
    song = _own(request, slug)
    if request.method == "POST":
        context = {"comparison": compare(song.notation, request.POST.get("notation", ""))}
    elif (form := ComparisonForm(request.GET)).is_valid():
        old, new = (get_object_or_404(song.revisions, number=form.cleaned_data[side]) for side in ("old", "new"))
        context = {"comparison": compare(old.notation, new.notation), **form.cleaned_data}
    else:
        return redirect("song-history", slug)
    return render(request, "library/compare.html", {"song": song, **context})


@require_POST
def restore(request: HttpRequest, slug: str, number: int) -> HttpResponse:
    song, form = _own(request, slug), RestoreForm(request.POST)
    restored = get_object_or_404(song.revisions, number=number)
    if not form.is_valid():
        return redirect("song-revision", slug, number)
    try:
        services.restore_revision(restored, **form.cleaned_data)
    except services.StaleSaveError:
        messages.warning(request, "The song has been saved again since you opened that page, so nothing was restored.")
    except InputError as error:
        messages.error(request, f"Nothing was restored: {error}.")
    else:
        messages.success(request, f"Revision {number} has been restored. The later ones are still in the history.")
        return redirect(song)
    return redirect("song-history", slug)


def _own(request: HttpRequest, slug: str) -> Song:
    return get_object_or_404(own_songs(visitor(request)), slug=slug)
