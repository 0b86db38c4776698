"""Recording who got in and who tried, for the audit log and for fail2ban."""

import json
import logging
from collections.abc import Mapping
from typing import Any

from django.http import HttpRequest

from accounts.models import SignIn, User

logger = logging.getLogger(__name__)

Outcome = SignIn.Outcome
_SHORTEST_PASSWORD = 10


def address_of(request: HttpRequest) -> str | None:
    """Return the client's address, which `labapp.proxy` has taken from a trusted proxy."""
    return request.META.get("REMOTE_ADDR") or None


def on_signed_in(*, request: HttpRequest, user: User, **kwargs: Any) -> None:
    record(Outcome.SIGNED_IN, user.username, address_of(request), user=user)


def on_failed(
    *, credentials: Mapping[str, Any], request: HttpRequest | None = None, **kwargs: Any
) -> None:
    if request is None:
        return
    username, address = _shown(str(credentials.get("username") or "")), address_of(request)
    # django-axes has marked the request by now. It counts no attempt during a lock-out.
    is_locked = getattr(request, "axes_locked_out", False)
    if is_locked and getattr(request, "axes_failures_since_start", None) is None:
        # These cost their sender nothing, so they must not be able to fill the database.
        _log("refused", username, address)
        return
    record(Outcome.FAILED, username, address, user=None)
    if is_locked:
        record(Outcome.LOCKED_OUT, username, address, user=None)


def record(outcome: Outcome, username: str, address: str | None, *, user: User | None) -> None:
    _log(outcome.value, username, address)
    # A laboratory without people stays empty, so that a backup can still be restored into it.
    if user or User.objects.exists():
        printable = "".join(filter(str.isprintable, username))[:60]
        SignIn.objects.create(
            outcome=outcome, username=printable, address=(address or "")[:45], user=user
        )


def _shown(typed: str) -> str:
    """Shorten a name that is nobody's if it could be a password, typed into the wrong box."""
    is_known = typed.isprintable() and User.objects.filter(username__iexact=typed).exists()
    return typed if is_known or len(typed) < _SHORTEST_PASSWORD else f"{typed[:2]}…"


def _log(outcome: str, username: str, address: str | None) -> None:
    # The name comes last and is quoted, so that whoever types it cannot forge a line.
    level = logging.INFO if outcome in {Outcome.SIGNED_IN, Outcome.UNLOCKED} else logging.WARNING
    logger.log(level, "%s address=%s name=%s", outcome, address or "-", json.dumps(username[:60]))
