from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from webapp.curation.access import curator_required


@curator_required
def home(request: HttpRequest) -> HttpResponse:
    return render(request, "curation/home.html")
