import secrets

from django.db import models

from synthesis.notation.importing import DIALECTS
from synthesis.theory.ragas import MAX_NAME_LENGTH


def stored_name(instance: "Original", filename: str) -> str:
    return f"originals/{secrets.token_hex(16)}"


class Original(models.Model):
    """The file or pasted text that a song was converted from, byte for byte, and how it was last read."""

    song = models.OneToOneField("library.Song", models.CASCADE, primary_key=True, related_name="original")
    file = models.FileField(upload_to=stored_name)
    filename = models.CharField(max_length=255)
    dialect = models.CharField(max_length=30)
    raga = models.CharField(max_length=MAX_NAME_LENGTH, blank=True)  # Given by the user, over the file's own.
    tala = models.CharField(max_length=80, blank=True)
    problem_count = models.PositiveIntegerField(default=0)

    def __str__(self) -> str:
        return self.filename

    @property
    def dialect_label(self) -> str:
        return DIALECTS[self.dialect]
