from collections.abc import Mapping
from typing import Any, NamedTuple

from django.core.exceptions import ValidationError
from django.db import transaction

from accounts.models import User
from ageing.studies.entries import set_cycles_recorded
from ageing.studies.models import SpecimenSet
from ageing.studies.oven_time import OvenTime
from ageing.studies.revisions import lock_set, raise_revision
from ageing.studies.services.timeline import sync_timeline
from ageing.timed.models import PASSED_BEFORE_FAILED, Lifetime, lifetimes
from core import audit, bulk


class TimeObservation(NamedTuple):
    hours: float
    failed: bool
    location: str = ""
    passed_h: float | None = None
    """The hours at the last test passed before a failure; by default, one cycle earlier."""


@transaction.atomic
def record_times(
    *,
    actor: User,
    specimen_set: SpecimenSet,
    times: Mapping[int, TimeObservation],
    reason: str = "",
) -> bool:
    """Record times, keyed by position, and return whether anything is new.

    Updating a survivor needs no reason; a correction does. For a set that is out of its oven, an
    update is the test that ends its cycle. One that is in its oven ages on.
    """
    specimen_set = lock_set(specimen_set)
    specimen_set.study.method.require_records(Lifetime)
    specimens = list(specimen_set.specimens.all())
    stored = lifetimes(specimen_set)
    corrected = updated = False
    for position, observation in sorted(times.items()):
        if not 1 <= position <= len(specimens):
            raise ValidationError(
                f"There is no position {position}; this set has 1 to {len(specimens)}."
            )
        if observation.location and not observation.failed:
            raise ValidationError(
                f"Specimen {position} has a failure location, but has not failed."
            )
        old = stored.get(position)
        values = observation._replace(passed_h=_passed_h(specimen_set, observation, old))._asdict()
        is_correction = old is not None and _is_correction(old, values)
        if is_correction:
            audit.require_reason(reason)
        lifetime = old or Lifetime(specimen=specimens[position - 1])
        if audit.change(lifetime, values, actor=actor, reason=reason if is_correction else ""):
            corrected |= is_correction
            updated |= not is_correction
    oven_time = OvenTime.of(specimen_set)
    # A test at which nothing has changed is a test all the same.
    ends_cycle = oven_time.awaits_test and (updated or not corrected)
    if not (updated or corrected or ends_cycle):
        return False
    if ends_cycle:
        specimen_set.stays.filter(pk=oven_time.current_stays[-1].pk).update(ends_cycle=True)
    set_cycles_recorded(specimen_set, specimen_set.next_cycle)
    sync_timeline(specimen_set, actor=actor)
    raise_revision(specimen_set.study_id)
    return True


@transaction.atomic
def import_times(
    *, actor: User, specimen_set: SpecimenSet, times: Mapping[int, TimeObservation]
) -> None:
    """Store a new set's times in bulk. The rows are those that `record_times` would store."""
    if not times:
        return
    specimen_set = lock_set(specimen_set)
    specimen_set.study.method.require_records(Lifetime)
    ids = dict(specimen_set.specimens.values_list("position", "pk"))
    rows = [
        (ids[position], x.hours, x.failed, x.location, _passed_h(specimen_set, x, None))
        for position, x in sorted(times.items())
    ]
    names = ("specimen", *TimeObservation._fields)
    bulk.check(Lifetime, names, rows)
    if any(passed_h is not None and passed_h >= hours for _, hours, _, _, passed_h in rows):
        raise ValidationError(PASSED_BEFORE_FAILED)
    bulk.insert(Lifetime, names, rows)
    created = Lifetime.objects.filter(specimen__specimen_set=specimen_set)
    bulk.write_history(created, actor=actor)
    bulk.announce(created, actor=actor)
    set_cycles_recorded(specimen_set, 1)
    raise_revision(specimen_set.study_id)


def _passed_h(
    specimen_set: SpecimenSet, observation: TimeObservation, old: Lifetime | None
) -> float | None:
    study = specimen_set.study
    if not (study.method.finds_failures_at_tests(study) and observation.failed):
        if observation.passed_h is not None:
            raise ValidationError("Only a failure that is found at a test has a last test passed.")
        return None
    if observation.passed_h is not None:
        return observation.passed_h
    if old and old.failed and old.hours == observation.hours:
        return old.passed_h
    known_h = old.hours if old and not old.failed and old.hours < observation.hours else 0
    return max(round(observation.hours - specimen_set.planned_h, 9), known_h)


def _is_correction(old: Lifetime, values: Mapping[str, Any]) -> bool:
    # A failure's location is often found later.
    changed = audit.changed_values(old, values).keys() - (set() if old.location else {"location"})
    return bool(changed) and (old.failed or values["hours"] < old.hours)
