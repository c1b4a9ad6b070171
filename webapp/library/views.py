from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render

from synthesis.notation.starter import OPENING_SLUG
from webapp.library.models import Song
from webapp.playback.page import studio_context

SONGS_PER_PAGE = 50


def song(request: HttpRequest, slug: str = OPENING_SLUG) -> HttpResponse:
    shown = get_object_or_404(Song, slug=slug)
    return render(request, "playback/studio.html", studio_context(shown.title, shown.notation, key=shown.slug))


def songs(request: HttpRequest) -> HttpResponse:
    page = Paginator(Song.objects.defer("notation"), SONGS_PER_PAGE).get_page(request.GET.get("page"))
    return render(request, "library/songs.html", {"page": page})
