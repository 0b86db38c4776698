"""The demo's wires: one valid, one that breaks rules, and one in mid-run with an early warning."""

import random
from dataclasses import dataclass
from datetime import timedelta
from typing import Any

from django.utils import timezone

from accounts.models import User
from ageing.ovens.models import Oven
from ageing.proof.services.cycles import correct_cycle, record_cycle
from ageing.studies import evaluations
from ageing.studies.models import SpecimenSet
from ageing.studies.services.sets import create_set, stop_set
from ageing.studies.services.stays import load, unload
from ageing.studies.services.studies import create_study
from core import clock
from labapp.demo.simulation import BETWEEN_CYCLES, ProofTest, proof_tests
from specimens.models import Holder
from specimens.services import create_batch

SPECIMENS = 21


@dataclass(frozen=True, kw_only=True)
class Scenario:
    title: str
    batch: dict[str, Any]
    expected_ti: float
    true_ti: float
    cycle_h_at: dict[float, float]
    days_ago: int
    has_correction: bool = False
    logs_oven_times: bool = False


SCENARIOS = [
    Scenario(
        title="Polyesterimide, class 180 approval (simulated)",
        batch={"code": "SIM-101", "enamel": "Polyesterimide", "thermal_class": 180},
        expected_ti=185,
        true_ti=193,
        cycle_h_at={200: 1176, 220: 336, 240: 96, 260: 48},
        days_ago=1100,
    ),
    Scenario(
        title="Polyurethane, aged too hot (simulated)",
        batch={"code": "SIM-102", "enamel": "Solderable polyurethane", "thermal_class": 155},
        expected_ti=155,
        true_ti=151,
        cycle_h_at={180: 672, 200: 72, 230: 12},
        days_ago=480,
        has_correction=True,
    ),
    Scenario(
        title="Polyamide-imide overcoat with varnish (simulated)",
        batch={
            "code": "SIM-103",
            "enamel": "Polyesterimide with polyamide-imide overcoat",
            "thermal_class": 200,
            "varnish": "Unsaturated polyester resin",
            "varnishing_process": "Two dips in opposite directions, each cured for 2 h at 160 °C",
        },
        expected_ti=205,
        true_ti=211,
        cycle_h_at={220: 336, 240: 336, 260: 96, 280: 48},
        days_ago=132,
        logs_oven_times=True,
    ),
]


def simulate_wires(
    *, engineer: User, technician: User, ovens: list[Oven], holders: list[Holder]
) -> None:
    rng = random.Random(172)  # noqa: S311 - the same demo everywhere
    for scenario in SCENARIOS:
        start = clock.this_minute() - timedelta(days=scenario.days_ago)
        with clock.moved_to(start):
            sets = _create_sets(scenario, engineer, ovens, holders)
        tests = [
            test
            for temperature_c, cycle_h in scenario.cycle_h_at.items()
            for test in proof_tests(
                true_ti=scenario.true_ti,
                temperature_c=temperature_c,
                cycle_h=cycle_h,
                specimens=SPECIMENS,
                start=start,
                rng=rng,
            )
        ]
        for test in sorted(test for test in tests if test.at < timezone.now()):
            with clock.moved_to(test.at):
                _record_test(test, sets[test.temperature_c], scenario, engineer, technician)
        if not scenario.logs_oven_times:
            continue
        for test in tests:
            cycle_length = timedelta(hours=scenario.cycle_h_at[test.temperature_c])
            in_at = test.at - BETWEEN_CYCLES - cycle_length
            if in_at < timezone.now() <= test.at:
                load(actor=technician, specimen_set=sets[test.temperature_c], at=in_at)


def _create_sets(
    scenario: Scenario, engineer: User, ovens: list[Oven], holders: list[Holder]
) -> dict[float, SpecimenSet]:
    batch = create_batch(
        actor=engineer,
        maker="Simulated manufacturer",
        grade="2",
        conductor="copper",
        nominal_diameter_mm=1.0,
        diameter_increase_mm=0.075,
        **scenario.batch,
    )
    study = create_study(
        actor=engineer, title=scenario.title, wire_batch=batch, expected_ti=scenario.expected_ti
    )
    return {
        temperature_c: create_set(
            actor=engineer,
            study=study,
            temperature_c=temperature_c,
            size=SPECIMENS,
            cycle_h=cycle_h,
            oven=ovens[n],
            holder=holders[n],
        )
        for n, (temperature_c, cycle_h) in enumerate(scenario.cycle_h_at.items())
    }


def _record_test(
    test: ProofTest, specimen_set: SpecimenSet, scenario: Scenario, engineer: User, technician: User
) -> None:
    is_coolest = test.temperature_c == min(scenario.cycle_h_at)
    mistyped = scenario.has_correction and is_coolest and test.number == 2
    if scenario.logs_oven_times:
        out_at = test.at - BETWEEN_CYCLES
        load(
            actor=technician,
            specimen_set=specimen_set,
            at=out_at - timedelta(hours=specimen_set.planned_h),
        )
        unload(actor=technician, specimen_set=specimen_set, at=out_at)
    cycle, _ = record_cycle(
        actor=technician,
        specimen_set=specimen_set,
        number=test.number,
        hours=specimen_set.planned_h + (90 if mistyped else 0),
        failed=test.failed,
        room_temperature_c=18 if mistyped else 23,
    )
    if mistyped:
        correct_cycle(
            actor=technician, cycle=cycle, hours=specimen_set.planned_h, reason="Digits swapped"
        )
    # One finished set is left running, for Today to point out.
    if test.last and not (scenario.logs_oven_times and test.temperature_c == 260):
        stop_set(actor=engineer, specimen_set=specimen_set, reason="Median reached")
    # The queued task would only run after the whole demo commits, and leave the TI no history.
    evaluations.refresh(specimen_set.study_id)
