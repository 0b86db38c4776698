"""An oven has one set point at a time."""

from datetime import datetime

from django.core.exceptions import ValidationError

from ageing.ovens.models import Oven
from ageing.studies.models import SpecimenSet
from core import audit, clock
from endurance.wording import celsius


def claim_oven(specimen_set: SpecimenSet) -> None:
    """Refuse an oven that cannot take the set, and lock it until the commit."""
    if problem := _oven_problem(specimen_set):
        raise ValidationError({"oven": problem})


def check_set_point_since(oven: Oven, since: datetime, temperature_c: float, *, field: str) -> None:
    """Refuse to count past hours in an oven that has since aged a set at another temperature."""
    stays_since = oven.stays.filter(cancelled=False, unloaded_at__gt=since)
    other = stays_since.exclude(specimen_set__temperature_c=temperature_c).last()
    if other and other.unloaded_at:
        set_point = celsius(other.specimen_set.temperature_c)
        until = clock.text(other.unloaded_at)
        raise ValidationError({field: f"Oven {oven} was running at {set_point} until {until}."})


def _oven_problem(specimen_set: SpecimenSet) -> str | None:
    if specimen_set.oven_id is None:
        return None
    oven = audit.lock(Oven, specimen_set.oven_id)
    wanted_c = specimen_set.temperature_c
    if oven.retired:
        return f"Oven {oven} is retired."
    if not oven.reaches(wanted_c):
        return f"{celsius(wanted_c)} is outside the range of oven {oven}, {oven.range_text}."
    others = oven.sets.filter(stopped_at=None).exclude(pk=specimen_set.pk)
    if other := others.exclude(temperature_c=wanted_c).first():
        return (
            f"Oven {oven} is running at {celsius(other.temperature_c)} for “{other.study}”. "
            f"Choose an empty oven, or one at {celsius(wanted_c)}."
        )
    return None
