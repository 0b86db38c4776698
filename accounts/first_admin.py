"""The link that creates a new laboratory's admin, in place of a default password."""

from datetime import timedelta
from typing import Any

from django.contrib.auth.hashers import UNUSABLE_PASSWORD_PREFIX
from django.core import signing
from django.urls import reverse

from accounts.models import User
from accounts.services import create_user
from core.roles import Role

LINK_LIFETIME = timedelta(hours=24)


def is_needed() -> bool:
    """Say whether the laboratory still lacks an admin who can sign in."""
    admins = User.objects.filter(role=Role.ADMIN, is_active=True)
    return not admins.exclude(password__startswith=UNUSABLE_PASSWORD_PREFIX).exists()


def link_path() -> str:
    return reverse("first-admin", args=[_signer().sign(_admins_ever_created())])


def is_valid(token: str) -> bool:
    try:
        signed_count = _signer().unsign(token, max_age=LINK_LIFETIME)
    except signing.BadSignature:
        return False
    return signed_count == _admins_ever_created() and is_needed()


def create_admin(**values: Any) -> User:
    return create_user(actor=None, role=Role.ADMIN, reason="First set-up", **values)


def _admins_ever_created() -> str:
    # People are never deleted, so a link that has made an admin can never match again.
    return str(User.history.filter(role=Role.ADMIN, history_type="+").count())


def _signer() -> signing.TimestampSigner:
    return signing.TimestampSigner(salt="accounts.first_admin", sep=".")
