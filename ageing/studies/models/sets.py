from collections.abc import Iterable
from typing import Any, cast

from django.db import models
from django.urls import reverse
from simple_history.models import HistoricalRecords

from ageing.ovens.models import Oven
from ageing.studies.models.studies import Study
from core import clock
from core.validators import Within
from endurance.changes.evaluate import ROLES
from endurance.deviations import joined_reasons
from endurance.voltage.settings import voltage_text
from endurance.wording import celsius, number
from specimens.models import Holder, TwistSpecification


def set_name(row: Any) -> str:
    """Return the name of a set, or of a row of its history."""
    if row.voltage is None:
        return f"{celsius(row.temperature_c)} {row.role}".strip()
    hertz = f", {number(row.frequency_hz)} Hz" if row.frequency_hz else ""
    return voltage_text(row.voltage, row.study.voltage_unit) + hertz


class SpecimenSet(models.Model):
    """Specimens that age together. A running set takes up its holder and sets its oven."""

    study = models.ForeignKey(Study, models.PROTECT, related_name="sets")
    temperature_c = models.FloatField("temperature, °C", validators=[Within("OVEN_RANGE")])
    size = models.PositiveSmallIntegerField("specimens", validators=[Within("SPECIMENS")])
    cycle_h = models.FloatField(
        "cycle length, h", null=True, blank=True, validators=[Within("CYCLE_HOURS")]
    )
    voltage = models.FloatField(null=True, blank=True, validators=[Within("VOLTAGE")])
    frequency_hz = models.FloatField(
        "frequency, Hz", null=True, blank=True, validators=[Within("FREQUENCY")]
    )
    role = models.CharField(max_length=10, blank=True, choices=[(r, r.capitalize()) for r in ROLES])
    oven = models.ForeignKey(Oven, models.PROTECT, null=True, blank=True, related_name="sets")
    holder = models.ForeignKey(Holder, models.PROTECT, null=True, blank=True, related_name="sets")
    specification = models.ForeignKey(
        TwistSpecification, models.PROTECT, null=True, blank=True, related_name="+"
    )
    added_later = models.BooleanField(
        default=False, help_text="Added when two of the study's sets were already finished."
    )
    cycles_recorded = models.PositiveSmallIntegerField(default=0)
    created_at = models.DateTimeField(default=clock.now)
    stopped_at = models.DateTimeField(null=True, blank=True)
    exclusion_reason = models.CharField("reason for exclusion", max_length=500, blank=True)

    history = HistoricalRecords(excluded_fields=["added_later", "cycles_recorded", "created_at"])
    history_key = "set"
    harmless_fields = {"cycle_h", "oven", "holder", "stopped_at"}

    class Meta:
        ordering = ["voltage", "frequency_hz", "temperature_c", "id"]
        verbose_name = "set"
        indexes = [
            models.Index(fields=["study"], condition=models.Q(stopped_at=None), name="running_sets")
        ]
        constraints = [
            models.UniqueConstraint(
                fields=["holder"],
                condition=models.Q(stopped_at=None),
                name="one_running_set_a_holder",
            ),
            models.CheckConstraint(
                condition=models.Q(exclusion_reason="") | models.Q(stopped_at__isnull=False),
                name="excluded_set_is_stopped",
            ),
        ]

    def __str__(self) -> str:
        return set_name(self)

    def get_absolute_url(self) -> str:
        return reverse("set", args=[self.pk])

    @property
    def lock_owner(self) -> Study:
        return self.study

    @property
    def running(self) -> bool:
        return self.stopped_at is None

    @property
    def planned_h(self) -> float:
        """The cycle length of a set that ages in cycles, as all but those under voltage do."""
        return cast(float, self.cycle_h)

    @property
    def next_cycle(self) -> int:
        return self.cycles_recorded + 1


class Specimen(models.Model):
    specimen_set = models.ForeignKey(
        SpecimenSet, models.PROTECT, related_name="specimens", verbose_name="set"
    )
    position = models.PositiveSmallIntegerField()
    withdrawn_after_cycle = models.PositiveSmallIntegerField(null=True, blank=True)
    withdrawal_reason = models.CharField("reason for withdrawal", max_length=500, blank=True)

    history = HistoricalRecords()

    class Meta:
        ordering = ["specimen_set_id", "position"]
        constraints = [
            models.UniqueConstraint(fields=["specimen_set", "position"], name="one_a_position"),
            models.CheckConstraint(
                condition=models.Q(withdrawn_after_cycle=None, withdrawal_reason="")
                | models.Q(withdrawn_after_cycle__isnull=False) & ~models.Q(withdrawal_reason=""),
                name="withdrawal_has_reason",
            ),
        ]

    def __str__(self) -> str:
        return f"specimen {self.position}"

    def get_absolute_url(self) -> str:
        return reverse("set", args=[self.specimen_set_id])

    @property
    def lock_owner(self) -> Study:
        return self.specimen_set.study

    @property
    def withdrawn(self) -> bool:
        return self.withdrawn_after_cycle is not None


def withdrawal_reason(specimens: Iterable[Specimen]) -> str:
    """Join the distinct reasons for which any of the specimens were withdrawn."""
    return joined_reasons(each.withdrawal_reason for each in specimens)
