"""The hours under voltage that a set's log adds up to."""

from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Self

from ageing.studies.models import SpecimenSet
from core import clock


@dataclass(frozen=True)
class VoltageTime:
    switched: list[datetime]
    """The times of switching, which alternate between on and off and begin with on."""

    @classmethod
    def of(cls, specimen_set: SpecimenSet) -> Self:
        events = specimen_set.voltage_events.all()
        return cls([each.at for each in events if each.is_switching and not each.struck_out])

    @property
    def on(self) -> bool:
        return len(self.switched) % 2 == 1

    @property
    def hours(self) -> float:
        return _alternate_span_hours([*self.switched, clock.now()])

    @property
    def interruptions(self) -> int:
        return max(len(self.switched) - 1, 0) // 2

    @property
    def interrupted_h(self) -> float:
        return _alternate_span_hours(self.switched[1:])


def _alternate_span_hours(moments: list[datetime]) -> float:
    """Sum the hours from the first time to the second, the third to the fourth, and so forth."""
    spans = (end - start for start, end in zip(moments[::2], moments[1::2], strict=False))
    return sum(spans, timedelta()) / timedelta(hours=1)
