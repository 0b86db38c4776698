from datetime import date

from django.core.exceptions import ValidationError
from django.db import models
from django.db.models.functions import Lower
from django.urls import reverse
from simple_history.models import HistoricalRecords

from ageing.studies.models.studies import Study, StudyQuerySet
from core import clock
from core.validators import Within
from specimens.models import WireBatch

EARLIEST_YEAR = 1940


class Family(models.Model):
    """Batches of one enamel. No result depends on it: it guides plans and forecasts alone."""

    name = models.CharField(max_length=120)
    requalify_after_years = models.PositiveSmallIntegerField(
        "years between qualifications",
        null=True,
        blank=True,
        default=5,
        validators=[Within("REQUALIFICATION_YEARS")],
        help_text="The laboratory’s own rule, or its customer’s. Empty for none.",
    )
    guides_forecasts = models.BooleanField(
        "let forecasts lean on the family’s slope",
        default=True,
        help_text="That narrows an early forecast. A study’s own data can still overrule it.",
    )
    notes = models.TextField(max_length=2000, blank=True)

    history = HistoricalRecords()

    class Meta:
        ordering = [Lower("name")]
        verbose_name_plural = "families"
        constraints = [
            models.UniqueConstraint(
                Lower("name"),
                name="family_name_in_any_case",
                violation_error_message="Another family has this name.",
            )
        ]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("family", args=[self.pk])

    @property
    def wire_batches(self) -> list[WireBatch]:
        return [each.wire_batch for each in self.members.all()] if self.pk else []

    @property
    def related_values(self) -> list[int]:
        """Its batches, which an ETag would otherwise leave out."""
        return [each.wire_batch_id for each in self.members.all()]

    @property
    def studies(self) -> StudyQuerySet:
        """The thermal endurance studies of its batches."""
        return Study.objects.with_line().filter(wire_batch__membership__family=self)


class Membership(models.Model):
    family = models.ForeignKey(Family, models.PROTECT, related_name="members")
    wire_batch = models.OneToOneField(WireBatch, models.PROTECT, related_name="membership")
    tested_on = models.DateField(
        "tests ended on",
        null=True,
        blank=True,
        help_text="For those of the batch’s studies whose records have no dates.",
    )

    history = HistoricalRecords()

    class Meta:
        ordering = ["wire_batch__code_order", "wire_batch__code"]

    def __str__(self) -> str:
        return f"batch {self.wire_batch}"

    def get_absolute_url(self) -> str:
        return reverse("family", args=[self.family_id])

    def clean(self) -> None:
        if self.tested_on and not date(EARLIEST_YEAR, 1, 1) <= self.tested_on <= clock.today():
            raise ValidationError({"tested_on": f"Give a day between {EARLIEST_YEAR} and today."})


MEMBERS = models.Prefetch("members", Membership.objects.select_related("wire_batch"))
