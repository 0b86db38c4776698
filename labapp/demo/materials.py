"""The demo's materials: two films tested destructively, their RTI, and a resin being weighed."""

import random
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from datetime import datetime, timedelta
from functools import partial
from typing import Any

from django.utils import timezone

from accounts.models import User
from ageing.comparisons.services import create_comparison
from ageing.measured.services import record_measurement, record_unaged
from ageing.ovens.models import Oven
from ageing.studies import evaluations
from ageing.studies.models import SpecimenSet, Study
from ageing.studies.services.sets import create_set, stop_set
from ageing.studies.services.studies import create_study
from core import clock
from labapp.demo.simulation import life_h
from specimens.services import create_material

GROUP_SIZE = 5
FILM_CYCLE_H = {165: 1848, 185: 504, 205: 168}
FILM_TEST = {
    "kind": "destructive",
    "property_name": "tensile strength",
    "unit": "MPa",
    "test_method": "Strips of 15 mm × 200 mm, pulled at 100 mm/min",
    "end_point": "50%",
    "thickness_mm": 0.125,
    "expected_ti": 155,
}
FILM_GROUPS_TESTED = 9
RESIN_CYCLE_H = {190: 1008, 210: 336, 230: 96}
RESIN_TEST = {
    "kind": "non-destructive",
    "property_name": "loss of mass",
    "unit": "%",
    "end_point": "5",
    "thickness_mm": 4,
    "expected_ti": 180,
}


@dataclass(frozen=True)
class _Measurement:
    specimen_set: SpecimenSet
    number: int
    readings: dict[int, float]
    last: bool


_Simulator = Callable[[SpecimenSet], Iterator[_Measurement]]


def simulate_materials(*, engineer: User, technician: User, ovens: list[Oven]) -> None:
    rng = random.Random(216)  # noqa: S311 - the same demo everywhere
    create = partial(_create_study, engineer, ovens)
    record = partial(_record_measurements, engineer, technician)
    with clock.moved_to(timezone.now() - timedelta(days=900)):
        films = {
            151.0: create(
                "SIM-201", "Polyester film, proven", FILM_TEST, FILM_CYCLE_H, 10 * GROUP_SIZE
            ),
            157.0: create(
                "SIM-202", "Polyester film, new grade", FILM_TEST, FILM_CYCLE_H, 10 * GROUP_SIZE
            ),
        }
        for true_ti, study in films.items():
            unaged = [round(rng.gauss(190, 3), 1) for _ in range(2 * GROUP_SIZE)]
            record_unaged(actor=technician, study=study, values=unaged)
            record(study, partial(_film_measurements, true_ti, rng))
    reference, candidate = films.values()
    create_comparison(
        actor=engineer,
        title="New polyester film against the proven one (simulated)",
        candidate=candidate,
        reference=reference,
        reference_ti=155,
        reference_hic=10,
    )
    with clock.moved_to(timezone.now() - timedelta(days=150)):
        resin = create("SIM-203", "Cast epoxy resin", RESIN_TEST, RESIN_CYCLE_H, GROUP_SIZE)
        record(resin, partial(_resin_measurements, 182, rng))


def _create_study(
    engineer: User,
    ovens: list[Oven],
    code: str,
    description: str,
    test: dict[str, Any],
    cycle_h_at: dict[int, int],
    size: int,
) -> Study:
    material = create_material(
        actor=engineer, code=code, description=description, maker="Simulated manufacturer"
    )
    title = f"{description}: {test['property_name']} (simulated)"
    study = create_study(actor=engineer, title=title, material=material, **test)
    for oven, (temperature_c, cycle_h) in zip(ovens, cycle_h_at.items(), strict=True):
        create_set(
            actor=engineer,
            study=study,
            temperature_c=temperature_c,
            size=size,
            cycle_h=cycle_h,
            oven=oven,
        )
    return study


def _film_measurements(
    true_ti: float, rng: random.Random, specimen_set: SpecimenSet
) -> Iterator[_Measurement]:
    """Simulate a film whose strength falls to half at each specimen's life."""
    for number in range(1, FILM_GROUPS_TESTED + 1):
        positions = range((number - 1) * GROUP_SIZE + 1, number * GROUP_SIZE + 1)
        aged_h = number * specimen_set.planned_h
        readings = {}
        for position in positions:
            life_used = aged_h / life_h(true_ti, specimen_set.temperature_c, rng)
            readings[position] = round(190 / (1 + life_used**1.5), 1)
        yield _Measurement(specimen_set, number, readings, last=number == FILM_GROUPS_TESTED)


def _resin_measurements(
    true_ti: float, rng: random.Random, specimen_set: SpecimenSet
) -> Iterator[_Measurement]:
    """Simulate a resin whose loss of mass reaches 5 % at each specimen's life."""
    lives_h = {
        position: life_h(true_ti, specimen_set.temperature_c, rng)
        for position in range(1, GROUP_SIZE + 1)
    }
    last = int(max(lives_h.values()) / specimen_set.planned_h) + 1
    for number in range(last + 1):
        aged_h = number * specimen_set.planned_h
        losses = {position: round(5 * (aged_h / h) ** 0.7, 2) for position, h in lives_h.items()}
        yield _Measurement(specimen_set, number, losses, last=number == last)


def _record_measurements(
    engineer: User, technician: User, study: Study, simulate: _Simulator
) -> None:
    start = clock.this_minute()

    def due(each: _Measurement) -> datetime:
        return start + timedelta(hours=each.number * each.specimen_set.planned_h)

    measurements = [each for specimen_set in study.sets.all() for each in simulate(specimen_set)]
    for each in sorted(measurements, key=due):
        if due(each) < timezone.now():
            with clock.moved_to(due(each)):
                specimen_set = each.specimen_set
                record_measurement(
                    actor=technician,
                    specimen_set=specimen_set,
                    number=each.number,
                    time_h=each.number * specimen_set.planned_h,
                    readings=each.readings,
                )
                if each.last:
                    stop_set(actor=engineer, specimen_set=specimen_set, reason="End point passed")
                evaluations.refresh(study.pk)
