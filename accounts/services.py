from typing import Any

from django.contrib.auth.hashers import make_password
from django.contrib.auth.password_validation import validate_password
from django.core.exceptions import ValidationError
from django.db import transaction

from accounts import lockouts, tokens
from accounts.models import User
from core import audit
from core.roles import Role


def create_user(*, actor: User | None, password: str = "", reason: str = "", **values: Any) -> User:
    """Create a user. One who has no password can act only through a token."""
    user = User(**values)
    if password:
        _check_password(user, password)
        user.set_password(password)
    else:
        user.set_unusable_password()
    return audit.save(user, actor=actor, reason=reason)


def update_user(
    *,
    actor: User | None,
    user: User,
    password: str = "",
    revoke_tokens: bool = False,
    password_reason: str = "New password",  # noqa: S107
    **values: Any,
) -> User:
    # Hashing is slow on purpose, so it is done before anything is locked.
    hashed = make_password(password) if password else ""
    with transaction.atomic():
        # All admins are locked together, or two of them could each remove the other.
        admins = list(User.objects.select_for_update(no_key=True).filter(role=Role.ADMIN))
        user = audit.lock(User, user.pk)
        changed = audit.changed_values(user, values)
        if [admin for admin in admins if admin.is_active] == [user]:
            for name in changed.keys() & {"role", "is_active"}:
                raise ValidationError(
                    {name: "This is the only admin. Make someone else one first."}
                )
        # Reactivating does this too, for those whom version 0.1.0 deactivated without it.
        if "is_active" in changed:
            values["session_generation"] = user.session_generation + 1
            tokens.revoke_all(actor=actor, user=user, reason="The account was deactivated")
        elif revoke_tokens:
            tokens.revoke_all(actor=actor, user=user, reason=password_reason if password else "")
        audit.change(user, values, actor=actor)
        if password:
            _check_password(user, password)
            user.password = hashed
            audit.save(user, actor=actor, reason=password_reason)
            lockouts.unlock(actor=actor, user=user)
    return user


def user_named(username: str) -> User:
    """Find the person whom a command names."""
    if user := User.objects.filter(username=username).first():
        return user
    similar = User.objects.filter(username__iexact=username).first()
    hint = f" Did you mean {similar.username}?" if similar else ""
    raise ValidationError(f"Nobody in this laboratory is called {username}.{hint}")


def _check_password(user: User, password: str) -> None:
    try:
        validate_password(password, user)
    except ValidationError as error:
        raise ValidationError({"password": error.messages}) from None
