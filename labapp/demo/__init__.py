"""A laboratory with simulated studies, entered through the same services as real ones."""

import secrets

from django.db import transaction

from accounts.models import Role, User
from accounts.services import create_user, update_user
from labapp.demo.studies import simulate_studies


@transaction.atomic
def open_demo() -> dict[str, str]:
    """Fill the demo if it is empty, and give each role's account a new password."""
    if not User.objects.exists():
        people = {
            role: create_user(actor=None, username=role.value, role=role.value) for role in Role
        }
        simulate_studies(engineer=people[Role.ENGINEER], technician=people[Role.TECHNICIAN])
    passwords = {}
    for user in User.objects.filter(username__in=Role.values).order_by("pk"):
        passwords[user.username] = "-".join(secrets.token_hex(2) for _ in range(3))
        update_user(actor=None, user=user, password=passwords[user.username])
    return passwords
