"""The correction of entries that took their hours from oven times, when those times change."""

from dataclasses import dataclass
from typing import Self

from django.core.exceptions import ValidationError

from accounts.models import User
from ageing.studies.models import SpecimenSet
from ageing.studies.oven_time import OvenTime
from endurance.wording import hours


@dataclass(frozen=True)
class ClockedHours:
    """The hours that a set's oven times gave for each cycle, before those times were changed."""

    specimen_set: SpecimenSet
    by_cycle: dict[int, float | None]

    @classmethod
    def of(cls, oven_time: OvenTime) -> Self:
        by_cycle = {stay.cycle: oven_time.hours(stay.cycle) for stay in oven_time.stays}
        return cls(oven_time.specimen_set, by_cycle)

    def correct_entries(self, *, actor: User, reason: str) -> list[str]:
        """Give the new hours to each entry that had the old ones, and return a sentence on each."""
        specimen_set = self.specimen_set
        oven_time = OvenTime.of(specimen_set)
        sentences = []
        for number, entered_h in specimen_set.study.method.entered_hours(specimen_set).items():
            old_h = self.by_cycle.get(number)
            new_h = oven_time.hours(number)
            if old_h and new_h is not None and new_h != old_h and round(entered_h, 2) == old_h:
                _correct_hours(specimen_set, number, new_h, actor, reason)
                name = specimen_set.name_of(f"Cycle {number}")
                sentences.append(f"{name} went from {hours(old_h)} to {hours(new_h)}.")
        return sentences


def _correct_hours(
    specimen_set: SpecimenSet, number: int, new_h: float, actor: User, reason: str
) -> None:
    try:
        specimen_set.study.method.correct_hours(
            specimen_set, number, new_h, actor=actor, reason=reason
        )
    except ValidationError:
        name = specimen_set.name_of(f"cycle {number}")
        raise ValidationError(f"That would leave {name} with {hours(new_h)}.") from None
