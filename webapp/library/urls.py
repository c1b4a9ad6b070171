from django.urls import path

from webapp.library import views

urlpatterns = [
    path("", views.song, name="home"),
    path("songs/", views.songs, name="songs"),
    path("songs/<slug:slug>/", views.song, name="song"),
]
