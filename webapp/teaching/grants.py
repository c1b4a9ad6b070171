from django.db.models import Q

from webapp.accounts.models import User
from webapp.recordings.access import grants_listening


@grants_listening
def attached_to_an_assignment(user: User) -> Q:
    return Q(assignments__classroom__memberships__user=user)
