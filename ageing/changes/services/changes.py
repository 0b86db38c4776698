from collections.abc import Mapping
from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction

from accounts.models import User
from ageing.changes.models import Modification, SystemChange
from ageing.studies.revisions import raise_revision
from core import audit
from core.validators import data_errors_as_validation_errors
from endurance import choose_procedure


def create_change(*, actor: User, reason: str = "", **values: Any) -> SystemChange:
    return audit.save(SystemChange(**values), actor=actor, reason=reason)


@transaction.atomic
def update_change(
    *, actor: User, change: SystemChange, reason: str = "", **values: Any
) -> SystemChange:
    change = audit.lock(SystemChange, change.pk)
    changed = audit.changed_values(change, values)
    if "system" in changed:
        raise ValidationError({"system": "A change's system is fixed."})
    # Moving the limit with the results in view is something an assessor asks about.
    if "limit_k" in changed and change.under_test:
        audit.require_reason(reason)
    if audit.change(change, changed, actor=actor, reason=reason) and change.study_id:
        raise_revision(change.study_id)
    return change


@transaction.atomic
def add_modification(
    *,
    actor: User,
    change: SystemChange,
    answers: Mapping[str, str],
    description: str,
    agreement: str = "",
) -> Modification:
    change = lock_untested(change)
    with data_errors_as_validation_errors():
        decision = choose_procedure(answers, conductor=change.system.conductor)
    if decision.needs_agreement and not agreement.strip():
        raise ValidationError({"agreement": "Record who agreed to this, and where."})
    modification = Modification(
        change=change,
        answers=dict(answers),
        description=description,
        agreement=agreement,
        procedure=decision.procedure.value,
        clause=decision.clause,
        reasoning=decision.reasoning,
    )
    return audit.save(modification, actor=actor)


@transaction.atomic
def remove_modification(*, actor: User, modification: Modification) -> None:
    lock_untested(modification.change)
    audit.delete(modification, actor=actor)


def lock_untested(change: SystemChange) -> SystemChange:
    change = audit.lock(SystemChange, change.pk)
    if change.under_test:
        raise ValidationError("Its test has begun, so this change is fixed. Propose another.")
    return change
