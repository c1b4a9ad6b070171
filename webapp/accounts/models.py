from django.contrib.auth.models import AbstractUser
from django.db import models


class User(AbstractUser):
    """A guest owns what a visitor makes before signing up. Nobody can sign in as one."""

    is_guest = models.BooleanField(default=False, editable=False)
