"""A file's sets and their results, stored in bulk as the bench would store them one by one."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from datetime import date, datetime, time
from itertools import count
from typing import Any

from django.core.exceptions import ValidationError
from django.utils import timezone

from accounts.models import User
from ageing.measured.services import choose_times, import_measurements
from ageing.proof.services.importing import import_cycles
from ageing.studies.models import SpecimenSet, Study
from ageing.studies.services import sets
from ageing.studies.services.specimens import withdraw_imported
from ageing.timed.services import TimeObservation, import_times
from ageing.voltage.services import set_steps
from core import clock
from endurance import AgedSet, Cycle, DataFile, Level, Life, MeasuredSet, SteppedGroup
from endurance.changes.evaluate import CANDIDATE
from endurance.lives import total_h
from endurance.protocols import AnyEvaluation
from endurance.voltage.plan import steps_until

_FROM_FILE = "As in the imported file"


def store_exposures(
    actor: User, study: Study, data: DataFile, temperature_c: float | None
) -> Iterator[SpecimenSet]:
    """Store the sets under voltage, and yield each once it is stored."""
    for each in data.exposures:
        test_c = temperature_c if each.temperature_c is None else each.temperature_c
        if test_c is None:
            raise ValidationError({"temperature_c": "The file does not give the test temperature."})
        lives = each.lives if isinstance(each, Level) else _elapsed_lives(each)
        intervals = [life.between_h for life in lives if life.between_h]
        cycles_h = [failed_h - passed_h for passed_h, failed_h in intervals]
        specimen_set = sets.create_set(
            actor=actor,
            study=study,
            voltage=each.voltage,
            frequency_hz=each.frequency_hz,
            temperature_c=test_c,
            size=len(lives),
            cycle_h=max(cycles_h, default=24 if study.found_at_tests else None),
        )
        if isinstance(each, SteppedGroup):
            _store_steps(actor, specimen_set, each)
        _store_lives(actor, specimen_set, lives, each.withdrawal_reason)
        done = all(life.failed or life.withdrawn for life in lives)
        _exclude_or_stop(actor, specimen_set, each.exclusion_reason, done=done)
        yield specimen_set


def _elapsed_lives(group: SteppedGroup) -> tuple[Life, ...]:
    return tuple(
        Life(
            hours=total_h([s.hours for s in x.steps]),
            failed=x.failed,
            withdrawn=x.withdrawn,
            location=x.location,
        )
        for x in group.lives
    )


def _store_steps(actor: User, specimen_set: SpecimenSet, group: SteppedGroup) -> None:
    schedule = max((x.steps for x in group.lives), key=lambda steps: (len(steps), steps[-1].hours))
    for position, life in enumerate(group.lives, start=1):
        expected = steps_until(schedule, total_h([step.hours for step in life.steps]))
        same_voltages = [s.voltage for s in expected] == [s.voltage for s in life.steps]
        if not same_voltages or expected[:-1] != life.steps[:-1]:
            raise ValidationError(
                f"Specimen {position} of the group from {specimen_set} went up other steps than "
                "the rest. Tell the groups apart in a column named set."
            )
    if len(schedule) > 1:
        set_steps(actor=actor, specimen_set=specimen_set, steps=schedule)


def _exclude_or_stop(
    actor: User, specimen_set: SpecimenSet, exclusion_reason: str, *, done: bool
) -> None:
    if exclusion_reason:
        sets.exclude_set(actor=actor, specimen_set=specimen_set, reason=exclusion_reason[:500])
    elif done:
        sets.stop_set(actor=actor, specimen_set=specimen_set, reason="Finished before its import")


def store_sets(
    actor: User, study: Study, data: DataFile, evaluation: AnyEvaluation
) -> Iterator[SpecimenSet]:
    """Store the aged sets, and yield each once it is stored."""
    observed: list[Any] = [*data.sets, *data.measured]
    # The sets are put in the evaluation's order, so that each meets its own result.
    observed.sort(key=lambda each: (each.temperature_c, getattr(each, "label", "") == CANDIDATE))
    results = iter(evaluation.included_sets)
    finished = [
        bool(each.exclusion_reason) or next(results).time_to_failure_h is not None
        for each in observed
    ]
    # The first sets are all made before any result, or the others would count as added later.
    rounds = defaultdict(list)
    for n, (each, done) in enumerate(zip(observed, finished, strict=True)):
        # An excluded set must leave its role before another takes it.
        if "role" in study.method.set_fields and each.exclusion_reason:
            round_number = -1 - n
        else:
            round_number = 1 if getattr(each, "added_later", False) else 0
        rounds[round_number].append((each, done))
    points = 0
    for _, together in sorted(rounds.items()):
        later = study.method.has_line and points > 1
        rows = [_create_set(actor, study, x, done=done, added_later=later) for x, done in together]
        points += sum(done and not each.exclusion_reason for each, done in together)
        for specimen_set, (each, done) in zip(rows, together, strict=True):
            if data.measured:
                _store_readings(actor, specimen_set, each)
            elif each.proof_tested:
                _store_cycles(actor, specimen_set, each)
            else:
                _store_lives(actor, specimen_set, each.lives, each.withdrawal_reason)
            running = getattr(each, "running", False)
            _exclude_or_stop(actor, specimen_set, each.exclusion_reason, done=done and not running)
            yield specimen_set


def _create_set(
    actor: User, study: Study, observed: AgedSet | MeasuredSet, *, done: bool, added_later: bool
) -> SpecimenSet:
    if isinstance(observed, AgedSet):
        size = len(observed.lives)
        last_h = observed.cycles[-1].hours if observed.cycles else None
    else:
        # An unfinished destructive set needs specimens left to go on with.
        spare = 0 if done else study.method.usual_size(study)
        size = observed.specimens or len(observed.readings) + spare
        last_h = None
    cycle_h = observed.next_cycle_h or last_h
    return sets.create_set(
        actor=actor,
        study=study,
        temperature_c=observed.temperature_c,
        size=size,
        cycle_h=cycle_h,
        added_later=added_later,
        role=getattr(observed, "label", "") if "role" in study.method.set_fields else "",
    )


def _store_cycles(actor: User, specimen_set: SpecimenSet, aged_set: AgedSet) -> None:
    failed_in = {
        position: number
        for number, cycle in enumerate(aged_set.cycles, 1)
        for position in cycle.failed
    }
    withdrawn_after = {
        position: failed_in.get(position, life.cycles or 0)
        for position, life in enumerate(aged_set.lives, 1)
        if life.withdrawn
    }
    test_times = _test_times(aged_set.cycles)
    cycles = [
        vars(cycle) | tested for cycle, tested in zip(aged_set.cycles, test_times, strict=True)
    ]
    stored = 0
    for last in sorted({*withdrawn_after.values(), len(cycles)}):
        if part := cycles[stored:last]:
            import_cycles(actor=actor, specimen_set=specimen_set, cycles=part)
        positions = [position for position, after in withdrawn_after.items() if after == last]
        _withdraw(actor, specimen_set, positions, aged_set.withdrawal_reason)
        stored = last


def _test_times(cycles: Sequence[Cycle]) -> list[dict[str, Any]]:
    """Return the fields for each cycle's test date. A set with an impossible one keeps none."""
    try:
        found = [_test_time(each.tested_at) for each in cycles]
    except (ValidationError, OverflowError):
        found = []
    dated = [each["tested_at"] for each in found if each["tested_at"]]
    return found if found and dated == sorted(dated) else [_test_time(None) for _ in cycles]


def _test_time(tested: datetime | date | None) -> dict[str, Any]:
    if tested is None:
        return {"tested_at": None, "test_time_unknown": False}
    if isinstance(tested, datetime):
        moment = timezone.make_aware(tested) if timezone.is_naive(tested) else tested
        clock.check_past("tested_at", moment)
        return {"tested_at": moment, "test_time_unknown": False}
    clock.check_past("tested_at", clock.start_of(tested))
    noon = timezone.make_aware(datetime.combine(tested, time(12)))
    return {"tested_at": noon, "test_time_unknown": True}


def _store_lives(
    actor: User, specimen_set: SpecimenSet, lives: Sequence[Life], withdrawal_reason: str
) -> None:
    times = {}
    for position, life in enumerate((each.as_recorded for each in lives), start=1):
        passed_h, hours = (
            life.between_h if life.between_h and specimen_set.voltage else (None, life.hours)
        )
        if hours:
            location = life.location[:120] if life.failed else ""
            times[position] = TimeObservation(hours, life.failed, location, passed_h)
    import_times(actor=actor, specimen_set=specimen_set, times=times)
    _withdraw(
        actor,
        specimen_set,
        [position for position, life in enumerate(lives, start=1) if life.withdrawn],
        withdrawal_reason,
    )


def _store_readings(actor: User, specimen_set: SpecimenSet, measured: MeasuredSet) -> None:
    values_at: dict[float, dict[int, float]] = defaultdict(dict)
    unused = count(1)
    for each in sorted(measured.readings, key=lambda each: each.time_h):
        values_at[each.time_h][each.position or next(unused)] = each.value
    numbers = {time_h: number for number, time_h in enumerate([0, *measured.times_h])}
    measurements = {numbers[time_h]: (time_h, values) for time_h, values in values_at.items()}
    import_measurements(actor=actor, specimen_set=specimen_set, measurements=measurements)
    if chosen := [numbers[time_h] for time_h in measured.chosen_times_h]:
        choose_times(actor=actor, specimen_set=specimen_set, numbers=chosen, reason=_FROM_FILE)
    _withdraw(actor, specimen_set, measured.withdrawn, measured.withdrawal_reason)


def _withdraw(
    actor: User, specimen_set: SpecimenSet, positions: Iterable[int], reason: str
) -> None:
    if positions := list(positions):
        reason = reason[:500].strip() or _FROM_FILE
        withdraw_imported(
            actor=actor, specimen_set=specimen_set, positions=positions, reason=reason
        )
