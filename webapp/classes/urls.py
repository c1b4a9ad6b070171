from django.urls import path

from webapp.classes import views

urlpatterns = [
    path("classes/", views.classes, name="classes"),
    path("classes/new/", views.create, name="class-create"),
    path("classes/<int:pk>/", views.classroom, name="class"),
    path("classes/<int:pk>/edit/", views.edit, name="class-edit"),
    path("classes/<int:pk>/delete/", views.delete, name="class-delete"),
    path("classes/<int:pk>/leave/", views.leave, name="class-leave"),
    path("classes/<int:pk>/reset-link/", views.reset_link, name="class-reset-link"),
    path("classes/<int:pk>/members/", views.members, name="class-members"),
    path("classes/<int:pk>/members/<int:member>/remove/", views.remove_member, name="class-remove-member"),
    path("classes/<int:pk>/songs/<slug:slug>/remove/", views.remove_song, name="class-remove-song"),
    path("join/<slug:code>/", views.join, name="class-join"),
]
