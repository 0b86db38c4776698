"""From a wire study's rows to the calculation of IEC 60172."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import endurance
from accounts import history
from ageing.proof.models import Cycle, outcome
from ageing.studies.methods import Calculation, Method
from ageing.studies.models import Specimen, Study


def aged_sets(study: Study) -> list[endurance.AgedSet]:
    cycles = defaultdict(list)
    for cycle in Cycle.objects.filter(specimen_set__study=study, struck_out=False):
        cycles[cycle.specimen_set_id].append(
            endurance.Cycle(
                hours=cycle.hours,
                failed=tuple(cycle.failed),
                room_temperature_c=cycle.room_temperature_c,
                oven_temperature_c=cycle.oven_temperature_c,
            )
        )
    withdrawn: dict[int, dict[int, int]] = defaultdict(dict)
    for specimen in Specimen.objects.filter(specimen_set__study=study).exclude(
        withdrawal_reason=""
    ):
        withdrawn[specimen.specimen_set_id][specimen.position] = specimen.withdrawn_after_cycle or 0
    return [
        replace(
            endurance.AgedSet.from_cycles(
                temperature_c=row.temperature_c,
                specimens=row.size,
                cycles=cycles[row.pk],
                withdrawn_after=withdrawn[row.pk],
            ),
            id=row.pk,
            exclusion_reason=row.exclusion_reason,
            added_later=row.added_later,
        )
        for row in study.sets.all()
    ]


def cycle_changes(set_ids: Sequence[int]) -> list[history.Change]:
    return history.changes(Cycle, subject=_cycle_name, specimen_set__in=set_ids)


def _cycle_name(row: Any) -> str:
    was = f" ({outcome(row)})" if row.struck_out else ""
    return f"Cycle {row.number} at {row.specimen_set}{was}"


def _prepare(study: Study) -> Calculation:
    return partial(
        endurance.evaluate_wire,
        aged_sets(study),
        estimator=study.estimator,
        regression=study.regression,
        thermal_class=study.wire_batch.thermal_class,
    )


WIRE = Method(prepare=_prepare, changes=cycle_changes)
