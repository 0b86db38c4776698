"""The base of cycles and measurements, each of which is a numbered entry in its set's log."""

from collections.abc import Iterable, Mapping
from datetime import datetime, timedelta
from typing import Any, ClassVar

from django.core.exceptions import ValidationError
from django.db import models
from django.db.models.functions import Coalesce
from django.urls import reverse
from django.utils import formats, timezone

from accounts.models import User
from ageing.ovens.models import Oven, ProofTester
from ageing.studies.models import DamageReport, SpecimenSet, Stay, Study
from core import audit, clock

ENTRY_RELATIONS = ("oven", "tester", "specimen_set")
TEST_TIME = Coalesce("tested_at", "recorded_at")
"""`Entry.test_time`, for a query."""
UNTRACKED_FIELDS = [
    "recorded_by",
    "recorded_at",
    "entered_at_bench",
    "last_stay",
    "test_time_unknown",
]


class Entry(models.Model):
    correction_url_name: ClassVar[str]
    harmless_fields = {"note"}
    specimen_set: "models.ForeignKey[SpecimenSet, SpecimenSet]"
    specimen_set_id: int
    number: "models.PositiveSmallIntegerField[int, int]"

    note = models.CharField(max_length=1000, blank=True)
    oven = models.ForeignKey(Oven, models.PROTECT, null=True, blank=True, related_name="+")
    tester = models.ForeignKey(
        ProofTester,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="+",
        verbose_name="proof tester",
    )
    recorded_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    recorded_at = models.DateTimeField(default=clock.now)
    tested_at = models.DateTimeField(
        null=True, blank=True, help_text="If it was tested earlier than it is entered."
    )
    test_time_unknown = models.BooleanField(
        default=False, help_text="Only the day of the test is known, and `tested_at` is its noon."
    )
    entered_at_bench = models.BooleanField(
        default=False,
        help_text="It was typed on the entry page, and so probably just after its test.",
    )
    last_stay = models.ForeignKey(
        Stay,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="+",
        help_text="The stay that the test followed, which is the entry's place in the timeline.",
    )
    struck_out = models.BooleanField(default=False)

    class Meta:
        abstract = True

    def __str__(self) -> str:
        return f"{self._meta.verbose_name} {self.number}"

    def get_absolute_url(self) -> str:
        return f"{self.specimen_set.get_absolute_url()}#entry-{self.number}"

    def get_correction_url(self) -> str:
        return reverse(self.correction_url_name, args=[self.pk])

    @property
    def lock_owners(self) -> list[Study]:
        return self.specimen_set.lock_owners

    @property
    def bench_name(self) -> str:
        return self.specimen_set.name_of(self)

    @property
    def test_time(self) -> datetime:
        """When it was tested, or else when it was entered."""
        return self.tested_at or self.recorded_at

    @property
    def test_time_text(self) -> str:
        if self.test_time_unknown:
            return formats.date_format(timezone.localdate(self.test_time))
        return clock.text(self.test_time)

    @property
    def test_period(self) -> tuple[datetime | None, datetime]:
        """The earliest and the latest time at which the test can have taken place."""
        if not self.test_time_unknown:
            return self.tested_at, self.test_time
        day = timezone.localdate(self.test_time)
        return clock.start_of(day), min(clock.start_of(day + timedelta(days=1)), self.recorded_at)


class AlreadyRecordedError(Exception):
    """An entry with this number is already recorded, with other values."""

    def __init__(self, entry: Entry) -> None:
        super().__init__(
            f"{str(entry).capitalize()} was already recorded by {entry.recorded_by}, "
            "with other values."
        )
        self.entry = entry


def check_next_number(entry: Entry) -> None:
    if entry.number > (expected := entry.specimen_set.next_cycle):
        noun = str(entry._meta.verbose_name).capitalize()
        raise ValidationError(
            {"number": f"{noun} {expected} comes next; {entry.number} would skip it."}
        )


def check_test_time(entry: Entry, others: Iterable[Entry]) -> None:
    """Refuse a time of test that is in the future, or out of order with the set's other tests."""
    earliest, latest = entry.test_period
    if earliest is None:
        return
    clock.check_past("tested_at", earliest)
    for other in others:
        other_earliest, other_latest = other.test_period
        is_early = other.number < entry.number and other_earliest and latest < other_earliest
        is_late = other.number > entry.number and other.tested_at and earliest > other_latest
        if is_early or is_late:
            side = "before" if is_early else "after"
            raise ValidationError(
                {"tested_at": f"That is {side} the test of {other}, on {other.test_time_text}."}
            )


def correct(entry: Entry, values: Mapping[str, Any], *, actor: User, reason: str) -> set[str]:
    """Save the values that differ, and return their names."""
    changed = audit.changed_values(entry, values)
    if "tested_at" in changed:
        changed.setdefault("test_time_unknown", False)
    audit.change(entry, changed, actor=actor, reason=reason)
    if "tested_at" in changed:
        method = entry.specimen_set.study.method
        check_test_time(entry, method.entries(specimen_set=entry.specimen_set))
    return set(changed)


def closed_reason(specimen_set: SpecimenSet, *, specimens_left: bool) -> str | None:
    if not specimens_left:
        return "No specimen of this set is left to test."
    if not specimen_set.running:
        state = "excluded" if specimen_set.exclusion_reason else "stopped"
        return f"This set is {state}. An engineer can put it back into the test."
    return None


def strike_out(entry: Entry, *, actor: User, reason: str) -> None:
    """Take back a set's latest entry. Its record stays, and its number is free again."""
    audit.require_reason(reason)
    specimen_set = entry.specimen_set
    if entry.number != specimen_set.cycles_recorded:
        raise ValidationError(
            f"Only the latest {entry._meta.verbose_name}, {specimen_set.cycles_recorded}, "
            "can be struck out."
        )
    audit.change(entry, {"struck_out": True}, actor=actor, reason=reason)
    for specimen in specimen_set.specimens.filter(withdrawn_after_cycle=entry.number):
        values = {"withdrawn_after_cycle": max(entry.number - 1, 0)}
        audit.change(
            specimen, values, actor=actor, reason=f"{str(entry).capitalize()} was struck out"
        )
    DamageReport.objects.filter(
        specimen__specimen_set=specimen_set, after_cycle=entry.number, decision=""
    ).update(after_cycle=max(entry.number - 1, 0))


def set_cycles_recorded(specimen_set: SpecimenSet, count: int) -> None:
    """Update the set's counter, which follows from its entries and so has no history."""
    SpecimenSet.objects.filter(pk=specimen_set.pk).update(cycles_recorded=count)
    specimen_set.cycles_recorded = count
