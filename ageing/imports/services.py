"""Storing a file's study, all or nothing, through the services that the bench uses."""

import hashlib
from collections import defaultdict
from collections.abc import Iterable
from datetime import timedelta
from itertools import count
from typing import Any

from django.core.exceptions import ValidationError
from django.core.files.uploadedfile import UploadedFile
from django.db import transaction

from accounts import audit, clock
from accounts.models import User
from ageing.imports.models import Upload
from ageing.imports.preview import Preview, preview
from ageing.measured.services import choose_times, record_measurement, record_unaged
from ageing.proof.services.cycles import record_cycle
from ageing.studies.methods import method_for, method_of
from ageing.studies.models import SpecimenSet, Study
from ageing.studies.services import sets
from ageing.studies.services.specimens import withdraw_specimen
from ageing.studies.services.studies import create_study
from ageing.timed.services import record_times
from endurance import AgedSet, DataFile, Evaluation, FileKind, Kind, MeasuredSet, limits
from endurance.files.sheets import MAX_BYTES

HELD_FOR = timedelta(days=1)
MAX_SETS, MAX_RESULTS = 50, 50_000
_FROM_FILE = "As in the imported file"


class AlreadyImportedError(ValidationError):
    pass


def hold_upload(*, actor: User, file: "UploadedFile[bytes]") -> Upload:
    if (file.size or 0) > MAX_BYTES:
        raise ValidationError({"file": f"The file is larger than {MAX_BYTES // 1_000_000} MB."})
    Upload.objects.filter(study=None, uploaded_at__lt=clock.now() - HELD_FOR).delete()
    content = file.read()
    return Upload.objects.create(
        name=(file.name or "upload")[-200:],
        content=content,
        sha256=hashlib.sha256(content).hexdigest(),
        uploaded_by=actor,
    )


@transaction.atomic
def import_study(
    *, actor: User, upload: Upload, choices: dict[str, Any], again: bool = False, **values: Any
) -> Study:
    """`values` describe the study: its title, and its batch or material."""
    upload = audit.lock(Upload, upload.pk)
    if upload.study:
        return upload.study
    if (earlier := upload.earlier_study()) and not again:
        raise AlreadyImportedError(
            {"again": f"This very file made study {earlier.pk}, “{earlier}”."}
        )
    found = preview(bytes(upload.content), choices | {"material": bool(values.get("material"))})
    if found.error:
        raise ValidationError(list(found.error.problems))
    if not (found.data and isinstance(found.evaluation, Evaluation)):
        raise ValidationError("A voltage test can be evaluated, but not yet kept as a study.")
    _check_size(found.data)
    study = create_study(
        actor=actor,
        reason=f"Imported from {upload}",
        **_study_values(found, found.evaluation, values),
    )
    if found.data.measured:
        initial = [] if found.options.initial_value is None else [found.options.initial_value]
        record_unaged(actor=actor, study=study, values=found.data.unaged or initial)
    _store_sets(actor, study, found.data, found.evaluation)
    upload.study, upload.reading = study, {name: value for name, value in choices.items() if value}
    upload.save()
    return study


def _check_size(data: DataFile) -> None:
    results = sum(len(s.lives) * max(len(s.cycles), 1) for s in data.sets) + sum(
        len(s.readings) for s in data.measured
    )
    if len(data.sets or data.measured) > MAX_SETS or results > MAX_RESULTS:
        raise ValidationError(f"A study takes at most {MAX_SETS} sets and {MAX_RESULTS} results.")


def _study_values(found: Preview, evaluation: Evaluation, given: dict[str, Any]) -> dict[str, Any]:
    kind = Kind.TIMES if found.data and found.data.kind is FileKind.LIFE_TABLE else evaluation.kind
    coolest_c = min(each.temperature_c for each in (*evaluation.sets, *evaluation.excluded_sets))
    span, options = limits.TEMPERATURE_INDEX, found.options
    calculation = {
        name: str(getattr(options, name))
        for name in ("estimator", "regression", "curve", "end_point")
        if getattr(options, name)
    }
    return {
        "kind": kind.value,
        "expected_ti": min(max(round(evaluation.ti or coolest_c - 15), span.low), span.high),
        "index_h": evaluation.index_h,
        **{name: value for name, value in calculation.items() if name in method_for(kind).fields},
        **{name: value for name, value in given.items() if value not in (None, "")},
    }


def _store_sets(actor: User, study: Study, data: DataFile, evaluation: Evaluation) -> None:
    observed: list[Any] = [*data.sets, *data.measured]
    observed.sort(key=lambda each: each.temperature_c)
    results = iter(evaluation.sets)
    finished = [
        bool(each.exclusion_reason) or next(results).time_to_failure_h is not None
        for each in observed
    ]
    # The first sets are all made before any result, or the others would count as added later.
    for later in (False, True):
        made = [
            (each, _create_set(actor, study, each, done=done), done)
            for each, done in zip(observed, finished, strict=True)
            if getattr(each, "added_later", False) == later
        ]
        for each, row, done in made:
            store: Any = (
                _store_readings
                if data.measured
                else _store_cycles
                if each.proof_tested
                else _store_times
            )
            store(actor, row, each)
            if each.exclusion_reason:
                sets.exclude_set(actor=actor, specimen_set=row, reason=each.exclusion_reason[:500])
            elif done and not getattr(each, "running", False):
                sets.stop_set(actor=actor, specimen_set=row, reason="Finished before its import")


def _create_set(
    actor: User, study: Study, observed: AgedSet | MeasuredSet, *, done: bool
) -> SpecimenSet:
    if isinstance(observed, AgedSet):
        size, last_h = len(observed.lives), observed.cycles[-1].hours if observed.cycles else None
    else:
        # An unfinished destructive set needs specimens left to go on with.
        spare = 0 if done else method_of(study).usual_size(study)
        size, last_h = observed.specimens or len(observed.readings) + spare, None
    cycle_h = observed.next_cycle_h or last_h
    return sets.create_set(
        actor=actor, study=study, temperature_c=observed.temperature_c, size=size, cycle_h=cycle_h
    )


def _store_cycles(actor: User, row: SpecimenSet, aged: AgedSet) -> None:
    failed_in = {at: number for number, cycle in enumerate(aged.cycles, 1) for at in cycle.failed}
    leaving = {
        at: failed_in.get(at, life.cycles)
        for at, life in enumerate(aged.lives, 1)
        if life.withdrawn
    }
    for number, cycle in enumerate([None, *aged.cycles]):
        if cycle and _has_survivors(row, number, failed_in, leaving):
            record_cycle(actor=actor, specimen_set=row, number=number, **vars(cycle))
        _withdraw(actor, row, [at for at, after in leaving.items() if after == number])


def _has_survivors(
    row: SpecimenSet, number: int, failed_in: dict[int, int], leaving: dict[int, Any]
) -> bool:
    """A log may run on with empty rows after its last failure."""
    return sum(after < number for after in (failed_in | leaving).values()) < row.size


def _store_times(actor: User, row: SpecimenSet, aged: AgedSet) -> None:
    lives = dict(enumerate(aged.lives, start=1))
    record_times(
        actor=actor,
        specimen_set=row,
        times={at: (x.hours, x.failed) for at, x in lives.items() if x.hours},
    )
    _withdraw(actor, row, [at for at, life in lives.items() if life.withdrawn])


def _store_readings(actor: User, row: SpecimenSet, measured: MeasuredSet) -> None:
    values_at: dict[float, dict[int, float]] = defaultdict(dict)
    unused = count(1)
    for each in sorted(measured.readings, key=lambda each: each.time_h):
        values_at[each.time_h][each.position or next(unused)] = each.value
    numbers = {time_h: number for number, time_h in enumerate([0, *measured.times_h])}
    for time_h, readings in values_at.items():
        record_measurement(
            actor=actor, specimen_set=row, number=numbers[time_h], time_h=time_h, readings=readings
        )
    if chosen := [numbers[time_h] for time_h in measured.chosen_times_h]:
        choose_times(actor=actor, specimen_set=row, numbers=chosen, reason=_FROM_FILE)
    _withdraw(actor, row, measured.withdrawn)


def _withdraw(actor: User, row: SpecimenSet, positions: Iterable[int]) -> None:
    for specimen in row.specimens.filter(position__in=list(positions)):
        withdraw_specimen(actor=actor, specimen=specimen, reason=_FROM_FILE)
