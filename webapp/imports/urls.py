from django.urls import path

from webapp.imports import api, views

urlpatterns = [
    path("import/", views.import_song, name="import"),
    path("songs/<slug:slug>/original/", views.original, name="original"),
    path("songs/<slug:slug>/original/file/", views.original_file, name="original-file"),
    path("api/conversions/", api.conversions, name="conversions"),
]
