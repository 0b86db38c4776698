"""A set's specimens and cycles, and from them which specimen was tested in which cycle."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Self

from django.db.models import QuerySet

from ageing.proof.models import Cycle
from ageing.studies.models import Specimen, SpecimenSet
from core.queries import precompiled


@precompiled
def _specimens(set_id: int) -> QuerySet[Specimen]:
    return Specimen.objects.filter(specimen_set=set_id)


@precompiled
def _standing_cycles(set_id: int) -> QuerySet[Cycle]:
    return Cycle.objects.filter(specimen_set=set_id, struck_out=False)


@dataclass(frozen=True)
class CycleResults:
    specimens: list[Specimen]
    cycles: list[Cycle]

    @classmethod
    def of(cls, specimen_set: SpecimenSet) -> Self:
        results = cls(_specimens(specimen_set.pk), _standing_cycles(specimen_set.pk))
        records: list[Specimen | Cycle] = [*results.specimens, *results.cycles]
        for each in records:
            each.specimen_set = specimen_set
        return results

    @cached_property
    def failed_in(self) -> dict[int, int]:
        """The cycle in which each failed position failed."""
        return {position: cycle.number for cycle in self.cycles for position in cycle.failed}

    @property
    def survivors(self) -> list[Specimen]:
        return self.tested_in(len(self.cycles) + 1)

    def tested_in(self, number: int) -> list[Specimen]:
        return [specimen for specimen in self.specimens if not self.absence(specimen, number)]

    def absence(self, specimen: Specimen, number: int) -> str | None:
        """Return the reason why the specimen had no proof test in this cycle, if it had none."""
        if self.failed_in.get(specimen.position, number) < number:
            return f"failed in cycle {self.failed_in[specimen.position]}"
        if specimen.withdrawn_after_cycle is not None and specimen.withdrawn_after_cycle < number:
            return "was withdrawn"
        return None

    def unknown_positions(self, failed: Sequence[int]) -> Iterator[str]:
        for position, times in Counter(failed).items():
            if not 1 <= position <= len(self.specimens):
                yield f"There is no position {position}; this set has 1 to {len(self.specimens)}."
            elif times > 1:
                yield f"Position {position} is listed twice."

    def impossible_failures(self, failed: Sequence[int], number: int) -> Iterator[str]:
        for position in failed:
            if absence := self.absence(self.specimens[position - 1], number):
                yield f"Specimen {position} {absence}, so it cannot fail in cycle {number}."
            elif (later := self.failed_in.get(position, number)) > number:
                yield (
                    f"Specimen {position} is recorded as failing in cycle {later}. "
                    "Move its failure on the set’s page."
                )
