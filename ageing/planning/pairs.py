from dataclasses import dataclass
from typing import Self

from ageing.planning.models import Allocation, Screening
from ageing.studies.models import Specimen, Study


@dataclass(frozen=True)
class ScreenedPairs:
    """A study's screened pairs, and where each has gone."""

    screenings: list[Screening]
    specimens: list[Specimen]
    pairs: dict[int, int]
    """The number of each allocated pair, keyed by the specimen's id."""

    @classmethod
    def of(cls, study: Study) -> Self:
        specimens = Specimen.objects.filter(specimen_set__study=study).select_related(
            "specimen_set__holder", "specimen_set__oven"
        )
        allocations = Allocation.objects.filter(specimen__specimen_set__study=study)
        return cls(
            list(study.screenings.select_related("recorded_by", "tester")),
            list(specimens.order_by("specimen_set__temperature_c", "specimen_set", "position")),
            dict(allocations.values_list("specimen", "pair")),
        )

    @property
    def next_pair(self) -> int:
        return 1 + sum(each.pairs for each in self.screenings)

    @property
    def reserves(self) -> list[int]:
        unavailable = {
            *self.pairs.values(),
            *(pair for each in self.screenings for pair in each.rejected),
        }
        return [pair for pair in range(1, self.next_pair) if pair not in unavailable]

    @property
    def waiting(self) -> list[Specimen]:
        """The specimens that have no pair yet, in sets that have not begun."""
        return [
            each
            for each in self.specimens
            if each.pk not in self.pairs
            and each.specimen_set.running
            and not each.specimen_set.cycles_recorded
        ]
