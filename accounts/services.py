from typing import Any

from axes.utils import reset as reset_throttle
from django.contrib.auth.password_validation import validate_password
from django.core.exceptions import ValidationError
from django.db import transaction

from accounts.models import User
from core import audit
from core.roles import Role


def create_user(*, actor: User | None, password: str = "", reason: str = "", **values: Any) -> User:
    """Create a user. One who has no password can act only through a token."""
    user = User(**values)
    if password:
        _set_password(user, password)
    else:
        user.set_unusable_password()
    return audit.save(user, actor=actor, reason=reason)


@transaction.atomic
def update_user(*, actor: User | None, user: User, password: str = "", **values: Any) -> User:
    # All admins are locked together, or two of them could each remove the other.
    admins = list(User.objects.select_for_update(no_key=True).filter(role=Role.ADMIN))
    user = audit.lock(User, user.pk)
    if [admin for admin in admins if admin.is_active] == [user]:
        for name in audit.changed_values(user, values).keys() & {"role", "is_active"}:
            raise ValidationError({name: "This is the only admin. Make someone else one first."})
    audit.change(user, values, actor=actor)
    if password:
        _set_password(user, password)
        audit.save(user, actor=actor, reason="New password")
        reset_throttle(username=user.username)
    return user


def _set_password(user: User, password: str) -> None:
    try:
        validate_password(password, user)
    except ValidationError as error:
        raise ValidationError({"password": error.messages}) from None
    user.set_password(password)
