from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import datetime
from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction

from accounts.models import User
from ageing.measured.models import Baseline, Measurement, Reading
from ageing.measured.results import MeasurementResults
from ageing.studies import entries
from ageing.studies.models import Specimen, SpecimenSet, Study
from ageing.studies.oven_time import OvenTime
from ageing.studies.placement import clocked_hours
from ageing.studies.revisions import lock_set, raise_revision
from ageing.studies.services.entries import follow_correction, save_in_timeline
from ageing.studies.services.timeline import sync_timeline
from core import audit, bulk
from endurance import DataError, limits


@transaction.atomic
def record_measurement(
    *,
    actor: User,
    specimen_set: SpecimenSet,
    number: int,
    readings: Mapping[int, float],
    time_h: float | None = None,
    tested_at: datetime | None = None,
    note: str = "",
    entered_at_bench: bool = False,
) -> tuple[Measurement, bool]:
    """Record `readings`, keyed by position. Return the measurement, and whether it is new.

    Without `time_h`, it adds the hours of the set's times in the oven to the last total.
    """
    specimen_set = lock_set(specimen_set)
    specimen_set.study.method.require_records(Measurement)
    results = MeasurementResults.of(specimen_set)
    previous = results.measurements.get(number - 1)
    so_far_h = previous.time_h if previous else 0
    oven_time = OvenTime.of(specimen_set)
    measurement = Measurement(
        specimen_set=specimen_set,
        number=number,
        tested_at=tested_at,
        note=note,
        entered_at_bench=entered_at_bench,
        oven_id=specimen_set.oven_id,
        recorded_by=actor,
    )
    if time_h is None:
        time_h = 0
        if number:
            time_h = round(so_far_h + clocked_hours(measurement, oven_time, field="time_h"), 9)
    measurement.time_h = time_h
    measurement.clean_fields(exclude=["specimen_set", "oven", "recorded_by"])
    if recorded := results.measurements.get(number):
        entered = {"time_h": time_h, "tested_at": tested_at, "note": note, "values": readings}
        if audit.changed_values(recorded, entered):
            raise entries.AlreadyRecordedError(recorded)
        return recorded, False
    entries.check_next_number(measurement)
    entries.check_test_time(measurement, results.measurements.values())
    reason = entries.closed_reason(specimen_set, specimens_left=bool(results.left))
    # Unaged values can be filled in at any time, as they are often found later.
    if number and reason:
        raise ValidationError(reason)
    _check_measurement(results, number, time_h, readings)
    if number:
        save_in_timeline(measurement, oven_time, time_h - so_far_h, actor=actor)
    else:
        audit.save(measurement, actor=actor)
    _store_readings(results.specimens, {measurement.pk: readings}, actor)
    raise_revision(specimen_set.study_id)
    return measurement, True


@transaction.atomic
def import_measurements(
    *,
    actor: User,
    specimen_set: SpecimenSet,
    measurements: Mapping[int, tuple[float, Mapping[int, float]]],
) -> None:
    """Store a new set's ageing times and readings, keyed by number, in bulk.

    The rows are those that `record_measurement` would store in turn.
    """
    specimen_set = lock_set(specimen_set)
    specimen_set.study.method.require_records(Measurement)
    results = MeasurementResults.of(specimen_set)
    rows = [(number, time_h) for number, (time_h, _) in sorted(measurements.items())]
    bulk.check(Measurement, ("number", "time_h"), rows)
    before: dict[int, Measurement] = {}
    for number, time_h in rows:
        if problem := replace(results, measurements=before).time_problem(time_h, number):
            raise ValidationError({"time_h": problem})
        _check_readings(results, number, measurements[number][1])
        before = {number: Measurement(number=number, time_h=time_h)}
    positions = [position for _, values in measurements.values() for position in values]
    if results.destructive and len(set(positions)) < len(positions):
        raise ValidationError("A specimen is measured twice, though the test destroys it.")
    shared = {"specimen_set": specimen_set, "recorded_by": actor}
    bulk.insert(Measurement, ("number", "time_h"), rows, shared)
    created = specimen_set.measurements.all()
    bulk.write_history(created, actor=actor)
    bulk.announce(created, actor=actor)
    readings = {pk: measurements[number][1] for pk, number in created.values_list("pk", "number")}
    _store_readings(results.specimens, readings, actor)
    entries.set_cycles_recorded(specimen_set, max(measurements, default=0))
    raise_revision(specimen_set.study_id)


def _store_readings(
    specimens: Sequence[Specimen], readings: Mapping[int, Mapping[int, float]], actor: User
) -> None:
    """Store the values of new measurements, which are keyed by id and then by position."""
    rows = (
        (measurement_id, specimens[position - 1].pk, value)
        for measurement_id, values in readings.items()
        for position, value in sorted(values.items())
    )
    bulk.insert(Reading, ("measurement", "specimen", "value"), rows)
    bulk.write_history(Reading.objects.filter(measurement__in=list(readings)), actor=actor)


@transaction.atomic
def correct_measurement(
    *,
    actor: User,
    measurement: Measurement,
    reason: str,
    readings: Mapping[int, float] | None = None,
    from_times: bool = False,
    **values: Any,
) -> Measurement:
    """Correct a measurement. `readings`, if given, replace all of its values.

    Inferred oven times follow a new total, unless that is itself `from_times`.
    """
    audit.require_reason(reason)
    results, measurement = _lock(measurement)
    readings = measurement.values if readings is None else readings
    time_h = values.get("time_h", measurement.time_h)
    _check_measurement(results, measurement.number, time_h, readings)
    changed_names = entries.correct(measurement, values, actor=actor, reason=reason)
    if changed_names & {"time_h", "tested_at"} and not from_times:
        follow_correction(measurement, changed_names, actor=actor)
    changed = bool(changed_names)
    stored = {each.specimen.position: each for each in measurement.readings.all()}
    for position in sorted(stored.keys() | readings.keys()):
        specimen = results.specimens[position - 1]
        reading = stored.get(position) or Reading(measurement=measurement, specimen=specimen)
        value = {"value": readings.get(position)}
        changed |= audit.change(reading, value, actor=actor, reason=reason)
    if changed and not changed_names:
        audit.announce(measurement, "changed", actor=actor, changed=["readings"])
    if changed:
        raise_revision(measurement.specimen_set.study_id)
    return measurement


@transaction.atomic
def strike_out_measurement(*, actor: User, measurement: Measurement, reason: str) -> Measurement:
    _, measurement = _lock(measurement)
    entries.strike_out(measurement, actor=actor, reason=reason)
    entries.set_cycles_recorded(measurement.specimen_set, max(measurement.number - 1, 0))
    sync_timeline(measurement.specimen_set, actor=actor)
    raise_revision(measurement.specimen_set.study_id)
    return measurement


@transaction.atomic
def choose_times(
    *, actor: User, specimen_set: SpecimenSet, numbers: Sequence[int], reason: str
) -> SpecimenSet:
    """Fit the log-linear curve to these measurements, or with none to the usual three."""
    audit.require_reason(reason)
    specimen_set = lock_set(specimen_set)
    method = specimen_set.study.method
    method.require(method.destroys_specimens)
    measurements = MeasurementResults.of(specimen_set).measurements
    if unknown := sorted(set(numbers) - measurements.keys()):
        raise ValidationError({"numbers": f"The set has no measurement {unknown[0]}."})
    if len(set(numbers)) == 1:
        raise ValidationError({"numbers": "A line needs two ageing times, and three are usual."})
    for number, measurement in measurements.items():
        audit.change(measurement, {"chosen": number in numbers}, actor=actor, reason=reason)
    raise_revision(specimen_set.study_id)
    return specimen_set


@transaction.atomic
def record_unaged(*, actor: User, study: Study, values: Sequence[float], reason: str = "") -> None:
    """Replace the study's unaged values, which needs a reason if some are recorded."""
    study = audit.lock(Study, study.pk)
    study.method.require_records(Baseline)
    if len(values) > limits.SPECIMENS.high:
        raise ValidationError({"values": f"At most {limits.SPECIMENS.high} values are taken."})
    _check_values("values", values)
    baseline = Baseline.objects.filter(study=study).first() or Baseline(study=study)
    if baseline.values and baseline.values != list(values):
        audit.require_reason(reason)
    if audit.change(baseline, {"values": list(values)}, actor=actor, reason=reason):
        raise_revision(study.pk)


def _lock(measurement: Measurement) -> tuple[MeasurementResults, Measurement]:
    results = MeasurementResults.of(lock_set(measurement.specimen_set))
    if (current := results.measurements.get(measurement.number)) != measurement or current is None:
        raise ValidationError("This measurement has been struck out.")
    return results, current


def _check_measurement(
    results: MeasurementResults, number: int, time_h: float, readings: Mapping[int, float]
) -> None:
    if problem := results.time_problem(time_h, number):
        raise ValidationError({"time_h": problem})
    _check_readings(results, number, readings)


def _check_readings(
    results: MeasurementResults, number: int, readings: Mapping[int, float]
) -> None:
    if problems := list(results.position_problems(sorted(readings), number)):
        raise ValidationError({"readings": problems[:10]})
    _check_values("readings", list(readings.values()))


def _check_values(field: str, values: Sequence[float]) -> None:
    try:
        for value in values:
            limits.READING.check(value)
    except DataError as error:
        raise ValidationError({field: str(error)}) from None
