import calendar
from datetime import date, time
from typing import Any

from django.core.exceptions import ValidationError
from django.db import models
from simple_history.models import HistoricalRecords

from core.queries import precompiled
from core.validators import Within

WEEKDAYS = list(enumerate(calendar.day_name, start=1))
MOST_CLOSED_DAYS = 2000


def monday_to_friday() -> list[int]:
    return [1, 2, 3, 4, 5]


class WorkingHours(models.Model):
    """When someone is there to unload an oven. The table holds at most one row."""

    weekdays = models.JSONField(
        "working days", default=monday_to_friday, help_text="From 1 for Monday to 7 for Sunday."
    )
    opens_at = models.TimeField("from", default=time(8))
    closes_at = models.TimeField("until", default=time(17), help_text="00:00 for midnight.")
    holiday_region = models.CharField(
        "public holidays of",
        max_length=12,
        blank=True,
        help_text="A country’s code, with its region if that matters: FR, DE-BY or US-OH.",
    )
    closed_days = models.JSONField("other closed days", default=list, blank=True)
    pause_h = models.FloatField(
        "usual pause between cycles, h",
        null=True,
        blank=True,
        validators=[Within("PAUSE_HOURS")],
        help_text="For the forecast’s dates. Empty to take it from the latest records.",
    )

    history = HistoricalRecords()

    class Meta:
        verbose_name_plural = "working hours"
        constraints = [models.CheckConstraint(condition=models.Q(id=1), name="one_working_week")]

    def __str__(self) -> str:
        return "working hours"

    @classmethod
    def get(cls) -> "WorkingHours":
        return next(iter(_stored_hours()), None) or cls(pk=1)

    def clean(self) -> None:
        if self.opens_at and self.closes_at and time() < self.closes_at <= self.opens_at:
            raise ValidationError({"closes_at": "The day must end after it begins."})
        self.holiday_region = self.holiday_region.upper()
        try:
            self.public_holidays()
        except NotImplementedError:
            problem = f"No holidays are known for “{self.holiday_region}”. Use a code like DE-BY."
            raise ValidationError({"holiday_region": problem}) from None

    def public_holidays(self) -> Any:
        """Return the holidays' names by date, for any year that is asked for."""
        if not self.holiday_region:
            return dict[date, str]()
        # Every start of the program would otherwise pay for this import.
        import holidays

        country, _, region = self.holiday_region.partition("-")
        if country not in holidays.registry.EntityLoader.get_country_codes():
            raise NotImplementedError
        return holidays.country_holidays(country, subdiv=region or None, language="en_US")


@precompiled
def _stored_hours() -> models.QuerySet[WorkingHours]:
    return WorkingHours.objects.all()
