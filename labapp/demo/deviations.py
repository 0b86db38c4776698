"""The demo's own standard, and a study under it whose result has a deviation."""

import random
from datetime import timedelta

from django.utils import timezone

from accounts.models import User
from ageing.profiles.services import create_profile
from ageing.studies.services.specimens import withdraw_specimen
from core import clock
from endurance.profiles.editions import WIRE_1987
from labapp.demo.timed import timed_study
from specimens.services import create_batch

SPECIMENS = 12
TRUE_TI = 181


def simulate_deviation(*, engineer: User, technician: User) -> None:
    rng = random.Random(4)  # noqa: S311
    with clock.moved_to(timezone.now() - timedelta(days=20)):
        standard = create_profile(
            actor=engineer,
            name="House procedure (simulated)",
            based_on=WIRE_1987.name,
            min_specimens=9,
            advised_specimens=SPECIMENS,
            notes="Made up for the demo. It follows no published standard.",
        )
        batch = create_batch(
            actor=engineer,
            code="SIM-110",
            enamel="Polyester",
            grade="1",
            conductor="copper",
            nominal_diameter_mm=0.8,
            diameter_increase_mm=0.045,
            thermal_class=180,
        )
        study = timed_study(
            engineer=engineer,
            technician=technician,
            true_ti=TRUE_TI,
            temperatures_c=(195, 215, 235),
            specimens=SPECIMENS,
            rng=rng,
            title="Polyester, with two failures withdrawn (simulated)",
            wire_batch=batch,
            expected_ti=180,
            profile_version=standard.versions.get(),
        )
    for specimen in study.sets.all()[0].specimens.all()[:2]:
        withdraw_specimen(actor=engineer, specimen=specimen, reason="Enamel nicked by the holder")
