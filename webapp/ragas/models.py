import uuid

from django.conf import settings
from django.db import models
from django.urls import reverse

from synthesis.theory.raga import Raga
from synthesis.theory.ragas import MAX_NAME_LENGTH, define_raga


class RagaDefinition(models.Model):
    name = models.CharField(max_length=MAX_NAME_LENGTH)
    arohana = models.CharField(max_length=200)
    avarohana = models.CharField(max_length=200)
    mela = models.PositiveSmallIntegerField(null=True, blank=True)

    class Meta:
        abstract = True

    def __str__(self) -> str:
        return self.name


class StoredRaga(RagaDefinition):
    """A raga of the table that everybody shares."""

    foreign = models.CharField(max_length=100, blank=True)
    spellings = models.JSONField(default=list, blank=True)
    grammar = models.JSONField(null=True, blank=True)  # A curator's rules. Null leaves the shipped ones.
    updated_at = models.DateTimeField(auto_now=True)

    class Meta:
        verbose_name = "raga"
        constraints = [models.UniqueConstraint(fields=["name"], name="one_raga_per_name")]

    def get_absolute_url(self) -> str:
        return reverse("raga", args=[self.name])

    def as_raga(self) -> Raga:
        return define_raga(
            self.name, self.arohana, self.avarohana, mela=self.mela, foreign=self.foreign, spellings=self.spellings
        )


class OwnRaga(RagaDefinition):
    """A raga that one user has defined. A song in it carries the scale in its headers, and so plays for anybody."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    owner = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="ragas")

    class Meta:
        ordering = ["name"]

    def get_absolute_url(self) -> str:
        return reverse("own-raga", args=[self.pk])

    def as_raga(self) -> Raga:
        return define_raga(self.name, self.arohana, self.avarohana, mela=self.mela)
