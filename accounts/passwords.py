"""Asking for a password: at a terminal, or again under the same throttle as signing in."""

import getpass

from django.contrib.auth import authenticate
from django.core.exceptions import ValidationError
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import render

from accounts.models import User

LOCKED = "There were too many wrong passwords. Try again in 15 minutes, or ask an admin."


def confirm_password(request: HttpRequest, user: User, password: str, *, field: str) -> None:
    """Refuse a password that is not the user's.

    Call this outside a transaction, whose rollback would forget the failed attempt.
    """
    if authenticate(request, username=user.username, password=password) != user:
        raise ValidationError({field: "That is not your current password."})


def locked_out(request: HttpRequest, *args: object, **kwargs: object) -> HttpResponse:
    if request.path.startswith("/api/"):
        return JsonResponse({"detail": LOCKED}, status=429)
    return render(request, "accounts/locked.html", {"explanation": LOCKED}, status=429)


def ask_new_password(*, if_empty: str = "") -> str:
    try:
        password = getpass.getpass("Password: ")
        again = getpass.getpass("Password again: ")
    except EOFError:
        password = again = ""
    if not password:
        raise ValidationError(f"No password was given. {if_empty}".strip())
    if password != again:
        raise ValidationError("The two passwords differ.")
    return password
