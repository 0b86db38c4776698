from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction

from accounts import audit
from accounts.models import User
from ageing.ovens.models import Oven
from endurance.wording import celsius


def create_oven(*, actor: User, **values: Any) -> Oven:
    return audit.save(Oven(**values), actor=actor)


@transaction.atomic
def update_oven(*, actor: User, oven: Oven, **values: Any) -> Oven:
    oven = audit.lock(Oven, oven.pk)
    audit.change(oven, values, actor=actor)
    if running := oven.sets.filter(stopped_at=None).first():
        if oven.retired:
            raise ValidationError({"retired": "Stop or move the sets in it first."})
        if not oven.reaches(running.temperature_c):
            raise ValidationError(
                f"The oven is running at {celsius(running.temperature_c)}, outside that range."
            )
    return oven
