"""Filling a laboratory with ten finished studies, their copies, and running studies."""

from collections.abc import Sequence
from datetime import timedelta
from itertools import product

from django.apps import apps
from django.db import connection, transaction
from django.test import Client
from django.utils import timezone

from accounts.models import User
from accounts.services import create_user
from ageing.bench.jobs import running_sets
from ageing.ovens.models import Oven
from ageing.ovens.services.equipment import create_calibration, create_oven, create_tester
from ageing.proof.services.cycles import record_cycle
from ageing.studies.models import Specimen, Study
from ageing.studies.revisions import raise_revision
from ageing.studies.services.sets import create_set, stop_set
from ageing.studies.services.specimens import report_damage
from ageing.studies.services.stays import load, unload
from ageing.studies.services.studies import create_study
from benchmarks.speed.programme import CYCLE_H, SPECIMENS, simulate
from core import clock
from labapp.backups import schema
from reports.issuing.services import submit, update_laboratory
from specimens.services import create_batch, create_holder
from tests.wire import BATCH

FINISHED = RUNNING = 10
USUAL_SETS, CROWDED_SETS = 40, 200
LONG_STUDY = "Long study"
_NOT_COPIED = {"holder", "historicalholder"}


def begin() -> None:
    actor = create_user(actor=None, username="engineer", role="engineer")
    for temperature_c in CYCLE_H:
        create_oven(actor=actor, code=f"OV-{temperature_c}")
    for seed in range(FINISHED):
        _simulate_study(seed, days_ago=1200)


def grow(studies: int) -> None:
    _copy(times=(studies - RUNNING) // FINISHED - 1)
    # A copy's evaluation names the sets of its original. The register's first rows get their own.
    for study_id in Study.objects.values_list("pk", flat=True)[:20]:
        raise_revision(study_id)
    for n in range(RUNNING):
        _simulate_study(FINISHED + n, days_ago=10 + 20 * n)
    _add_running_sets(up_to=USUAL_SETS, ovens=["OV"])
    _leave_work_waiting()


def _leave_work_waiting() -> None:
    """Add a report, a specimen and a calibration to what needs attention."""
    actor = User.objects.get(username="engineer")
    update_laboratory(actor=actor, name="Simulated", address="None")
    finished = Study.objects.filter(evaluation__status="valid").earliest("pk")
    submit(actor=actor, subject=finished, customer="Simulated")
    specimen = Specimen.objects.filter(specimen_set__cycles_recorded=0).latest("pk")
    report_damage(actor=actor, specimen=specimen, description="Dropped")
    due_on = clock.today() + timedelta(days=9)
    tester = create_tester(actor=actor, code="PT-1")
    create_calibration(
        actor=actor, tester=tester, calibrated_on=due_on - timedelta(days=365), due_on=due_on
    )


def crowd() -> None:
    """Bring the running sets to 200, in 20 ovens, and add a finished study with a long history."""
    actor = User.objects.get(username="engineer")
    with clock.moved_to(timezone.now() - timedelta(days=400)):
        _simulate_long_study(actor)
    # The measures that write leave these behind.
    for each in running_sets().filter(oven=None):
        stop_set(actor=actor, specimen_set=each, reason="Measured")
    ovens = [f"OV{n}" for n in range(2, 6)]
    for prefix, temperature_c in product(ovens, CYCLE_H):
        create_oven(actor=actor, code=f"{prefix}-{temperature_c}")
    _add_running_sets(up_to=CROWDED_SETS, ovens=ovens)


def _add_running_sets(*, up_to: int, ovens: Sequence[str]) -> None:
    """Add studies of all ages until just so many sets run. A study's hottest sets end early."""
    actor = User.objects.get(username="engineer")
    while running_sets().count() < up_to:
        n = Study.objects.count()
        # In one transaction, a study is evaluated only once.
        with transaction.atomic():
            _simulate_study(n, days_ago=10 + 37 * n % 200, ovens=ovens[n % len(ovens)])
    for each in running_sets().order_by("id")[up_to:]:
        stop_set(actor=actor, specimen_set=each, reason="One too many")


@transaction.atomic
def _simulate_long_study(actor: User) -> None:
    """Record ten times the usual number of cycles, each with its loading and unloading."""
    start = clock.now()
    batch = create_batch(actor=actor, code="B-long", thermal_class=180, reason="", **BATCH)
    study = create_study(actor=actor, title=LONG_STUDY, wire_batch=batch, expected_ti=190)
    for temperature_c in CYCLE_H:
        values = {"temperature_c": temperature_c, "size": SPECIMENS, "cycle_h": 23}
        specimen_set = create_set(actor=actor, study=study, reason="", added_later=False, **values)
        for number in range(1, 101):
            with clock.moved_to(loaded_at := start + timedelta(days=number)):
                load(actor=actor, specimen_set=specimen_set)
            with clock.moved_to(loaded_at + timedelta(hours=23)):
                unload(actor=actor, specimen_set=specimen_set)
                failed = [] if number % 5 else [number // 5]
                record_cycle(actor=actor, specimen_set=specimen_set, number=number, failed=failed)
        with clock.moved_to(start + timedelta(days=101)):
            stop_set(actor=actor, specimen_set=specimen_set)


def session_cookie() -> str:
    browser = Client()
    browser.force_login(
        User.objects.get(username="engineer"), "django.contrib.auth.backends.ModelBackend"
    )
    return f"sessionid={browser.cookies['sessionid'].value}"


def _simulate_study(seed: int, *, days_ago: int, ovens: str = "OV") -> None:
    actor = User.objects.get(username="engineer")
    now = timezone.now()
    start = now - timedelta(days=days_ago)
    with clock.moved_to(start):
        batch = create_batch(actor=actor, code=f"B-{seed}", thermal_class=180, reason="", **BATCH)
        study = create_study(actor=actor, title=f"Study {seed}", wire_batch=batch, expected_ti=190)
        sets = {
            float(c): create_set(
                actor=actor,
                study=study,
                temperature_c=c,
                size=SPECIMENS,
                cycle_h=cycle_h,
                oven=Oven.objects.get(code=f"{ovens}-{c}"),
                holder=create_holder(actor=actor, code=f"H-{seed}-{c}", capacity=SPECIMENS),
            )
            for c, cycle_h in CYCLE_H.items()
        }
    for test in simulate(seed, start):
        specimen_set = sets[test.temperature_c]
        loaded_at = test.at - timedelta(hours=specimen_set.planned_h + 1)
        if loaded_at < now:
            load(actor=actor, specimen_set=specimen_set, at=loaded_at)
        if test.at < now:
            with clock.moved_to(test.at):
                entry = {"hours": specimen_set.planned_h}
                record_cycle(
                    actor=actor,
                    specimen_set=specimen_set,
                    number=test.number,
                    failed=test.failed,
                    **entry,
                )
                if test.last:
                    stop_set(actor=actor, specimen_set=specimen_set, reason="Median reached")


@transaction.atomic
def _copy(*, times: int) -> None:
    """Copy every row of the studies so far, with their history and past evaluations."""
    tables = [
        each
        for label in ("specimens", "studies", "proof", "attention")
        for each in apps.get_app_config(label).get_models()
        if each._meta.model_name not in _NOT_COPIED and each._base_manager.exists()
    ]
    step = max(map(schema.last_id, tables))
    for table in tables:
        columns = {}
        for field in table._meta.concrete_fields:
            columns[field.column] = f'"{field.column}"'
            if field.primary_key or field.column == "id" or field.related_model in tables:
                columns[field.column] += f" + {step} * n"
            elif field.column == "code" and table._meta.app_label == "specimens":
                columns[field.column] += " || '/' || n"
        name = table._meta.db_table
        names = ", ".join(f'"{each}"' for each in columns)
        with connection.cursor() as cursor:
            cursor.execute(
                f"INSERT INTO {name} ({names}) SELECT {', '.join(columns.values())} "  # noqa: S608
                f"FROM generate_series(1, {times}) n, {name} ORDER BY n"
            )
        if table._meta.auto_field:
            schema.set_last_id(table, step * (times + 1))
