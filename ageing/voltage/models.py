from django.db import models
from simple_history.models import HistoricalRecords

from ageing.studies.models import SpecimenSet, Study
from core import clock
from core.deletion import prevent_delete
from core.validators import Within
from endurance import Step


@prevent_delete
class Schedule(models.Model):
    """The steps that a set's specimens go up together. The last is held to the end."""

    specimen_set = models.OneToOneField(
        SpecimenSet, models.PROTECT, related_name="schedule", verbose_name="set"
    )
    steps = models.JSONField()
    """The steps, as pairs of a voltage and its hours."""

    history = HistoricalRecords()

    def __str__(self) -> str:
        return f"steps from {self.specimen_set}"


def steps_of(specimen_set: SpecimenSet) -> tuple[Step, ...]:
    """Return the set's steps, or none while it is only held at its first voltage."""
    pairs = specimen_set.schedule.steps if hasattr(specimen_set, "schedule") else []
    return tuple(Step(voltage=voltage, hours=hours) for voltage, hours in pairs)


@prevent_delete
class VoltageEvent(models.Model):
    """An entry in a set's voltage log. The time from switching off to on is an interruption."""

    class What(models.TextChoices):
        ON = "on", "Switched on"
        OFF = "off", "Switched off, or tripped"
        MEASURED = "measured", "Voltage measured"
        SWING = "swing", "Brief swing of the voltage"

    specimen_set = models.ForeignKey(
        SpecimenSet, models.PROTECT, related_name="voltage_events", verbose_name="set"
    )
    what = models.CharField(max_length=10, choices=What)
    at = models.DateTimeField("time", default=clock.now)
    voltage = models.FloatField(
        "measured voltage", null=True, blank=True, validators=[Within("MEASURED_VOLTAGE")]
    )
    step = models.PositiveSmallIntegerField(
        null=True, blank=True, help_text="The step that the voltage was measured in, from 1."
    )
    note = models.CharField(max_length=500, blank=True, help_text="Such as the cause of a trip.")
    struck_out = models.BooleanField(default=False)

    history = HistoricalRecords()
    history_key = "log entry"
    harmless_fields = {"note"}

    class Meta:
        ordering = ["at", "id"]
        verbose_name = "log entry"

    def __str__(self) -> str:
        return f"log entry of {clock.text(self.at)}"

    def get_absolute_url(self) -> str:
        return f"{self.specimen_set.get_absolute_url()}#log"

    @property
    def lock_owners(self) -> list[Study]:
        return self.specimen_set.lock_owners

    @property
    def is_switching(self) -> bool:
        return self.what in {self.What.ON, self.What.OFF}
