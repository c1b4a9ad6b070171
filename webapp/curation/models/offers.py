import uuid

from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils import timezone

from synthesis.theory.gamaka import Gamaka
from webapp.curation.models.corpus import TEXT_LENGTH, CorpusSong


class Verdict(models.TextChoices):
    WAITING = "waiting"
    ACCEPTED = "accepted"
    REJECTED = "rejected"


class Offer(models.Model):
    """A teacher's corrections to one song, with the song as it then stood."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    teacher = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="offers")
    song = models.ForeignKey("library.Song", models.SET_NULL, null=True, related_name="offers")
    title = models.CharField(max_length=TEXT_LENGTH)
    notation = models.TextField()
    fingerprint = models.CharField(max_length=16)
    credit = models.CharField(max_length=100)
    message = models.TextField(max_length=2000, blank=True)
    created_at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["-created_at"]

    def __str__(self) -> str:
        return self.title

    def get_absolute_url(self) -> str:
        return reverse("correction-review", args=[self.pk])


class Correction(models.Model):
    offer = models.ForeignKey(Offer, models.CASCADE, related_name="corrections")
    note = models.PositiveIntegerField()  # Among the sounding notes, from 0.
    context = models.CharField(max_length=100)  # The note in brackets, between its neighbours.
    gamaka = models.CharField(max_length=20, choices=[(gamaka.value, gamaka.label) for gamaka in Gamaka])
    predicted = models.CharField(max_length=20, choices=[(gamaka.value, gamaka.label) for gamaka in Gamaka])
    verdict = models.CharField(max_length=10, choices=Verdict, default=Verdict.WAITING, db_index=True)
    # Where an accepted correction went, and the label that it replaced, so that it can be taken back.
    corpus_song = models.ForeignKey(CorpusSong, models.SET_NULL, null=True, related_name="+")
    replaced = models.JSONField(null=True)

    class Meta:
        ordering = ["note"]
        constraints = [models.UniqueConstraint(fields=["offer", "note"], name="one_correction_per_note")]

    def __str__(self) -> str:
        return f"note {self.note + 1} as {Gamaka(self.gamaka).label.lower()}"
