"""Choosing levels (4.1.4) and steps (A3, A5)."""

import math
from collections.abc import Sequence
from dataclasses import replace

from endurance import limits
from endurance.errors import DataError
from endurance.lives import Life, total_h
from endurance.voltage.observations import Step

USUAL_RATIO = 1.2
USUAL_LEVELS = 4
USUAL_STEPS = 8
STEP_SHARE = 0.1
MAX_STEPS = 100


def plan_levels(
    service_voltage: float,
    *,
    lowest_multiple: float,
    ratio: float = USUAL_RATIO,
    levels: int = USUAL_LEVELS,
) -> list[float]:
    """Return test voltages in a geometric series (IEC 60727-1, 4.1.4).

        V[n] = service_voltage · lowest_multiple · ratio^n, for n from 0 to levels − 1

    They are in the unit of `service_voltage`, to four significant digits.
    """
    limits.VOLTAGE.check(service_voltage)
    limits.SERVICE_MULTIPLE.check(lowest_multiple)
    limits.VOLTAGE_RATIO.check(ratio)
    limits.LEVELS.check(levels)
    return [_rounded_voltage(service_voltage * lowest_multiple * ratio**n) for n in range(levels)]


def plan_steps(
    voltage: float,
    *,
    exponent: float,
    first_step_h: float,
    step_h: float | None = None,
    steps: int = USUAL_STEPS,
) -> list[Step]:
    """Return a first step at `voltage`, then `steps` that each age twice as fast as the last.

        V[n] = voltage · 2^(n / exponent)

    `exponent` is the voltage endurance coefficient k (IEC 60727-1, A3). Each later step lasts
    `step_h` hours, or else a tenth of `first_step_h` (A5).
    """
    limits.EXPONENT.check(exponent)
    limits.LIFE_HOURS.check(first_step_h)
    later_h = round(first_step_h * STEP_SHARE, 6) if step_h is None else step_h
    limits.LIFE_HOURS.check(later_h)
    if not 1 <= steps <= MAX_STEPS:
        raise DataError(f"There can be 1 to {MAX_STEPS} steps after the first.")
    later = (
        Step(voltage=_rounded_voltage(voltage * math.pow(2, n / exponent)), hours=later_h)
        for n in range(1, steps + 1)
    )
    return [Step(voltage=voltage, hours=first_step_h), *later]


def median_puncture_h(lives: Sequence[Life]) -> float | None:
    """Return T0 of the combined procedure in hours, once it is known (IEC 60727-1, A5).

    It is the time of failure number n // 2 + 1 among n specimens.
    """
    failed_h = sorted(life.hours for life in lives if life.failed)
    return failed_h[len(lives) // 2] if len(failed_h) > len(lives) // 2 else None


def steps_until(schedule: Sequence[Step], hours: float) -> tuple[Step, ...]:
    """Return the steps that a specimen went through in its first `hours`.

    The schedule's last step is held for as long as it takes.
    """
    for n, step in enumerate(schedule):
        left_h = round(hours - total_h([each.hours for each in schedule[:n]]), 9)
        # A sliver of the next step is only rounding.
        if left_h < step.hours + limits.LIFE_HOURS.low or n == len(schedule) - 1:
            return (*schedule[:n], replace(step, hours=left_h))
    return ()


def _rounded_voltage(voltage: float) -> float:
    limits.VOLTAGE.check(rounded := float(f"{voltage:.4g}"))
    return rounded
