"""The conditions that a system's original line suggests for a test."""

from ageing.changes.models import InsulationSystem
from endurance import limits
from endurance.changes.line import propose_temperature
from endurance.standards import AIMED_CYCLES

USUAL_TEST_OBJECTS = 11


def proposed_c(system: InsulationSystem) -> float:
    return propose_temperature(system.line, system.programme_c)


def cycle_h_at(system: InsulationSystem, temperature_c: float) -> float:
    """Return about a tenth of the expected life, in whole days if it is a day or more."""
    tenth_h = system.line.hours(temperature_c) / AIMED_CYCLES
    rounded_h = 24 * round(tenth_h / 24) if tenth_h >= 24 else max(round(tenth_h), 1)
    return min(rounded_h, limits.CYCLE_HOURS.high)
