"""The demo's own standard, and a study under it whose result has a deviation."""

import random
from datetime import timedelta

from django.utils import timezone

from accounts.models import User
from ageing.profiles.services import create_profile
from ageing.studies.services.sets import create_set, stop_set
from ageing.studies.services.specimens import withdraw_specimen
from ageing.studies.services.studies import create_study
from ageing.timed.services import TimeObservation, record_times
from core import clock
from endurance.profiles.editions import WIRE_1987
from labapp.demo.simulation import life_h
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
        study = create_study(
            actor=engineer,
            title="Polyester, with two failures withdrawn (simulated)",
            kind="times",
            wire_batch=batch,
            expected_ti=180,
            profile_version=standard.versions.get(),
        )
        sets = [
            create_set(actor=engineer, study=study, temperature_c=temperature_c, size=SPECIMENS)
            for temperature_c in (195, 215, 235)
        ]
        for each in sets:
            lives_h = sorted(life_h(TRUE_TI, each.temperature_c, rng) for _ in range(SPECIMENS))
            times = {n: TimeObservation(round(h), True) for n, h in enumerate(lives_h, start=1)}
            record_times(actor=technician, specimen_set=each, times=times)
            stop_set(actor=engineer, specimen_set=each)
    for specimen in sets[0].specimens.all()[:2]:
        withdraw_specimen(actor=engineer, specimen=specimen, reason="Enamel nicked by the holder")
