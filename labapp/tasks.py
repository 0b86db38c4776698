from contextlib import suppress

from celery import shared_task

from core.api import idempotency
from labapp import heartbeat, mail
from labapp.backups import automatic
from labapp.backups.archive import BackupError
from labapp.backups.origin import present_origin


@shared_task(name="heartbeat")
def record_heartbeat() -> None:
    """Record a heartbeat, which shows that beat, the broker and a worker all work."""
    origin = present_origin()
    heartbeat.record_event(heartbeat.HEARTBEAT, f"{origin.database_key} {origin.database}")


@shared_task(name="back_up_daily")
def back_up_daily() -> None:
    # A failure has been reported, and the next run tries again.
    with suppress(BackupError):
        if automatic.is_automatic():
            automatic.back_up_daily()


@shared_task(name="check_mail_server")
def check_mail_server() -> None:
    mail.check_server()


@shared_task(name="forget_idempotency_keys")
def forget_idempotency_keys() -> None:
    idempotency.forget_old_keys()
