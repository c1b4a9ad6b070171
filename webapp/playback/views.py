from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from webapp.playback.page import studio_context

NEW_SONG = """\
title: A new song
raga: Mohanam
tala: Adi
tempo: 72

S R G P | D P | G R ||
"""


def write(request: HttpRequest) -> HttpResponse:
    return render(request, "playback/studio.html", studio_context("A new song", NEW_SONG, key="new", writing=True))
