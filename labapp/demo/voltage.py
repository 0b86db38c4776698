"""The demo's voltage studies: two stator insulations compared, and a test at rising steps."""

import math
import random
from datetime import timedelta
from typing import Any

from django.utils import timezone

from accounts.models import User
from ageing.comparisons.services import create_comparison
from ageing.studies.models import SpecimenSet, Study
from ageing.studies.services.sets import create_set, stop_set
from ageing.studies.services.studies import create_study
from ageing.timed.services import TimeObservation, record_times
from ageing.voltage.services import log_event, set_steps
from core import clock
from endurance import plan_steps
from specimens.models import Material
from specimens.services import create_material

SPECIMENS = 9
SIGMA = 0.45
LEVELS = [(13, 500), (16, 500), (16, 50), (20, 50), (25, 50)]
"""The voltage in kV and the frequency in Hz of each level."""


def simulate_voltage(*, engineer: User, technician: User) -> None:
    simulator = _VoltageSimulator(engineer, technician)
    with clock.moved_to(simulator.start):
        old, new = (
            create_material(actor=engineer, code=code, description=f"Stator bars, {resin} mica")
            for code, resin in (("SIM-301", "resin-rich"), ("SIM-302", "impregnated"))
        )
    reference = simulator.fixed_voltage_study(
        "Resin-rich bars under voltage (simulated)", old, life_at_16_kv_h=900
    )
    candidate = simulator.fixed_voltage_study(
        "Impregnated bars under voltage (simulated)", new, life_at_16_kv_h=2000
    )
    create_comparison(
        actor=engineer,
        title="Impregnated against resin-rich bars (simulated)",
        candidate=candidate,
        reference=reference,
    )
    simulator.rising_voltage_study(
        "Impregnated bars at rising voltage (simulated)", new, life_at_16_kv_h=2000
    )


class _VoltageSimulator:
    exponent = 10

    def __init__(self, engineer: User, technician: User) -> None:
        self.engineer = engineer
        self.technician = technician
        self.rng = random.Random(727)  # noqa: S311 - the same demo everywhere
        self.start = timezone.now() - timedelta(days=400)

    def fixed_voltage_study(
        self, title: str, material: Material, *, life_at_16_kv_h: float
    ) -> Study:
        study = self._create_study(title, material, kind="voltage")
        for voltage, hertz in LEVELS:
            level = self._create_level(study, voltage, hertz)
            self._finish(level, self._lives_h(life_at_16_kv_h * 50 / hertz, voltage))
        return study

    def rising_voltage_study(
        self, title: str, material: Material, *, life_at_16_kv_h: float
    ) -> None:
        """Simulate a study at rising voltage, by the combined procedure."""
        study = self._create_study(title, material, kind="rising-voltage", exponent=self.exponent)
        for voltage in (16, 20, 26):
            group = self._create_level(study, voltage, 50)
            lives_h = self._lives_h(life_at_16_kv_h, voltage)
            first_h = sorted(lives_h)[SPECIMENS // 2]
            with clock.moved_to(self.start + timedelta(hours=first_h)):
                steps = plan_steps(voltage, exponent=self.exponent, first_step_h=first_h)
                set_steps(actor=self.technician, specimen_set=group, steps=steps)
            self._finish(group, [_stepped_failure_time_h(each, first_h) for each in lives_h])

    def _create_study(self, title: str, material: Material, **values: Any) -> Study:
        with clock.moved_to(self.start):
            return create_study(
                actor=self.engineer,
                title=title,
                material=material,
                service_voltage=6.35,
                service_frequency_hz=50,
                **values,
            )

    def _create_level(self, study: Study, voltage: float, hertz: float) -> SpecimenSet:
        with clock.moved_to(self.start):
            level = create_set(
                actor=self.engineer,
                study=study,
                size=SPECIMENS,
                voltage=voltage,
                frequency_hz=hertz,
                temperature_c=23,
            )
            log_event(actor=self.technician, specimen_set=level, what="on")
            measured = round(voltage * self.rng.uniform(0.99, 1.01), 2)
            log_event(actor=self.technician, specimen_set=level, what="measured", voltage=measured)
        return level

    def _lives_h(self, at_16_kv_h: float, voltage: float) -> list[float]:
        centre = math.log(at_16_kv_h) - self.exponent * math.log(voltage / 16)
        return [round(self.rng.lognormvariate(centre, SIGMA), 1) for _ in range(SPECIMENS)]

    def _finish(self, level: SpecimenSet, times_h: list[float]) -> None:
        times = {
            at: TimeObservation(h, True, "slot portion") for at, h in enumerate(times_h, start=1)
        }
        with clock.moved_to(self.start + timedelta(hours=max(times_h))):
            record_times(actor=self.technician, specimen_set=level, times=times)
            log_event(actor=self.technician, specimen_set=level, what="off")
            stop_set(actor=self.engineer, specimen_set=level)


def _stepped_failure_time_h(life_h: float, first_h: float) -> float:
    """Return a specimen's failure time under rising steps.

    Each later step lasts a tenth of the first, and ages twice as fast as the one before.
    """
    elapsed_h = 0.0
    used_h = 0.0
    step_h = first_h
    rate = 1
    while used_h + step_h * rate < life_h:
        elapsed_h += step_h
        used_h += step_h * rate
        step_h = first_h / 10
        rate *= 2
    return round(elapsed_h + (life_h - used_h) / rate, 2)
