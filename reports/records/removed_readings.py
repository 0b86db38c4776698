"""The removal of oven readings, as a correction of each study whose sets were in that oven."""

from collections.abc import Iterator

import numpy as np

from ageing.ovens.models import RemovedReadings
from ageing.studies.models import Stay, Study
from core.history import Change, FieldChange
from endurance.wording import celsius, number


def removed_readings(study: Study) -> Iterator[Change]:
    stays = Stay.objects.filter(specimen_set__study=study, cancelled=False).exclude(
        unloaded_at=None
    )
    removals = RemovedReadings.objects.filter(oven__in=stays.values("oven"))
    for removal in removals.select_related("oven", "removed_by"):
        times_s, values_c = np.array(removal.readings).reshape(-1, 2).T
        during = np.zeros(len(times_s), dtype=bool)
        for stay in stays.filter(oven=removal.oven):
            during |= (stay.span[0] <= times_s) & (times_s <= stay.span[1])
        if during.any():
            yield _as_change(removal, values_c[during].tolist())


def _as_change(removal: RemovedReadings, values_c: list[float]) -> Change:
    readings = FieldChange(
        name="readings",
        label="readings while a set was in it",
        old=len(values_c),
        new=0,
        old_text=f"{len(values_c)}, of {number(min(values_c))} to {celsius(max(values_c))}",
        new_text="removed",
    )
    return Change(
        at=removal.removed_at,
        by=removal.removed_by,
        action="changed",
        model=RemovedReadings,
        record_id=removal.pk,
        subject=f"The log of oven {removal.oven}",
        reason=removal.reason,
        fields=[readings],
    )
