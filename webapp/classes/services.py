"""Joining and leaving classes."""

from django.db import transaction

from webapp.accounts.models import User
from webapp.classes.models import Classroom, Membership, new_join_code


def join(classroom: Classroom, user: User) -> None:
    if user.pk != classroom.teacher_id:
        Membership.objects.get_or_create(classroom=classroom, user=user)


@transaction.atomic
def leave(membership: Membership) -> None:
    """The songs that the member shared with the class leave with them."""
    classroom = membership.classroom
    classroom.songs.remove(*classroom.songs.filter(owner=membership.user).only("pk"))
    membership.delete()


@transaction.atomic
def remove_member(membership: Membership) -> None:
    """The link changes too: barring the account alone would not stop its owner from joining under a new name."""
    reset_join_link(membership.classroom)
    leave(membership)


def reset_join_link(classroom: Classroom) -> None:
    classroom.join_code = new_join_code()
    classroom.save(update_fields=["join_code"])
