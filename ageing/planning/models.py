from django.db import models
from django.urls import reverse
from simple_history.models import HistoricalRecords

from accounts.models import User
from ageing.ovens.models import ProofTester
from ageing.studies.models import Specimen, Study
from core import clock
from core.deletion import prevent_delete
from core.validators import Within


@prevent_delete
class Screening(models.Model):
    """The screening of new pairs, numbered on from the study's earlier ones, with its rejects."""

    study = models.ForeignKey(Study, models.PROTECT, related_name="screenings")
    first_pair = models.PositiveIntegerField()
    pairs = models.PositiveSmallIntegerField("pairs made", validators=[Within("SPECIMENS")])
    rejected = models.JSONField("rejected pairs", default=list, blank=True)
    voltage_v = models.PositiveIntegerField("screening voltage, V")
    tester = models.ForeignKey(
        ProofTester,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="+",
        verbose_name="proof tester",
    )
    note = models.CharField(max_length=1000, blank=True)
    recorded_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    recorded_at = models.DateTimeField(default=clock.now)

    history = HistoricalRecords(excluded_fields=["recorded_by", "recorded_at"])

    class Meta:
        ordering = ["study_id", "first_pair"]
        constraints = [
            models.UniqueConstraint(fields=["study", "first_pair"], name="one_screening_a_pair")
        ]

    def __str__(self) -> str:
        return f"screening of pairs {self.first_pair} to {self.numbers[-1]}"

    def get_absolute_url(self) -> str:
        return reverse("preparation", args=[self.study_id])

    @property
    def lock_owners(self) -> list[Study]:
        return [self.study]

    @property
    def numbers(self) -> range:
        return range(self.first_pair, self.first_pair + self.pairs)


class Allocation(models.Model):
    """The pair allocated to a specimen. If its set is removed, the pair is a reserve again."""

    specimen = models.OneToOneField(Specimen, models.CASCADE, related_name="allocation")
    pair = models.PositiveIntegerField()

    history = HistoricalRecords()

    def __str__(self) -> str:
        return f"pair {self.pair}"
