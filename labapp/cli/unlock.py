from django.core.exceptions import ValidationError

from endurance.wording import series
from labapp.cli import CommandError
from labapp.cli.startup import open_existing_laboratory


def run(*, name: str) -> None:
    open_existing_laboratory()
    from accounts.lockouts import unlock
    from accounts.services import user_named

    try:
        user = user_named(name)
    except ValidationError as error:
        raise CommandError(" ".join(error.messages)) from None
    if addresses := unlock(actor=None, user=user):
        print(f"{name} was locked out from {series(addresses)}, and may try again now.")
    else:
        print(f"{name} is not locked out. For a new password: labapp manage changepassword {name}")
    if not user.is_active:
        print("The account is inactive, so an admin must still activate it.")
