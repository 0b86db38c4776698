from django.core.exceptions import ValidationError
from django.db import models
from django.urls import reverse
from simple_history.models import HistoricalRecords

from ageing.studies.models import Study
from core.validators import Within
from endurance import VoltageEvaluation
from endurance.standards import INDEX_H


class Comparison(models.Model):
    """A comparison of two studies. Its result is not stored, but derived from their evaluations."""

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
        null=True,
        blank=True,
        validators=[Within("TEMPERATURE_INDEX")],
        help_text="As established before, and not by this test. Needed for thermal studies.",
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
    of_systems = models.BooleanField(default=False, editable=False)
    """Whether it belongs to a change of a system, in which the thickness itself may change."""
    notes = models.TextField(max_length=2000, blank=True)

    history = HistoricalRecords()
    harmless_fields = {"title", "notes"}
    naming_fields = {"reference_hic"}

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

    def clean(self) -> None:
        if not (self.candidate_id and self.reference_id):
            return
        both = self.candidate, self.reference
        if all(each.method.evaluation_type is VoltageEvaluation for each in both):
            if self.reference_ti is not None:
                raise ValidationError({"reference_ti": "Voltage studies have no TI."})
        elif not all(each.method.has_line for each in both):
            raise ValidationError("Choose two thermal endurance studies, or two voltage studies.")
        elif self.reference_ti is None:
            raise ValidationError({"reference_ti": "An RTI needs the reference's TI."})

    @property
    def stale(self) -> bool:
        return self.candidate.stale or self.reference.stale
