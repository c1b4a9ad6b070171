from django.urls import path

from webapp.ragas import api, lessons, views

urlpatterns = [
    path("ragas/", views.ragas, name="ragas"),
    path("ragas/<path:name>/", views.raga, name="raga"),
    path("my-ragas/new/", views.define, name="own-raga-new"),
    path("my-ragas/<uuid:pk>/", views.own_raga, name="own-raga"),
    path("my-ragas/<uuid:pk>/edit/", views.define, name="own-raga-edit"),
    path("my-ragas/<uuid:pk>/delete/", views.delete, name="own-raga-delete"),
    path("lessons/", lessons.lessons, name="lessons"),
    path("lessons/<slug:slug>/", lessons.lesson, name="lesson"),
    path("lessons/<slug:slug>/<int:number>/", lessons.lesson, name="lesson-exercise"),
    path("api/ragas/", api.ragas, name="api-ragas"),
    path("api/ragas/<str:name>/", api.raga, name="api-raga"),
]
