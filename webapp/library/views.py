from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from synthesis.notation.starter import OPENING_SLUG
from webapp.accounts.visitors import visitor
from webapp.library.access import find_song, visible_songs
from webapp.playback.page import studio_context

SONGS_PER_PAGE = 50


def song(request: HttpRequest, slug: str = OPENING_SLUG) -> HttpResponse:
    shown = find_song(visitor(request), slug)
    return render(request, "playback/studio.html", studio_context(shown.title, shown.notation, key=shown.slug))


def songs(request: HttpRequest) -> HttpResponse:
    page = Paginator(visible_songs(visitor(request)).for_list(), SONGS_PER_PAGE).get_page(request.GET.get("page"))
    return render(request, "library/songs.html", {"page": page})
