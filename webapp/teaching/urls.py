from django.urls import path

from webapp.teaching.api import assignments as assignments_api
from webapp.teaching.api import takes as takes_api
from webapp.teaching.views import assignments, lessons, sheets, takes

urlpatterns = [
    path("songs/<slug:slug>/practise/", sheets.practise, name="practise"),
    path("lessons/<slug:slug>/practise/", lessons.practise, name="lesson-practise"),
    path("classes/<int:pk>/assignments/lessons/<slug:slug>/", lessons.assign, name="lesson-assign"),
    path("classes/<int:pk>/assignments/", assignments.class_assignments, name="class-assignments"),
    path("classes/<int:pk>/assignments/new/", sheets.choose_song, name="assignment-choose-song"),
    path("classes/<int:pk>/assignments/new/<slug:slug>/", sheets.assign, name="assignment-create"),
    path("classes/<int:pk>/progress/", assignments.class_progress, name="class-progress"),
    path("assignments/", assignments.assignments, name="assignments"),
    path("assignments/<int:pk>/", assignments.assignment, name="assignment"),
    path("assignments/<int:pk>/practise/", sheets.practise_assignment, name="assignment-practise"),
    path("assignments/<int:pk>/edit/", sheets.edit, name="assignment-edit"),
    path("assignments/<int:pk>/delete/", assignments.delete, name="assignment-delete"),
    path("takes/", takes.takes, name="takes"),
    path("takes/<uuid:pk>/", takes.take, name="take"),
    path("takes/<uuid:pk>/delete/", takes.delete, name="take-delete"),
    path("takes/<uuid:pk>/retry/", takes.retry, name="take-retry"),
    path("takes/<uuid:pk>/submit/", takes.submit, name="take-submit"),
    path("takes/<uuid:pk>/withdraw/", takes.withdraw, name="take-withdraw"),
    path("api/assignments/", assignments_api.AssignmentsView.as_view(), name="assignments-api"),
    path("api/assignments/<int:pk>/", assignments_api.AssignmentView.as_view(), name="assignment-api"),
    path("api/takes/", takes_api.TakesView.as_view(), name="takes-api"),
    path("api/takes/<uuid:pk>/", takes_api.TakeView.as_view(), name="take-api"),
    path("api/takes/<uuid:pk>/audio.flac", takes_api.TakeAudioView.as_view(), name="take-audio"),
    path("api/takes/<uuid:pk>/pitch.json", takes_api.TakePitchView.as_view(), name="take-pitch"),
    path("api/takes/<uuid:pk>/submission/", takes_api.SubmissionView.as_view(), name="take-submission-api"),
    path("api/takes/<uuid:pk>/comments/", takes_api.CommentsView.as_view(), name="take-comments-api"),
    path("api/takes/<uuid:pk>/comments/<int:comment>/", takes_api.CommentView.as_view(), name="take-comment-api"),
]
