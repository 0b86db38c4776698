"""A set's specimens and measurements, and from them which specimen can be measured when."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Self

from ageing.measured.models import Measurement, with_readings
from ageing.studies.models import Specimen, SpecimenSet
from endurance import limits
from endurance.wording import hours


@dataclass(frozen=True)
class MeasurementResults:
    specimens: list[Specimen]
    measurements: dict[int, Measurement]
    """The set's measurements, keyed by their number."""
    destructive: bool

    @classmethod
    def of(cls, specimen_set: SpecimenSet) -> Self:
        measurements = with_readings(specimen_set.measurements.filter(struck_out=False))
        return cls(
            specimens=list(specimen_set.specimens.all()),
            measurements={each.number: each for each in measurements},
            destructive=specimen_set.study.method.destroys_specimens,
        )

    @property
    def last(self) -> Measurement | None:
        return self.measurements[max(self.measurements)] if self.measurements else None

    def absences(self, number: int) -> dict[int, str]:
        """Map each position that can have no value in this measurement to the reason."""
        absent = {
            each.position: "was withdrawn"
            for each in self.specimens
            if each.withdrawn_after_cycle is not None and each.withdrawn_after_cycle < number
        }
        if not self.destructive:
            return absent
        for other in self.measurements.values():
            if other.number != number:
                absent |= dict.fromkeys(other.values, f"was destroyed in {other}")
        return absent

    def available(self, number: int) -> list[int]:
        absent = self.absences(number)
        return [each.position for each in self.specimens if each.position not in absent]

    @property
    def left(self) -> list[int]:
        return self.available(max(self.measurements, default=0) + 1)

    def position_problems(self, positions: list[int], number: int) -> Iterator[str]:
        if not positions:
            yield "Enter at least one value."
        absent = self.absences(number)
        for position in positions:
            if not 1 <= position <= len(self.specimens):
                yield f"There is no position {position}; this set has 1 to {len(self.specimens)}."
            elif position in absent:
                yield f"Specimen {position} {absent[position]}."

    def time_problem(self, time_h: float, number: int) -> str | None:
        if not number:
            if self.destructive:
                return "Unaged specimens belong to no set. Record them on the study."
            return "Measurement 0 is of unaged specimens, at 0 h." if time_h else None
        before = self.measurements.get(number - 1)
        after = self.measurements.get(number + 1)
        if time_h < (before.time_h if before else 0) + limits.LIFE_HOURS.low:
            since = f"the {hours(before.time_h)} of {before}" if before else "0 h"
            return f"Give all the hours in the oven so far, which must be more than {since}."
        if after and time_h >= after.time_h:
            return f"This must be less than the {hours(after.time_h)} of {after}."
        return None
