"""The demo's family: four earlier batches of the running wire, of which the last fell short."""

import random
from datetime import timedelta

from accounts.models import User
from ageing.families.services import create_family, date_batch
from ageing.studies import evaluations
from core import clock
from labapp.demo.timed import timed_study
from specimens.models import WireBatch
from specimens.services import create_batch

RUNNING_BATCH = "SIM-103"
# The code, the true TI, and how many days ago its tests ended.
EARLIER_BATCHES = [
    ("SIM-091", 210, 4400),
    ("SIM-092", 212, 3100),
    ("SIM-093", 211, 1750),
    ("SIM-094", 198, 700),
]
_ALIKE = [
    "maker",
    "enamel",
    "grade",
    "conductor",
    "thermal_class",
    "nominal_diameter_mm",
    "diameter_increase_mm",
]


def simulate_family(*, engineer: User, technician: User) -> None:
    rng = random.Random(15)  # noqa: S311
    running = WireBatch.objects.get(code=RUNNING_BATCH)
    batches = []
    for code, true_ti, _ in EARLIER_BATCHES:
        batch = create_batch(actor=engineer, code=code, **{x: getattr(running, x) for x in _ALIKE})
        study = timed_study(
            engineer=engineer,
            technician=technician,
            true_ti=true_ti,
            temperatures_c=(215, 235, 255),
            specimens=11,
            rng=rng,
            title=f"Polyamide-imide overcoat, batch {code} (simulated)",
            wire_batch=batch,
            expected_ti=205,
        )
        evaluations.refresh(study.pk)
        batches.append(batch)
    create_family(
        actor=engineer,
        name="Polyamide-imide overcoat (simulated)",
        wire_batches=[*batches, running],
    )
    for batch, (_, _, days_ago) in zip(batches, EARLIER_BATCHES, strict=True):
        tested_on = clock.today() - timedelta(days=days_ago)
        date_batch(actor=engineer, membership=batch.membership, tested_on=tested_on)
