"""API tokens. Only a digest is stored, so a copy of the database lets nobody in."""

import hashlib
import secrets
from datetime import date

from django.core.exceptions import ValidationError
from django.db import transaction

from accounts.models import ApiToken, ApiTokenQuerySet, User
from core import audit, clock
from core.roles import Role


def issue_token(
    *,
    actor: User | None,
    user: User,
    name: str,
    scope: str = ApiToken.Scope.API,
    expires_on: date | None = None,
) -> tuple[ApiToken, str]:
    """Create a token, and return it with its secret, which cannot be read again."""
    secret = f"elab_{secrets.token_hex(24)}"
    token = ApiToken(
        user=user,
        name=name,
        scope=scope,
        expires_on=expires_on,
        prefix=secret[:11],
        digest=_digest(secret),
    )
    if token.expired:
        raise ValidationError({"expires_on": "That day has passed."})
    return audit.save(token, actor=actor), secret


@transaction.atomic
def revoke_token(*, actor: User | None, token: ApiToken, reason: str = "") -> None:
    token = audit.lock(ApiToken, token.pk)
    audit.change(token, {"revoked_at": token.revoked_at or clock.now()}, actor=actor, reason=reason)


def revoke_all(*, actor: User | None, user: User, reason: str) -> None:
    for token in user.tokens.in_force():
        revoke_token(actor=actor, token=token, reason=reason)


def manageable_by(user: User) -> ApiTokenQuerySet:
    """Select the tokens that the user may see and revoke: their own, or for an admin anyone's."""
    tokens = ApiToken.objects.select_related("user")
    return tokens if user.has_role(Role.ADMIN) else tokens.filter(user=user)


def find_token(secret: str, *scopes: str) -> ApiToken | None:
    usable = ApiToken.objects.filter(scope__in=scopes, revoked_at=None, user__is_active=True)
    token = usable.select_related("user").filter(digest=_digest(secret)).first()
    return None if token is None or token.expired else token


def _digest(secret: str) -> str:
    # 192 random bits cannot be guessed, so a slow, salted hash would only slow each request.
    return hashlib.sha256(secret.encode()).hexdigest()
