"""The base of cycles and measurements, each of which is a numbered entry in its set's log."""

from typing import ClassVar

from django.core.exceptions import ValidationError
from django.db import models
from django.urls import reverse

from accounts.models import User
from ageing.ovens.models import Oven, ProofTester
from ageing.studies.models import SpecimenSet, Study
from core import audit, clock

ENTRY_RELATIONS = ("oven", "tester", "specimen_set")


class Entry(models.Model):
    correction_url_name: ClassVar[str]
    harmless_fields = {"note"}
    specimen_set: "models.ForeignKey[SpecimenSet, SpecimenSet]"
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
    def lock_owner(self) -> Study:
        return self.specimen_set.study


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


def set_cycles_recorded(specimen_set: SpecimenSet, count: int) -> None:
    """Update the set's counter, which follows from its entries and so has no history."""
    SpecimenSet.objects.filter(pk=specimen_set.pk).update(cycles_recorded=count)
