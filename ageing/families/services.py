from collections.abc import Sequence
from datetime import date
from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction

from accounts.models import User
from ageing.families.models import Family, Membership
from ageing.studies.models import Study
from ageing.studies.revisions import raise_revision
from core import audit
from specimens.models import WireBatch


@transaction.atomic
def create_family(*, actor: User, wire_batches: Sequence[WireBatch] = (), **values: Any) -> Family:
    family = audit.save(Family(**values), actor=actor)
    return update_family(actor=actor, family=family, wire_batches=wire_batches)


@transaction.atomic
def update_family(
    *, actor: User, family: Family, wire_batches: Sequence[WireBatch] | None = None, **values: Any
) -> Family:
    """Change a family. `wire_batches` are all that it is to have, if they are given."""
    family = audit.lock(Family, family.pk)
    before = set(family.wire_batches)
    after = before if wire_batches is None else set(wire_batches)
    bears_on_forecasts = audit.changed_values(family, values).keys() & {"name", "guides_forecasts"}
    audit.change(family, values, actor=actor)
    for membership in family.members.filter(wire_batch__in=before - after):
        audit.delete(membership, actor=actor)
    for batch in sorted(after - before, key=lambda each: each.pk):
        _add(family, batch, actor)
    if bears_on_forecasts or before != after:
        for study_id in _unfinished_studies(before | after):
            raise_revision(study_id)
    return family


@transaction.atomic
def remove_family(*, actor: User, family: Family) -> None:
    """Dissolve a family. Its batches and their studies stay as they are."""
    audit.delete(update_family(actor=actor, family=family, wire_batches=[]), actor=actor)


@transaction.atomic
def date_batch(*, actor: User, membership: Membership, tested_on: date | None) -> Membership:
    """Say when a batch was tested. That orders its studies, and so decides which of them count."""
    family = audit.lock(Family, membership.family_id)
    membership = audit.lock(Membership, membership.pk)
    if audit.change(membership, {"tested_on": tested_on}, actor=actor):
        for study_id in _unfinished_studies(set(family.wire_batches)):
            raise_revision(study_id)
    return membership


def _add(family: Family, batch: WireBatch, actor: User) -> None:
    if other := Family.objects.filter(members__wire_batch=batch).first():
        problem = f"Batch {batch} is in the family “{other}”. Take it out of that one first."
        raise ValidationError({"wire_batches": problem})
    # A batch that was taken out by mistake comes back with its date.
    last = Membership.history.filter(wire_batch=batch).order_by("history_id").last()
    membership = Membership(family=family, wire_batch=batch, tested_on=last and last.tested_on)
    audit.save(membership, actor=actor)


def _unfinished_studies(batches: set[WireBatch]) -> list[int]:
    studies = Study.objects.unfinished().filter(wire_batch__in=batches)
    return list(studies.values_list("pk", flat=True))
