from django.core.exceptions import ValidationError
from django.db import models
from django.db.models.functions import Lower
from django.urls import reverse
from django.utils import timezone
from simple_history.models import HistoricalRecords

from accounts import clock
from accounts.base.validators import Within
from endurance.wording import celsius, number


class Oven(models.Model):
    """Its set point is not stored: it is the temperature of the sets that run in it."""

    code = models.CharField(max_length=60, unique=True)
    min_temperature_c = models.FloatField(
        "lowest temperature, °C", null=True, blank=True, validators=[Within("OVEN_RANGE")]
    )
    max_temperature_c = models.FloatField(
        "highest temperature, °C", null=True, blank=True, validators=[Within("OVEN_RANGE")]
    )
    calibrated_on = models.DateField("last calibrated on", null=True, blank=True)
    retired = models.BooleanField(default=False, help_text="A retired oven takes no new set.")
    notes = models.TextField(max_length=2000, blank=True)

    history = HistoricalRecords()

    class Meta:
        ordering = ["code"]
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

    def __str__(self) -> str:
        return self.code

    def get_absolute_url(self) -> str:
        return reverse("oven", args=[self.pk])

    def clean(self) -> None:
        if self.calibrated_on and self.calibrated_on > timezone.localdate(clock.now()):
            raise ValidationError({"calibrated_on": "That date is in the future."})

    def reaches(self, temperature_c: float) -> bool:
        low, high = self.min_temperature_c, self.max_temperature_c
        return (low is None or low <= temperature_c) and (high is None or temperature_c <= high)

    @property
    def range_text(self) -> str:
        low, high = self.min_temperature_c, self.max_temperature_c
        if low is None:
            return "" if high is None else f"up to {celsius(high)}"
        return f"from {celsius(low)}" if high is None else f"{number(low)} to {celsius(high)}"
