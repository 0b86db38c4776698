"""The simulated study that every measure uses: four sets of 21 pairs, in about 40 cycles."""

import random
from datetime import datetime

from labapp.demo.simulation import ProofTest, proof_tests

SPECIMENS = 21
CYCLE_H = {200: 1176, 220: 336, 240: 96, 260: 48}


def simulate(seed: int, start: datetime) -> list[ProofTest]:
    rng = random.Random(seed)  # noqa: S311 - the same laboratory at every run
    return sorted(
        test
        for temperature_c, cycle_h in CYCLE_H.items()
        for test in proof_tests(
            true_ti=193,
            temperature_c=temperature_c,
            cycle_h=cycle_h,
            specimens=SPECIMENS,
            start=start,
            rng=rng,
        )
    )
