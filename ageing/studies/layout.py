"""A set's specimens as they sit on its holders, for pages and paper sheets to draw."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from django.db.models import QuerySet

from ageing.studies.models import Specimen, SpecimenSet
from core.queries import precompiled
from specimens.models import Holder

USUAL_COLUMNS = 7


@dataclass(frozen=True)
class Slot:
    position: int
    place: int
    absence: str
    """A few words on why the specimen is not tested, if it is not."""


@dataclass(frozen=True)
class DrawnHolder:
    holder: Holder | None
    rows: list[list[Slot | None]]
    """Every row is equally long. None is a place that the set does not use."""


def drawn_holders(specimen_set: SpecimenSet, absences: Mapping[int, str]) -> list[DrawnHolder]:
    def draw(holder: Holder | None, positions: range, places: range) -> DrawnHolder:
        slots = {
            place: Slot(position, place, absences.get(position, ""))
            for position, place in zip(positions, places, strict=True)
        }
        columns = (holder and holder.columns) or USUAL_COLUMNS
        last = max(places[-1], holder.capacity if holder and holder.columns else 0)
        starts = range(1, last + 1, columns)
        return DrawnHolder(holder, [[slots.get(n) for n in range(x, x + columns)] for x in starts])

    everything = range(1, specimen_set.size + 1)
    drawn = [
        draw(each.holder, each.positions, each.places) for each in specimen_set.mountings.all()
    ]
    return drawn or [draw(None, everything, everything)]


def absent_specimens(sets: Iterable[SpecimenSet]) -> dict[int, dict[int, str]]:
    """Map each set's id to the positions that its next test leaves out, each with the reason."""
    by_kind = defaultdict[str, list[SpecimenSet]](list)
    for each in sets:
        by_kind[each.study.kind].append(each)
    absent = defaultdict[int, dict[int, str]](dict)
    for set_id, position in _withdrawn([each.pk for group in by_kind.values() for each in group]):
        absent[set_id][position] = "withdrawn"
    for group in by_kind.values():
        for set_id, position, how in group[0].study.method.spent_specimens(group):
            absent[set_id][position] = how
    return absent


@precompiled
def _withdrawn(set_ids: list[int]) -> "QuerySet[Specimen, tuple[int, int]]":
    specimens = Specimen.objects.filter(
        specimen_set__in=set_ids, withdrawn_after_cycle__isnull=False
    )
    return specimens.values_list("specimen_set", "position")
