from django.db import models
from django.urls import reverse
from simple_history.models import HistoricalRecords

from accounts.base.validators import Within
from ageing.studies.models import Study
from endurance.standards import INDEX_H


class Comparison(models.Model):
    """Its result is not stored: it follows from the two studies' evaluations at once."""

    title = models.CharField(max_length=200)
    candidate = models.ForeignKey(
        Study, models.PROTECT, related_name="+", help_text="The study of the material to be rated."
    )
    reference = models.ForeignKey(
        Study,
        models.PROTECT,
        related_name="+",
        help_text="The study of a proven material, aged beside it.",
    )
    reference_ti = models.FloatField(
        "reference's original TI",
        validators=[Within("TEMPERATURE_INDEX")],
        help_text="As it was established before, and not from this comparative test.",
    )
    reference_hic = models.FloatField(
        "reference's original HIC",
        null=True,
        blank=True,
        validators=[Within("HALVING_INTERVAL")],
        help_text="For the report.",
    )
    index_h = models.FloatField(
        "time of that TI, h", default=float(INDEX_H), validators=[Within("INDEX_HOURS")]
    )
    notes = models.TextField(max_length=2000, blank=True)

    history = HistoricalRecords()

    class Meta:
        ordering = ["-id"]
        constraints = [
            models.CheckConstraint(
                condition=~models.Q(candidate=models.F("reference")),
                name="comparison_of_two_studies",
                violation_error_message="The candidate and the reference are the same study.",
            )
        ]

    def __str__(self) -> str:
        return self.title

    def get_absolute_url(self) -> str:
        return reverse("comparison", args=[self.pk])

    @property
    def stale(self) -> bool:
        return self.candidate.stale or self.reference.stale
