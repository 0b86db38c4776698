from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction

from accounts import audit
from accounts.models import User
from ageing.comparisons.models import Comparison


def create_comparison(*, actor: User, **values: Any) -> Comparison:
    return audit.save(Comparison(**values), actor=actor)


@transaction.atomic
def update_comparison(*, actor: User, comparison: Comparison, **values: Any) -> Comparison:
    comparison = audit.lock(Comparison, comparison.pk)
    if comparison.of_systems and audit.differing(comparison, values).keys() - {"title", "notes"}:
        raise ValidationError("This belongs to a change of a system, which sets those.")
    audit.change(comparison, values, actor=actor)
    return comparison
