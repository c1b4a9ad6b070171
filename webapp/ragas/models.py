from django.db import models

from synthesis.theory.raga import Raga
from synthesis.theory.ragas import MAX_NAME_LENGTH, define_raga


class StoredRaga(models.Model):
    name = models.CharField(max_length=MAX_NAME_LENGTH, unique=True)
    arohana = models.CharField(max_length=200)
    avarohana = models.CharField(max_length=200)
    mela = models.PositiveSmallIntegerField(null=True, blank=True)
    foreign = models.CharField(max_length=100, blank=True)
    spellings = models.JSONField(default=list, blank=True)
    updated_at = models.DateTimeField(auto_now=True)

    class Meta:
        verbose_name = "raga"

    def __str__(self) -> str:
        return self.name

    def as_raga(self) -> Raga:
        return define_raga(
            self.name, self.arohana, self.avarohana, mela=self.mela, foreign=self.foreign, spellings=self.spellings
        )
