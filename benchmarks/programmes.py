"""Simulated ageing programmes. The defaults are those of the reference design."""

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
    sigma: float | Mapping[int, float] = 0.2
    cycle_h: Mapping[int, float] = field(default_factory=lambda: CYCLE_H)
    specimens: int = SPECIMENS
    ti: float = TRUE_TI
    """The TI of the line through the hotter temperatures."""
    slope_k: float = SLOPE_K
    cool_slope_k: float | None = None
    """The slope below the knee, if the line bends."""
    knee_c: float = 230
    oven_sd: float = 0
    """The standard deviation in ln(hours) by which each set misses the line."""
    weibull: bool = False
    """Whether lives are Weibull with a shape of 0.8 / sigma, and not lognormal."""
    freak_share: float = 0
    to_last_failure: bool = False
    """Whether each set runs until all of it has failed, and not only to its median."""

    def log_median_h(self, temperature_c: float) -> float:
        x = 1 / (temperature_c + 273.15)
        knee = 1 / (self.knee_c + 273.15)
        at_knee = math.log(20_000) + self.slope_k * (knee - 1 / (self.ti + 273.15))
        slope_k = self.cool_slope_k if self.cool_slope_k and x > knee else self.slope_k
        return at_knee + slope_k * (x - knee)

    def draw_lives_h(self, temperature_c: int, count: int, rng: random.Random) -> list[float]:
        """Draw the lives of specimens that share an oven."""
        sigma = self.sigma[temperature_c] if isinstance(self.sigma, Mapping) else self.sigma
        log_median = self.log_median_h(temperature_c)
        if self.oven_sd:
            log_median += rng.gauss(0, self.oven_sd)
        return [self._draw_life_h(log_median, sigma, rng) for _ in range(count)]

    def _draw_life_h(self, log_median: float, sigma: float, rng: random.Random) -> float:
        if self.weibull:
            shape = 0.8 / sigma
            life_h = rng.weibullvariate(math.exp(log_median) / math.log(2) ** (1 / shape), shape)
        else:
            life_h = rng.lognormvariate(log_median, sigma)
        is_freak = self.freak_share and rng.random() < self.freak_share
        return life_h * rng.uniform(0.05, 0.5) if is_freak else life_h


class Programme:
    """A simulated programme of proof tests, whose sets all start together."""

    def __init__(self, design: Design, seed: int) -> None:
        rng = random.Random(seed)  # noqa: S311
        self.design = design
        self.cycle_h = design.cycle_h
        self.lives_h = {c: design.draw_lives_h(c, design.specimens, rng) for c in design.cycle_h}
        self.failure_cycles = {
            c: [math.ceil(life_h / self.cycle_h[c]) for life_h in lives_h]
            for c, lives_h in self.lives_h.items()
        }

    @property
    def cycles(self) -> dict[int, int]:
        """The cycle after which each set is stopped."""
        return {c: self.last_cycle(cycles) for c, cycles in self.failure_cycles.items()}

    @property
    def test_times_h(self) -> list[float]:
        cycles = self.cycles.items()
        return sorted({n * self.cycle_h[c] for c, last in cycles for n in range(1, last + 1)})

    @property
    def duration_h(self) -> float:
        return self.test_times_h[-1]

    def last_cycle(self, failure_cycles: list[int]) -> int:
        return sorted(failure_cycles)[
            -1 if self.design.to_last_failure else len(failure_cycles) // 2
        ]

    def cycles_run(self, elapsed_h: float) -> dict[int, int]:
        # The margin keeps a test that falls exactly on the time from being lost to rounding.
        return {
            c: min(int(elapsed_h / self.cycle_h[c] + 1e-9), last) for c, last in self.cycles.items()
        }

    def after(self, elapsed_h: float) -> list[AgedSet]:
        return [
            AgedSet.from_cycles(
                temperature_c=c,
                specimens=self.design.specimens,
                cycles=[
                    Cycle(hours=self.cycle_h[c], failed=self._failed_in(c, n))
                    for n in range(1, run + 1)
                ],
            )
            for c, run in self.cycles_run(elapsed_h).items()
        ]

    def _failed_in(self, temperature_c: int, cycle: int) -> tuple[int, ...]:
        failures = enumerate(self.failure_cycles[temperature_c], start=1)
        return tuple(position for position, failed_in in failures if failed_in == cycle)
