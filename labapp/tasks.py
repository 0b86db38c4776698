from celery import shared_task

from core.api import idempotency
from labapp import heartbeat
from labapp.backups import automatic


@shared_task(name="heartbeat")
def record_heartbeat() -> None:
    """Record a heartbeat, which shows that beat, the broker and a worker all work."""
    heartbeat.record_event(heartbeat.HEARTBEAT)


@shared_task(name="back_up_daily")
def back_up_daily() -> None:
    automatic.back_up_daily()


@shared_task(name="forget_idempotency_keys")
def forget_idempotency_keys() -> None:
    idempotency.forget_old_keys()
