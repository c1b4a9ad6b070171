"""Who may see a song."""

from django.db.models import Q, QuerySet
from django.shortcuts import get_object_or_404

from webapp.accounts.models import User
from webapp.classes.access import visible_classes
from webapp.classes.models import Classroom
from webapp.library.models import Song, SongQuerySet, Visibility


def visible_songs(user: User | None) -> SongQuerySet:
    """What may be listed for this user. Others' songs that are shared by link alone are not among them."""
    return Song.objects.filter(_listed_for(user))


def openable_songs(user: User | None) -> SongQuerySet:
    """What this user may open, given its slug. Never list these: the slug is the secret of a song shared by link."""
    return Song.objects.filter(_listed_for(user) | Q(visibility=Visibility.LINK))


def find_song(user: User | None, slug: str) -> Song:
    return get_object_or_404(openable_songs(user).select_related("owner"), slug=slug)


def own_songs(user: User | None) -> SongQuerySet:
    return Song.objects.filter(owner=user) if user else Song.objects.none()


def class_songs(classroom: Classroom) -> SongQuerySet:
    return Song.objects.filter(shared_with(Classroom.objects.filter(pk=classroom.pk)))


def shared_with(classrooms: QuerySet[Classroom]) -> Q:
    shares = Song.classrooms.through.objects.filter(classroom__in=classrooms)
    return Q(pk__in=shares.values("song")) & ~Q(visibility=Visibility.PRIVATE)


def _listed_for(user: User | None) -> Q:
    public = Q(visibility=Visibility.PUBLIC)
    return public | Q(owner=user) | shared_with(visible_classes(user)) if user else public
