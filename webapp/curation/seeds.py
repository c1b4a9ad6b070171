from django.contrib.auth.models import Group

from webapp.core.seeds import seed
from webapp.curation.access import CURATORS


@seed
def create_curators_group() -> None:
    Group.objects.get_or_create(name=CURATORS)
