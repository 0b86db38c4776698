"""Filling a site with 200 simulated studies: five enamels, ten years and four outcomes."""

from datetime import UTC, datetime, timedelta
from itertools import product

from django.db import transaction

from accounts.models import User
from ageing.timed.services import TimeObservation, import_times
from core import clock
from tests.lab import Lab

ENAMELS = ["Polyester", "Polyesterimide", "Polyurethane", "Polyamide-imide", "Polyimide"]
# NumPy's polyfit puts the TI of these lives at 191.8. A third of each is too short to be valid.
LIVES_H = {200: 11_172, 220: 3192, 240: 912}
OUTCOMES = {"class 155": (155, 1), "class 180": (180, 1), "class 200": (200, 1), "short": (155, 3)}


@transaction.atomic
def fill(last_year):
    lab = Lab(*[User.objects.get()] * 3)
    for year, enamel, outcome in product(range(last_year - 9, last_year + 1), ENAMELS, OUTCOMES):
        thermal_class, divisor = OUTCOMES[outcome]
        ended_at = datetime(year, 12 if divisor == 1 else 1, 15, tzinfo=UTC)
        with clock.moved_to(ended_at - timedelta(days=500)):
            batch = lab.batch(enamel=enamel, thermal_class=thermal_class)
            study = lab.study(title=f"Simulated {year}, {outcome}", kind="times", wire_batch=batch)
            sets = {c: lab.set(study, temperature_c=c, cycle_h=24) for c in LIVES_H}
        with clock.moved_to(ended_at):
            for temperature_c, specimen_set in sets.items():
                median_h = LIVES_H[temperature_c] / divisor
                lives_h = {n: median_h * (0.7 + n / 20) for n in range(1, 12)}
                times = {n: TimeObservation(life_h, True) for n, life_h in lives_h.items()}
                import_times(actor=lab.engineer, specimen_set=specimen_set, times=times)
            lab.evaluate(study)
