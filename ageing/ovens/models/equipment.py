import math
from datetime import date, datetime, timedelta
from typing import TYPE_CHECKING, cast

from django.core.exceptions import ValidationError
from django.db import models
from django.db.models.functions import Lower
from django.urls import reverse
from simple_history.models import HistoricalRecords

from core import clock
from core.codes import CodeOrderField
from core.deletion import prevent_delete
from core.validators import Within
from endurance.exposure import Span
from endurance.wording import celsius, number

if TYPE_CHECKING:
    from django.db.models.fields.related_descriptors import RelatedManager


class Calibrated(models.Model):
    calibrations: "RelatedManager[Calibration]"

    code = models.CharField(max_length=60, unique=True)
    retired = models.BooleanField(
        default=False, help_text="Retired equipment is no longer offered."
    )
    notes = models.TextField(max_length=2000, blank=True)
    code_order = CodeOrderField()

    class Meta:
        abstract = True

    def __str__(self) -> str:
        return self.code

    @property
    def calibration(self) -> "Calibration | None":
        """The calibration with the latest due date."""
        return max(self.calibrations.all(), key=lambda each: each.due_on, default=None)

    def lapsed_on(self, first: date, last: date) -> date | None:
        """Return the due date that had passed on some day from `first` to `last`, if any.

        Nothing is known about the time before the first calibration on record.
        """
        valid_to = None
        for each in sorted(self.calibrations.all(), key=lambda each: each.calibrated_on):
            if each.calibrated_on > last:
                break
            if valid_to and each.calibrated_on > max(valid_to + timedelta(days=1), first):
                return valid_to
            valid_to = max(each.due_on, valid_to or each.due_on)
        return valid_to if valid_to and valid_to < last else None


class Oven(Calibrated):
    """An ageing oven. Its set point is not stored, but is the temperature of its running sets."""

    min_temperature_c = models.FloatField(
        "lowest temperature, °C", null=True, blank=True, validators=[Within("OVEN_RANGE")]
    )
    max_temperature_c = models.FloatField(
        "highest temperature, °C", null=True, blank=True, validators=[Within("OVEN_RANGE")]
    )

    history = HistoricalRecords(excluded_fields=["code_order"])

    class Meta:
        ordering = ["code_order", "code"]
        constraints = [
            models.UniqueConstraint(
                Lower("code"),
                name="oven_code_in_any_case",
                violation_error_message="Another oven has this code, but for capital letters.",
            ),
            models.CheckConstraint(
                condition=models.Q(min_temperature_c=None)
                | models.Q(max_temperature_c=None)
                | models.Q(min_temperature_c__lte=models.F("max_temperature_c")),
                name="oven_range_in_order",
                violation_error_message="The lowest temperature is above the highest.",
            ),
        ]

    def get_absolute_url(self) -> str:
        return reverse("oven", args=[self.pk])

    def reaches(self, temperature_c: float) -> bool:
        low = self.min_temperature_c
        high = self.max_temperature_c
        return (low is None or low <= temperature_c) and (high is None or temperature_c <= high)

    @property
    def range_text(self) -> str:
        low = self.min_temperature_c
        high = self.max_temperature_c
        if low is None:
            return "" if high is None else f"up to {celsius(high)}"
        return f"from {celsius(low)}" if high is None else f"{number(low)} to {celsius(high)}"


class ProofTester(Calibrated):
    history = HistoricalRecords(excluded_fields=["code_order"])

    class Meta:
        ordering = ["code_order", "code"]

    def get_absolute_url(self) -> str:
        return reverse("tester", args=[self.pk])


@prevent_delete
class Calibration(models.Model):
    oven = models.ForeignKey(
        Oven, models.PROTECT, null=True, blank=True, related_name="calibrations"
    )
    tester = models.ForeignKey(
        ProofTester, models.PROTECT, null=True, blank=True, related_name="calibrations"
    )
    calibrated_on = models.DateField()
    due_on = models.DateField("next due on", help_text="The last day on which it holds.")
    certificate = models.CharField(max_length=200, blank=True, help_text="Its number and issuer.")

    history = HistoricalRecords()

    class Meta:
        ordering = ["-calibrated_on", "-id"]
        constraints = [
            models.CheckConstraint(
                condition=models.Q(oven=None) ^ models.Q(tester=None),
                name="calibration_of_one_thing",
                violation_error_message="A calibration is of one oven or one proof tester.",
            )
        ]

    def __str__(self) -> str:
        return f"calibration of {self.equipment}"

    def get_absolute_url(self) -> str:
        return self.equipment.get_absolute_url()

    def clean(self) -> None:
        if self.calibrated_on and self.calibrated_on > clock.today():
            raise ValidationError({"calibrated_on": "That date is in the future."})
        if self.calibrated_on and self.due_on and not self.calibrated_on < self.due_on < date.max:
            raise ValidationError({"due_on": "It must come after the calibration."})

    @property
    def equipment(self) -> Oven | ProofTester:
        return self.oven or cast(ProofTester, self.tester)

    @property
    def overdue(self) -> bool:
        return self.due_on < clock.today()


@prevent_delete
class Interruption(models.Model):
    """A time without heat, in which nothing in the oven ages. It may be planned, or still last."""

    oven = models.ForeignKey(Oven, models.PROTECT, related_name="interruptions")
    started_at = models.DateTimeField("from")
    ended_at = models.DateTimeField(
        "until", null=True, blank=True, help_text="Empty while the oven is still down."
    )
    cause = models.CharField(max_length=200, help_text="For example, a power cut.")
    cancelled = models.BooleanField(default=False, help_text="For one that was entered by mistake.")

    history = HistoricalRecords()

    class Meta:
        ordering = ["-started_at", "-id"]

    def __str__(self) -> str:
        return f"interruption of {self.oven}"

    def get_absolute_url(self) -> str:
        return self.oven.get_absolute_url()

    def clean(self) -> None:
        for name in ("started_at", "ended_at"):
            if moment := getattr(self, name):
                clock.check_plannable(name, moment)
        if self.started_at and self.ended_at:
            clock.check_order("ended_at", self.started_at, self.ended_at)

    @property
    def span(self) -> Span:
        return self.started_at.timestamp(), self.ended_at.timestamp() if self.ended_at else math.inf

    @property
    def ongoing(self) -> bool:
        return self.ended_at is None

    @property
    def is_planned(self) -> bool:
        return self.started_at > clock.now()

    def covers(self, moment: datetime) -> bool:
        start_s, end_s = self.span
        return start_s <= moment.timestamp() < end_s
