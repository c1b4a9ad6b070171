from django.conf import settings
from django.db import models


class Tally(models.Model):
    """How much of one allowance somebody has used, in one minute or hour."""

    key = models.CharField(max_length=100, primary_key=True)
    used = models.FloatField(default=0)
    ends_at = models.DateTimeField(db_index=True)

    def __str__(self) -> str:
        return self.key


class FileSize(models.Model):
    """Remembers a stored file's size, which a bucket takes a round trip to tell."""

    name = models.CharField(max_length=255, primary_key=True)
    owner = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="+")
    size_bytes = models.BigIntegerField()

    def __str__(self) -> str:
        return self.name
