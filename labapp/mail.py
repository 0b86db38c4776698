"""Django's SMTP backend, which also notes for Status whether the server can be used."""

from contextlib import suppress

from django.conf import settings
from django.core.mail.backends import smtp

from labapp import heartbeat


class EmailBackend(smtp.EmailBackend):
    def open(self) -> bool | None:
        try:
            is_new = super().open()
        except (OSError, ValueError) as error:
            heartbeat.record_event(heartbeat.MAIL_FAILURE, str(error) or type(error).__name__)
            raise
        if is_new:
            heartbeat.clear_event(heartbeat.MAIL_FAILURE)
        return is_new


def check_server() -> None:
    """Connect and sign in without sending, so that a fault shows before a message is lost."""
    if settings.SENDS_MAIL:
        with suppress(OSError, ValueError), EmailBackend():
            pass
