"""Services for a whole oven at once, and for the laboratory's working hours."""

from collections.abc import Sequence
from datetime import datetime
from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.text import capfirst

from accounts.models import User
from ageing.bench.jobs import Stage, jobs_in
from ageing.bench.models import WorkingHours
from ageing.ovens.models import Oven
from ageing.studies.models import SpecimenSet, Stay, Study
from ageing.studies.revisions import raise_revision
from ageing.studies.services import taps
from core import audit, clock

Sets = Sequence[SpecimenSet] | None


@transaction.atomic
def load_oven(
    *, actor: User, oven: Oven, at: datetime | None = None, sets: Sets = None
) -> list[Stay]:
    """Put sets into their oven: by default, all that wait to go in."""
    if sets is None:
        sets = [job.set for job in jobs_in(oven) if job.stage is Stage.TO_LOAD]
    if stays := taps.load_sets(actor=actor, sets=_checked(oven, sets, at), at=at):
        return stays
    raise ValidationError(
        "They are in the oven already." if sets else f"No set waits to go into oven {oven}."
    )


@transaction.atomic
def unload_oven(
    *, actor: User, oven: Oven, at: datetime | None = None, sets: Sets = None
) -> list[Stay]:
    """Take sets out of their oven: by default, all that are due."""
    if sets is None:
        sets = [job.set for job in jobs_in(oven) if job.comes_out_at(at or clock.now())]
    if stays := taps.unload_sets(actor=actor, sets=_checked(oven, sets, at), at=at):
        return stays
    raise ValidationError(
        "They are out of the oven already." if sets else f"No set is due out of oven {oven}."
    )


@transaction.atomic
def empty_oven(
    *, actor: User, oven: Oven, to: Oven, at: datetime | None = None, sets: Sets = None
) -> list[SpecimenSet]:
    """Move sets to another oven: by default, all that run in this one."""
    if sets is None:
        sets = list(oven.sets.filter(stopped_at=None))
    if not sets:
        raise ValidationError(f"No set is running in oven {oven}.")
    return taps.move_sets(actor=actor, sets=_checked(oven, sets, at), to=to, at=at)


@transaction.atomic
def update_working_hours(*, actor: User, **values: Any) -> WorkingHours:
    working_hours = WorkingHours.get()
    if "closed_days" in values:
        values["closed_days"] = sorted({day.isoformat() for day in values["closed_days"]})
    if "weekdays" in values:
        values["weekdays"] = sorted(set(values["weekdays"]))
    for name, value in values.items():
        setattr(working_hours, name, value)
    audit.save(working_hours, actor=actor)
    # The dates of their forecasts follow the working hours.
    running = Study.objects.unfinished().filter(sets__isnull=False, sets__stopped_at=None)
    for study_id in running.values_list("pk", flat=True).distinct():
        raise_revision(study_id)
    return working_hours


def _checked(oven: Oven, sets: Sequence[SpecimenSet], at: datetime | None) -> list[SpecimenSet]:
    if at:
        clock.check_past("at", at)
    for each in sets:
        if each.oven_id != oven.pk or not each.running:
            problem = f"{capfirst(each.bench_name)} is not running in oven {oven}."
            raise ValidationError({"sets": problem})
    return list(dict.fromkeys(sets))
