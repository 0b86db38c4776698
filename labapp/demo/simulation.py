"""A simulated study: lognormal lives on an Arrhenius line, proof-tested cycle by cycle."""

import math
import random
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime, timedelta

SLOPE_K = 13_500
SIGMA = 0.2
BETWEEN_CYCLES = timedelta(hours=3)


@dataclass(frozen=True, order=True)
class ProofTest:
    at: datetime
    temperature_c: float
    number: int
    failed: list[int]
    last: bool


def life_h(true_ti: float, temperature_c: float, rng: random.Random) -> float:
    shift = SLOPE_K * (1 / (temperature_c + 273.15) - 1 / (true_ti + 273.15))
    return rng.lognormvariate(math.log(20_000) + shift, SIGMA)


def proof_tests(
    *,
    true_ti: float,
    temperature_c: float,
    cycle_h: float,
    specimens: int,
    start: datetime,
    rng: random.Random,
) -> Iterator[ProofTest]:
    """Simulate a set's proof tests up to its median."""
    lives_h = [life_h(true_ti, temperature_c, rng) for _ in range(specimens)]
    fails_in = [math.ceil(each / cycle_h) for each in lives_h]
    median_cycle = sorted(fails_in)[specimens // 2]
    for number in range(1, median_cycle + 1):
        yield ProofTest(
            at=start + number * (timedelta(hours=cycle_h) + BETWEEN_CYCLES),
            temperature_c=temperature_c,
            number=number,
            failed=[at for at, cycle in enumerate(fails_in, start=1) if cycle == number],
            last=number == median_cycle,
        )
