from collections.abc import Sequence
from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import Max

from accounts.models import User
from ageing.studies.models import SpecimenSet, Study
from ageing.studies.revisions import lock_set, raise_revision
from ageing.studies.services.sets import create_set
from ageing.timed.models import lifetimes
from ageing.voltage.models import Schedule, VoltageEvent, steps_of
from core import audit, clock
from core.validators import data_errors_as_validation_errors
from endurance import Step, limits
from endurance.voltage.observations import check_rising
from endurance.voltage.plan import MAX_STEPS, steps_until


@transaction.atomic
def create_levels(
    *, actor: User, study: Study, voltages: Sequence[float], **values: Any
) -> list[SpecimenSet]:
    study.method.require_records(VoltageEvent)
    return [create_set(actor=actor, study=study, voltage=each, **values) for each in voltages]


@transaction.atomic
def set_steps(
    *, actor: User, specimen_set: SpecimenSet, steps: Sequence[Step], reason: str = ""
) -> None:
    """Replace a set's steps. That needs a reason if it alters what a recorded time means."""
    specimen_set = lock_set(specimen_set)
    specimen_set.study.method.require_records(Schedule)
    with data_errors_as_validation_errors():
        check_rising(tuple(steps))
        for step in steps:
            limits.LIFE_HOURS.check(step.hours)
    if len(steps) > MAX_STEPS + 1:
        raise ValidationError(f"There can be {MAX_STEPS} steps after the first.")
    if len(steps) < (specimen_set.voltage_events.aggregate(last=Max("step"))["last"] or 0):
        raise ValidationError("The log has a measurement in a step that this would remove.")
    longest_h = max((each.hours for each in lifetimes(specimen_set).values()), default=0)
    before = steps_of(specimen_set) or [Step(voltage=specimen_set.voltage or 0, hours=longest_h)]
    if longest_h and steps_until(before, longest_h) != steps_until(steps, longest_h):
        audit.require_reason(reason)
    schedule = getattr(specimen_set, "schedule", None) or Schedule(specimen_set=specimen_set)
    pairs = [[step.voltage, step.hours] for step in steps]
    if audit.change(schedule, {"steps": pairs}, actor=actor, reason=reason):
        audit.change(specimen_set, {"voltage": steps[0].voltage}, actor=actor, reason=reason)
        raise_revision(specimen_set.study_id)


@transaction.atomic
def log_event(*, actor: User, specimen_set: SpecimenSet, **values: Any) -> VoltageEvent:
    specimen_set = lock_set(specimen_set)
    specimen_set.study.method.require_records(VoltageEvent)
    event = VoltageEvent(specimen_set=specimen_set, **values)
    event.clean_fields()
    clock.check_past("at", event.at)
    if event.is_switching != (event.voltage is None):
        needed = "Record a measurement on its own." if event.is_switching else "Give the voltage."
        raise ValidationError({"voltage": needed})
    last_step = max(len(steps_of(specimen_set)), 1)
    # The step may be left out if there is only one.
    step = event.step or (1 if last_step == 1 else 0)
    needs_step = event.voltage is not None or event.step
    if needs_step and not 1 <= step <= last_step:
        raise ValidationError({"step": f"Give the step, from 1 to {last_step}."})
    if event.is_switching:
        _check_switching(event)
    audit.save(event, actor=actor)
    raise_revision(specimen_set.study_id)
    return event


@transaction.atomic
def strike_out_event(*, actor: User, event: VoltageEvent, reason: str) -> VoltageEvent:
    audit.require_reason(reason)
    event = lock_set(event.specimen_set).voltage_events.get(pk=event.pk)
    if event.is_switching and not event.struck_out and event != _last_switching(event.specimen_set):
        raise ValidationError("Only the latest switching on or off can be struck out.")
    if audit.change(event, {"struck_out": True}, actor=actor, reason=reason):
        raise_revision(event.specimen_set.study_id)
    return event


def _last_switching(specimen_set: SpecimenSet) -> VoltageEvent | None:
    return specimen_set.voltage_events.filter(voltage=None, struck_out=False).last()


def _check_switching(event: VoltageEvent) -> None:
    last = _last_switching(event.specimen_set)
    if event.what == (last.what if last else VoltageEvent.What.OFF):
        raise ValidationError({"what": f"By its log, the set is already {event.what}."})
    if last and event.at < last.at:
        raise ValidationError({"at": f"It was switched {last.what} later, {clock.text(last.at)}."})
