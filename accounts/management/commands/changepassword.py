"""Django's command of this name would leave no history, and would not lift a lock-out."""

import getpass
from typing import Any

from django.core.exceptions import ValidationError
from django.core.management.base import BaseCommand, CommandError, CommandParser

from accounts.passwords import ask_new_password
from accounts.services import update_user, user_named
from endurance.wording import count


class Command(BaseCommand):
    help = "Give someone a new password, and lift their lock-out."
    requires_migrations_checks = True
    requires_system_checks: list[str] = []

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("username", nargs="?", help="default: your name on this computer")
        parser.add_argument("--revoke-tokens", action="store_true", help="end their tokens too")
        parser.add_argument("--database", choices=["default"], help="there is only one")

    def handle(self, *, username: str | None, revoke_tokens: bool, **options: Any) -> None:
        try:
            user = update_user(
                actor=None,
                user=user_named(username or getpass.getuser()),
                password=ask_new_password(),
                revoke_tokens=revoke_tokens,
                password_reason="New password, from the command line",  # noqa: S106
            )
        except ValidationError as error:
            raise CommandError(" ".join(error.messages)) from None
        self.stdout.write(f"The password of {user.username} is changed, and no lock-out is left.")
        if not user.is_active:
            self.stdout.write("The account is inactive, so an admin must still activate it.")
        if left := user.tokens.in_force().count():
            self.stdout.write(
                f"They still have {count(left, 'token')}, which --revoke-tokens ends."
            )
