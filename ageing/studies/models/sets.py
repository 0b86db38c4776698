from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any, cast

from django.db import models
from django.urls import reverse
from simple_history.models import HistoricalRecords

from ageing.ovens.models import Oven
from ageing.studies.models.studies import Study
from core import clock
from core.quick_loading import QuickLoading
from core.validators import Within
from endurance.changes.evaluate import ROLES
from endurance.deviations import joined_reasons
from endurance.voltage.settings import voltage_text
from endurance.wording import celsius, number, series
from specimens.models import Holder, TwistSpecification

if TYPE_CHECKING:
    from ageing.studies.models.mountings import Mounting


def set_name(row: Any) -> str:
    """Return the name of a set, or of a row of its history."""
    if row.voltage is None:
        return f"{celsius(row.temperature_c)} {row.role}".strip()
    hertz = f", {number(row.frequency_hz)} Hz" if row.frequency_hz else ""
    return voltage_text(row.voltage, row.study.voltage_unit) + hertz


class SpecimenSet(QuickLoading, models.Model):
    """Specimens that age together. A running set takes up its places and sets its oven.

    Its mountings say which holders it is on, and `holder` is the first of those.
    """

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
    known_mountings: "list[Mounting] | None" = None
    """Its mountings, where a page has loaded them more cheaply than prefetching can."""

    class Meta:
        ordering = ["voltage", "frequency_hz", "temperature_c", "id"]
        verbose_name = "set"
        indexes = [
            models.Index(fields=["study"], condition=models.Q(stopped_at=None), name="running_sets")
        ]
        constraints = [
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
    def lock_owners(self) -> list[Study]:
        """Its study and those of the sets that travel with it, which one entry can change."""
        return [each.study for each in (self, *travelling_with([self]))]

    @property
    def related_values(self) -> list[int] | None:
        """The holders after the first, which an ETag would otherwise leave out."""
        return [each.pk for each in self.holders[1:]] or None

    @property
    def running(self) -> bool:
        return self.stopped_at is None

    @property
    def _mountings(self) -> "Iterable[Mounting]":
        return self.mountings.all() if self.known_mountings is None else self.known_mountings

    @property
    def holders(self) -> list[Holder]:
        return [each.holder for each in self._mountings] if self.holder_id else []

    @property
    def holder_codes(self) -> str:
        return series(self.holders) if self.holder_id else ""

    @property
    def bench_name(self) -> str:
        """The name by which a technician finds the set, such as "H1 at 220 °C"."""
        if not self.holder_id:
            return f"the {self} set"
        # The places tell apart the sets that share a holder.
        codes = (
            f"{each.holder} from place {each.first_place}" if each.first_place > 1 else each.holder
            for each in self._mountings
        )
        return f"{series(codes)} at {self}"

    def name_of(self, part: object) -> str:
        """Name a cycle or a specimen for the bench, as in "cycle 3 of H1 at 220 °C"."""
        return f"{part} of {self.bench_name}" if self.holder_id else f"{part} at {self}"

    @property
    def planned_h(self) -> float:
        """The cycle length of a set that ages in cycles, as all but those under voltage do."""
        return cast(float, self.cycle_h)

    @property
    def next_cycle(self) -> int:
        return self.cycles_recorded + 1


def travelling_with(sets: Sequence[SpecimenSet]) -> list[SpecimenSet]:
    """List the other running sets that shared holders tie to these, however indirectly."""
    group = {each.pk for each in sets}
    found: list[SpecimenSet] = []
    latest = [each for each in sets if each.holder_id and each.running]
    while latest:
        sharing = SpecimenSet.objects.filter(
            stopped_at=None, mountings__holder__mountings__specimen_set__in=latest
        )
        latest = list(sharing.exclude(pk__in=group).distinct().select_related("study"))
        group.update(each.pk for each in latest)
        found += latest
    return found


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
        indexes = [
            models.Index(
                fields=["specimen_set"],
                condition=models.Q(withdrawn_after_cycle__isnull=False),
                name="withdrawn_specimens",
            )
        ]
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
    def lock_owners(self) -> list[Study]:
        return self.specimen_set.lock_owners

    @property
    def bench_name(self) -> str:
        return self.specimen_set.name_of(self)

    @property
    def withdrawn(self) -> bool:
        return self.withdrawn_after_cycle is not None


def withdrawal_reason(specimens: Iterable[Specimen]) -> str:
    """Join the distinct reasons for which any of the specimens were withdrawn."""
    return joined_reasons(each.withdrawal_reason for each in specimens)
