"""The demo's insulation system, with a change under each procedure."""

import random
from datetime import timedelta
from typing import Any

from accounts.models import User
from ageing.changes.models import InsulationSystem, SystemChange
from ageing.changes.services.ageing import start_single_point
from ageing.changes.services.changes import add_modification, create_change
from ageing.changes.services.systems import create_system
from ageing.ovens.models import Oven
from ageing.proof.services.cycles import record_cycle
from ageing.studies.services.sets import stop_set
from core import clock
from labapp.demo.simulation import SLOPE_K, proof_tests

SYSTEM: dict[str, Any] = {
    "code": "SIM-F1",
    "description": "6.6 kV stator, mica and epoxy (simulated)",
    "thermal_class": 155,
    "index_c": 158,
    "slope_k": SLOPE_K,
    "programme_c": [180, 197, 215],
    "phase_insulation": "Aramid paper",
    "phase_thickness_mm": 0.25,
    "ground_insulation": "Mica tape on glass",
    "ground_thickness_mm": 1.8,
    "wire": "Polyesterimide, class 180, grade 2, corner radius 0.65 mm",
    "conductor": "copper",
    "resin": "Epoxy-anhydride",
}


def simulate_system(*, engineer: User, technician: User, oven: Oven) -> None:
    start = clock.this_minute() - timedelta(days=200)
    rng = random.Random(61858)  # noqa: S311 - the same demo everywhere
    with clock.moved_to(start):
        system = create_system(actor=engineer, **SYSTEM)
        _create_change(
            engineer, system, "Aluminium wire", component="conductor", new_conductor="aluminium"
        )
        _create_change(
            engineer, system, "Mica tape on film", component="ground", insulation_change="other"
        )
        change = _create_change(engineer, system, "Anhydride-free epoxy", component="resin")
        study = start_single_point(
            actor=engineer, change=change, end_point="13.2 kV for 10 min", size=11, oven=oven
        )
    for specimen_set in study.sets.all():
        true_ti = system.index_c - 4 if specimen_set.role == "candidate" else system.index_c
        for test in proof_tests(
            true_ti=true_ti,
            temperature_c=specimen_set.temperature_c,
            cycle_h=specimen_set.planned_h,
            specimens=specimen_set.size,
            start=start,
            rng=rng,
        ):
            with clock.moved_to(test.at):
                record_cycle(
                    actor=technician,
                    specimen_set=specimen_set,
                    number=test.number,
                    hours=specimen_set.planned_h,
                    failed=test.failed,
                )
                if test.last:
                    stop_set(actor=engineer, specimen_set=specimen_set)


def _create_change(
    actor: User, system: InsulationSystem, what: str, **answers: str
) -> SystemChange:
    change = create_change(actor=actor, system=system, title=f"{what} (simulated)")
    add_modification(actor=actor, change=change, answers=answers, description=what)
    return change
