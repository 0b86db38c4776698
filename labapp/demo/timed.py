"""A finished, simulated study of a wire, of which only the times to failure are on record."""

import random
from collections.abc import Iterable
from typing import Any

from accounts.models import User
from ageing.studies.models import Study
from ageing.studies.services.sets import create_set, stop_set
from ageing.studies.services.studies import create_study
from ageing.timed.services import TimeObservation, record_times
from labapp.demo.simulation import life_h


def timed_study(
    *,
    engineer: User,
    technician: User,
    true_ti: float,
    temperatures_c: Iterable[float],
    specimens: int,
    rng: random.Random,
    **values: Any,
) -> Study:
    """Make the study. In each set, the specimens' positions are in the order of their failures."""
    study = create_study(actor=engineer, kind="times", **values)
    sets = [
        create_set(actor=engineer, study=study, temperature_c=temperature_c, size=specimens)
        for temperature_c in temperatures_c
    ]
    for each in sets:
        lives_h = sorted(life_h(true_ti, each.temperature_c, rng) for _ in range(specimens))
        times = {n: TimeObservation(round(h), True) for n, h in enumerate(lives_h, start=1)}
        record_times(actor=technician, specimen_set=each, times=times)
        stop_set(actor=engineer, specimen_set=each)
    return study
