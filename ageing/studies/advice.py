"""The forecast's advice on a set's cycle length."""

from ageing.studies.evaluations import current_evaluation
from ageing.studies.models import SpecimenSet
from endurance import Finding
from endurance.wording import rounded_cycle_h


def advised_cycle_h(warning: Finding) -> float | None:
    """Return the length that an early warning advises for its set's coming cycles, if it does."""
    advised_h = warning.parameters.get("advised_cycle_h")
    if warning.parameters.get("restart") is False and isinstance(advised_h, int | float):
        return rounded_cycle_h(advised_h)
    return None


def cycle_warning(specimen_set: SpecimenSet) -> Finding | None:
    """Return the warning that advises another cycle length for a running set, by today's data."""
    if not specimen_set.running:
        return None
    for warning in current_evaluation(specimen_set.study).early_warnings:
        if warning.parameters.get("set") == specimen_set.pk and advised_cycle_h(warning):
            return warning
    return None
