"""A holder carries one running set, and an oven has one set point at a time."""

from django.core.exceptions import ValidationError

from ageing.ovens.models import Oven
from ageing.studies.models import SpecimenSet
from core import audit
from endurance.wording import celsius
from specimens.models import Holder


def claim_equipment(specimen_set: SpecimenSet) -> None:
    """Refuse an oven or holder that cannot take the set, and lock both until the commit."""
    problems = {
        "oven": _oven_problem(specimen_set),
        "holder": _holder_problem(specimen_set),
    }
    if any(problems.values()):
        raise ValidationError({field: text for field, text in problems.items() if text})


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


def _holder_problem(specimen_set: SpecimenSet) -> str | None:
    if specimen_set.holder_id is None:
        return None
    holder = audit.lock(Holder, specimen_set.holder_id)
    if holder.retired:
        return f"Holder {holder} is retired."
    if holder.capacity < specimen_set.size:
        return (
            f"Holder {holder} has a capacity of {holder.capacity}, "
            f"and this set has {specimen_set.size} specimens."
        )
    if other := holder.sets.filter(stopped_at=None).exclude(pk=specimen_set.pk).first():
        return (
            f"Holder {holder} carries the {other} set of “{other.study}”. "
            "Choose another, or stop that set first."
        )
    return None
