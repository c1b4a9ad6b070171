"""Who may see a class, and who may run it."""

from django.db.models import Q, QuerySet

from webapp.accounts.models import User
from webapp.classes.models import Classroom, Membership


def taught_classes(user: User | None) -> QuerySet[Classroom]:
    return Classroom.objects.filter(teacher=user) if user else Classroom.objects.none()


def visible_classes(user: User | None) -> QuerySet[Classroom]:
    """Those that the user teaches or belongs to."""
    if user is None:
        return Classroom.objects.none()
    return Classroom.objects.filter(
        Q(teacher=user) | Q(pk__in=Membership.objects.filter(user=user).values("classroom"))
    )
