"""The Arrhenius line that a plan starts from: as typed, or else as the batch's family had it."""

from dataclasses import dataclass, replace

from django.core.exceptions import ValidationError

from ageing.families.history import FamilyHistory
from ageing.families.models import Family
from endurance import Profile, limits, plan_wire
from endurance.wire.plan import USUAL_HIC_K, Plan
from endurance.wording import series
from specimens.models import WireBatch


@dataclass(frozen=True)
class Expectation:
    ti: float
    hic: float
    source: str = ""
    """A sentence on which of the two come from a family, if any do."""

    def plan(self, profile: Profile | None) -> Plan:
        plan = plan_wire(self.ti, hic=self.hic, profile=profile)
        return replace(plan, notes=(self.source, *plan.notes)) if self.source else plan


def expectation_for(
    batch: WireBatch | None, *, expected_ti: float | None = None, hic: float | None = None
) -> Expectation:
    family = Family.objects.filter(members__wire_batch=batch).first() if batch else None
    line = FamilyHistory(family).line if family and not (expected_ti and hic) else None
    if line is None:
        if expected_ti is None:
            raise ValidationError(
                {"expected_ti": "Give it, unless the batch is in a family with a valid study."},
                code="required",
            )
        return Expectation(expected_ti, hic or USUAL_HIC_K)
    taken = [name for name, typed in (("TI", expected_ti), ("HIC", hic)) if typed is None]
    return Expectation(
        expected_ti or limits.TEMPERATURE_INDEX.nearest(round(line.ti, 1)),
        hic or limits.PLANNED_HIC.nearest(round(line.hic, 1)),
        f"The {series(taken)} {'are those' if len(taken) > 1 else 'is that'} of the family "
        f"“{family}”.",
    )
