from collections.abc import Mapping

from django.core.exceptions import ValidationError
from django.db import transaction

from accounts import audit
from accounts.models import User
from ageing.studies.entries import note_change
from ageing.studies.methods import require_kind
from ageing.studies.models import SpecimenSet
from ageing.studies.revisions import lock_set
from ageing.timed.models import Lifetime, lifetimes
from endurance import Kind


@transaction.atomic
def record_times(
    *,
    actor: User,
    specimen_set: SpecimenSet,
    times: Mapping[int, tuple[float, bool]],
    reason: str = "",
) -> None:
    """By position, the hours and whether it failed. A survivor's news needs no reason."""
    specimen_set = lock_set(specimen_set)
    require_kind(specimen_set.study, Kind.TIMES)
    specimens, stored, changed = list(specimen_set.specimens.all()), lifetimes(specimen_set), False
    for position, (hours, failed) in sorted(times.items()):
        if not 1 <= position <= len(specimens):
            raise ValidationError(
                f"There is no position {position}; this set has 1 to {len(specimens)}."
            )
        old = stored.get(position)
        is_correction = (
            old is not None
            and (old.hours, old.failed) != (hours, failed)
            and (old.failed or hours < old.hours)
        )
        if is_correction:
            audit.require_reason(reason)
        lifetime, values = (
            old or Lifetime(specimen=specimens[position - 1]),
            {"hours": hours, "failed": failed},
        )
        changed |= audit.change(lifetime, values, actor=actor, reason=reason * is_correction)
    if changed:
        note_change(specimen_set, cycles_recorded=specimen_set.cycles_recorded + 1)
