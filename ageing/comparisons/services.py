from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction

from accounts.models import User
from ageing.comparisons.models import Comparison
from core import audit


def create_comparison(*, actor: User, reason: str = "", **values: Any) -> Comparison:
    return audit.save(Comparison(**values), actor=actor, reason=reason)


@transaction.atomic
def update_comparison(
    *, actor: User, comparison: Comparison, reason: str = "", **values: Any
) -> Comparison:
    comparison = audit.lock(Comparison, comparison.pk)
    if audit.changed_values(comparison, values).keys() - {"title", "notes"}:
        if comparison.of_systems:
            raise ValidationError("This belongs to a change of a system, which sets those.")
        audit.require_reason(reason)
    audit.change(comparison, values, actor=actor, reason=reason)
    return comparison
