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

GROUP = 5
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
class _Taken:
    specimen_set: SpecimenSet
    number: int
    readings: dict[int, float]
    last: bool


_Course = Callable[[SpecimenSet], Iterator[_Taken]]


def simulate_materials(*, engineer: User, technician: User, ovens: list[Oven]) -> None:
    rng = random.Random(216)  # noqa: S311 - the same demo everywhere
    plan, age = partial(_plan, engineer, ovens), partial(_age, engineer, technician)
    with clock.moved_to(timezone.now() - timedelta(days=900)):
        films = {
            151.0: plan("SIM-201", "Polyester film, proven", FILM_TEST, FILM_CYCLE_H, 10 * GROUP),
            157.0: plan(
                "SIM-202", "Polyester film, new grade", FILM_TEST, FILM_CYCLE_H, 10 * GROUP
            ),
        }
        for true_ti, study in films.items():
            unaged = [round(rng.gauss(190, 3), 1) for _ in range(2 * GROUP)]
            record_unaged(actor=technician, study=study, values=unaged)
            age(study, partial(_film, true_ti, rng))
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
        resin = plan("SIM-203", "Cast epoxy resin", RESIN_TEST, RESIN_CYCLE_H, GROUP)
        age(resin, partial(_resin, 182, rng))


def _plan(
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


def _film(true_ti: float, rng: random.Random, specimen_set: SpecimenSet) -> Iterator[_Taken]:
    """Strength falls to half at each specimen's own life."""
    for number in range(1, FILM_GROUPS_TESTED + 1):
        positions = range((number - 1) * GROUP + 1, number * GROUP + 1)
        used = {
            at: number * specimen_set.planned_h / life_h(true_ti, specimen_set.temperature_c, rng)
            for at in positions
        }
        readings = {at: round(190 / (1 + share**1.5), 1) for at, share in used.items()}
        yield _Taken(specimen_set, number, readings, last=number == FILM_GROUPS_TESTED)


def _resin(true_ti: float, rng: random.Random, specimen_set: SpecimenSet) -> Iterator[_Taken]:
    """The loss reaches 5 % at each specimen's own life."""
    lives_h = {at: life_h(true_ti, specimen_set.temperature_c, rng) for at in range(1, GROUP + 1)}
    last = int(max(lives_h.values()) / specimen_set.planned_h) + 1
    for number in range(last + 1):
        losses = {at: 5 * (number * specimen_set.planned_h / h) ** 0.7 for at, h in lives_h.items()}
        yield _Taken(
            specimen_set, number, {at: round(v, 2) for at, v in losses.items()}, number == last
        )


def _age(engineer: User, technician: User, study: Study, course: _Course) -> None:
    start = clock.this_minute()

    def due(each: _Taken) -> datetime:
        return start + timedelta(hours=each.number * each.specimen_set.planned_h)

    for each in sorted(
        (e for specimen_set in study.sets.all() for e in course(specimen_set)), key=due
    ):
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
