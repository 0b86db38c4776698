"""The four roles, and the user as the layers below `accounts` know it."""

from typing import TYPE_CHECKING

from django.db import models

if TYPE_CHECKING:
    # django-stubs resolves this to the model that AUTH_USER_MODEL names.
    from django.contrib.auth.models import _User as User
else:
    from django.contrib.auth.base_user import AbstractBaseUser as User

__all__ = ["ACTS_AS", "Role", "User", "role_needed"]


class Role(models.TextChoices):
    """Each role may do all that the ones before it may."""

    VIEWER = "viewer"
    TECHNICIAN = "technician"
    ENGINEER = "engineer"
    ADMIN = "admin"


ACTS_AS = {
    held: {role: rank <= held_rank for rank, role in enumerate(Role.values)}
    for held_rank, held in enumerate(Role.values)
}
"""A table of whether a role that is held (first key) includes another role (second key)."""


def role_needed(user: User, role: Role) -> str:
    return f"This needs the {role} role, and yours is {user.role}. An admin can change that."
