"""Simulated ageing programmes of the reference design."""

import math
import random
from collections.abc import Mapping
from dataclasses import dataclass, field

from endurance import AgedSet, Cycle

TRUE_TI = 193
SLOPE_K = 13_500
SPECIMENS = 21
CYCLE_H = {200: 1176.0, 220: 336.0, 240: 96.0, 260: 24.0}


@dataclass(frozen=True, kw_only=True)
class Design:
    sigma: float
    cycle_h: Mapping[int, float] = field(default_factory=lambda: CYCLE_H)
    cool_slope_k: float = SLOPE_K
    """The slope below the knee. A value other than `SLOPE_K` bends the line."""
    knee_c: float = 230

    def log_median_h(self, temperature_c: float) -> float:
        x = 1 / (temperature_c + 273.15)
        knee = 1 / (self.knee_c + 273.15)
        at_knee = math.log(20_000) + SLOPE_K * (knee - 1 / (TRUE_TI + 273.15))
        return at_knee + (self.cool_slope_k if x > knee else SLOPE_K) * (x - knee)

    @property
    def true_ti(self) -> float:
        rise = math.log(20_000) - self.log_median_h(self.knee_c)
        return 1 / (1 / (self.knee_c + 273.15) + rise / self.cool_slope_k) - 273.15


class Programme:
    """A simulated programme whose sets all start together and each stop at their median."""

    def __init__(self, design: Design, seed: int) -> None:
        rng = random.Random(seed)  # noqa: S311
        self.cycle_h = design.cycle_h
        self.failure_cycles = {
            c: [
                math.ceil(rng.lognormvariate(design.log_median_h(c), design.sigma) / cycle_h)
                for _ in range(SPECIMENS)
            ]
            for c, cycle_h in design.cycle_h.items()
        }
        self.cycles = {
            c: sorted(cycles)[SPECIMENS // 2] for c, cycles in self.failure_cycles.items()
        }
        self.test_times_h = sorted(
            {n * self.cycle_h[c] for c, last in self.cycles.items() for n in range(1, last + 1)}
        )
        self.duration_h = self.test_times_h[-1]

    def after(self, elapsed_h: float) -> list[AgedSet]:
        return [
            AgedSet.from_cycles(
                temperature_c=c,
                specimens=SPECIMENS,
                cycles=[
                    Cycle(hours=cycle_h, failed=self._failed_in(c, n))
                    for n in range(1, min(int(elapsed_h // cycle_h), self.cycles[c]) + 1)
                ],
            )
            for c, cycle_h in self.cycle_h.items()
        ]

    def _failed_in(self, temperature_c: int, cycle: int) -> tuple[int, ...]:
        failures = enumerate(self.failure_cycles[temperature_c], start=1)
        return tuple(position for position, failed_in in failures if failed_in == cycle)
