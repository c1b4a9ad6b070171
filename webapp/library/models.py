import secrets

from django.db import models
from django.urls import reverse

from synthesis.theory.ragas import MAX_NAME_LENGTH


def new_slug() -> str:
    return secrets.token_hex(10)


class Song(models.Model):
    """The notation is the truth; the other fields repeat its headers, for lists and search."""

    slug = models.SlugField(unique=True, default=new_slug, editable=False)
    notation = models.TextField()
    title = models.CharField(max_length=200)
    composer = models.CharField(max_length=200, blank=True)
    form = models.CharField(max_length=200, blank=True)
    raga = models.CharField(max_length=MAX_NAME_LENGTH, blank=True, db_index=True)
    tala = models.CharField(max_length=200, blank=True)

    class Meta:
        ordering = ["title", "pk"]

    def __str__(self) -> str:
        return self.title

    def get_absolute_url(self) -> str:
        return reverse("song", args=[self.slug])
