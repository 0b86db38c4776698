from django.core.exceptions import ValidationError
from django.db import transaction

from labapp.cli import CommandError
from labapp.cli.startup import open_laboratory


def run(*, name: str, role: str, token: bool) -> None:
    open_laboratory()
    from accounts.passwords import ask_new_password
    from accounts.services import create_user
    from accounts.tokens import issue_token

    try:
        hint = "For an account without one, add --token."
        password = "" if token else ask_new_password(if_empty=hint)
        with transaction.atomic():
            user = create_user(
                actor=None, username=name, role=role, password=password, reason="labapp adduser"
            )
            secret = issue_token(actor=None, user=user, name="labapp adduser")[1] if token else ""
    except ValidationError as error:
        raise CommandError(" ".join(error.messages)) from None
    print(f"Added {name} as {role}.")
    if token:
        print(f"This API token is shown only now:\n{secret}")
