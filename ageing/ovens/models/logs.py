from pathlib import Path

from django.conf import settings
from django.db import models
from simple_history.models import HistoricalRecords

from accounts.models import User
from ageing.ovens.models.equipment import Oven
from core import clock
from core.deletion import prevent_delete


class LogImport(models.Model):
    """A file of readings. Its row is the queue of record until it is done or refused."""

    class State(models.TextChoices):
        WAITING = "waiting"
        CHECKING = "checking"
        STORING = "storing"
        DONE = "done"
        REFUSED = "refused"
        REMOVED = "removed"

    UNFINISHED = (State.WAITING, State.CHECKING, State.STORING)

    oven = models.ForeignKey(Oven, models.PROTECT, related_name="log_imports")
    name = models.CharField("file", max_length=200)
    time_zone = models.CharField(max_length=60)
    dates = models.CharField(
        max_length=12,
        blank=True,
        choices=[("day-first", "Day first"), ("month-first", "Month first")],
        help_text="Only needed if every date, like 03/04, can be read both ways.",
    )
    reading = models.JSONField(default=dict, blank=True)
    """The further options with which the file is read."""
    layout = models.JSONField(
        null=True, blank=True, help_text="How the file was read. Send it with the next of its kind."
    )
    header_key = models.CharField(max_length=64, blank=True, db_index=True)
    channel = models.CharField(max_length=200, blank=True, help_text="The one that was read.")
    uploaded_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    uploaded_at = models.DateTimeField(default=clock.now)
    state = models.CharField(max_length=10, choices=State, default=State.WAITING)
    problem = models.TextField(blank=True)
    notes = models.TextField(blank=True, help_text="What was assumed, or is doubtful.")
    attempts = models.PositiveSmallIntegerField(default=0)
    rows = models.PositiveIntegerField(default=0)
    gaps = models.PositiveIntegerField(default=0, help_text="Rows without a temperature.")
    stored = models.PositiveIntegerField(default=0)
    repeated = models.PositiveIntegerField(default=0)
    conflicting = models.PositiveIntegerField(default=0)
    touched_at = models.DateTimeField(default=clock.now)

    history = HistoricalRecords(
        excluded_fields=[
            *("reading", "layout", "header_key", "channel", "notes", "attempts", "gaps"),
            "uploaded_by",
            "uploaded_at",
            "problem",
            "rows",
            "stored",
            "repeated",
            "conflicting",
            "touched_at",
        ]
    )
    history_key = "log file"

    class Meta:
        ordering = ["-id"]
        verbose_name = "log file"

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return f"{self.oven.get_absolute_url()}#logs"

    @property
    def path(self) -> Path:
        return Path(settings.DATA_DIR, "uploads", f"log-{self.pk}")

    @property
    def unfinished(self) -> bool:
        return self.state in self.UNFINISHED

    @property
    def percent(self) -> int:
        return 100 * (self.stored + self.repeated + self.conflicting) // max(self.rows, 1)


class OvenReading(models.Model):
    oven = models.ForeignKey(Oven, models.PROTECT, related_name="readings", db_index=False)
    # The time is in seconds since 1970, so that both databases can group readings for a plot.
    at_s = models.BigIntegerField()
    temperature_c = models.FloatField()
    source = models.ForeignKey(LogImport, models.PROTECT, null=True, related_name="readings")

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["oven", "at_s"], name="one_reading_a_second")
        ]

    def __str__(self) -> str:
        return f"{self.temperature_c} °C"


@prevent_delete
class RemovedReadings(models.Model):
    """Readings that were removed from an oven's log. They no longer count, but are kept."""

    oven = models.ForeignKey(Oven, models.PROTECT, related_name="removed_readings")
    readings = models.JSONField()
    """The removed readings, as pairs of seconds since 1970 and °C."""
    reason = models.CharField(max_length=500)
    removed_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    removed_at = models.DateTimeField(default=clock.now)

    def __str__(self) -> str:
        return f"readings removed from {self.oven}"
