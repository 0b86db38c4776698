"""What makes the demo's day busy: a young study at every stage, calibrations, and an oven's log."""

import math
from datetime import UTC, datetime, timedelta

from django.utils import timezone

from accounts.models import User
from ageing.ovens.importing import BATCH
from ageing.ovens.models import Oven, ProofTester
from ageing.ovens.services.equipment import create_calibration, record_interruption
from ageing.ovens.services.logs import add_readings
from ageing.planning.proposals import propose
from ageing.planning.services import allocate, record_screening, start_study
from ageing.proof.services.cycles import record_cycle
from ageing.studies.models import SpecimenSet
from ageing.studies.services.specimens import report_damage
from ageing.studies.services.stays import load, unload
from core import clock
from endurance import plan_wire
from specimens.services import create_batch

HOUR = timedelta(hours=1)
READING_INTERVAL_S = 600


def calibrate(engineer: User, ovens: list[Oven], tester: ProofTester) -> None:
    """Record yearly calibrations, so that the last oven is next due within the month."""
    equipment: list[dict[str, Oven | ProofTester]] = [{"tester": tester}]
    equipment += [{"oven": oven} for oven in ovens]
    for item in equipment:
        for years_ago in (3, 2, 1, 0):
            days_ago = 360 * years_ago + (350 if item is equipment[-1] else 100)
            with clock.moved_to(timezone.now() - timedelta(days=days_ago)):
                day = clock.today()
                create_calibration(
                    actor=engineer, calibrated_on=day, due_on=day + timedelta(days=365), **item
                )


def simulate_day(*, engineer: User, technician: User, tester: ProofTester) -> None:
    now = timezone.localtime(clock.this_minute())
    with clock.moved_to(now - timedelta(days=35)):
        batch = create_batch(
            actor=engineer,
            code="SIM-104",
            enamel="Polyester",
            grade="1",
            conductor="aluminium",
            nominal_diameter_mm=0.8,
            diameter_increase_mm=0.04,
            thermal_class=155,
        )
        sets = [
            {
                "temperature_c": s.temperature_c,
                "cycle_h": s.cycle_h,
                "size": s.specimens,
                "oven_id": s.oven,
                "holder_id": s.holder,
            }
            for s in propose(plan_wire(158)).sets
        ]
        title = "Polyester on aluminium, just begun (simulated)"
        study = start_study(
            actor=engineer, title=title, wire_batch=batch, expected_ti=158, sets=sets
        )
        record_screening(
            actor=technician, study=study, first_pair=1, pairs=105, rejected=[17, 64], tester=tester
        )
        allocate(actor=technician, study=study)
    saturday = (now + timedelta(days=(4 - now.weekday()) % 7 + 1)).replace(hour=10, minute=0)
    later_today = min(now + 2 * HOUR, now.replace(hour=23, minute=59, second=59))
    ends = [saturday, now - 3 * HOUR, later_today, now - HOUR]
    for cycles_done, (specimen_set, ends_at) in enumerate(zip(study.sets.all(), ends, strict=True)):
        _run_up_to(specimen_set, cycles_done, ends_at.astimezone(UTC), technician, tester)
    unload(actor=technician, specimen_set=specimen_set, at=ends[-1])
    dropped = specimen_set.specimens.get(position=9)
    report_damage(actor=technician, specimen=dropped, description="It slipped from the tongs")
    service = {"started_at": saturday + 72 * HOUR, "ended_at": saturday + 76 * HOUR}
    record_interruption(actor=technician, oven=specimen_set.oven, cause="Yearly service", **service)


def _run_up_to(
    specimen_set: SpecimenSet,
    cycles_done: int,
    ends_at: datetime,
    technician: User,
    tester: ProofTester,
) -> None:
    length = specimen_set.planned_h * HOUR
    for number in range(1, cycles_done + 2):
        in_at = ends_at - length - (cycles_done + 1 - number) * (length + 2 * HOUR)
        load(actor=technician, specimen_set=specimen_set, at=in_at)
        if number <= cycles_done:
            with clock.moved_to(in_at + length + HOUR):
                unload(actor=technician, specimen_set=specimen_set, at=in_at + length)
                record_cycle(
                    actor=technician,
                    specimen_set=specimen_set,
                    number=number,
                    failed=[],
                    tester=tester,
                )


def log_oven(oven: Oven) -> None:
    """Log readings for the oven's running set: steady, but for a stuck relay five weeks ago."""
    specimen_set = oven.sets.get(stopped_at=None)
    now_s = int(timezone.now().timestamp())
    times_s = range(int(specimen_set.created_at.timestamp()), now_s, READING_INTERVAL_S)
    stuck_s = now_s - 35 * 86_400

    def temperature_c(at_s: int) -> float:
        ripple_k = 0.5 * math.sin(at_s / 13_750)
        excursion_k = 14 * math.exp(-(((at_s - stuck_s) / 30_000) ** 4))
        return round(specimen_set.temperature_c + ripple_k + excursion_k, 1)

    for first in range(0, len(times_s), BATCH):
        readings = [(at_s, temperature_c(at_s)) for at_s in times_s[first : first + BATCH]]
        add_readings(oven=oven, readings=readings)
