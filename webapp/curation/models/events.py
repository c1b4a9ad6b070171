from django.conf import settings
from django.db import models
from django.utils import timezone


class Event(models.Model):
    """Something that a curator did."""

    subject = models.CharField(max_length=100, db_index=True)  # As `history.subject_of` names a row.
    text = models.TextField()
    curator = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True, related_name="+")
    created_at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return self.text
