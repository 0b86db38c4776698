from celery import shared_task

from labapp import signs
from labapp.backups import automatic


@shared_task(name="heartbeat")
def heartbeat() -> None:
    """It arrives only if beat, the broker and a worker all work."""
    signs.leave(signs.HEARTBEAT)


@shared_task(name="back_up_daily")
def back_up_daily() -> None:
    automatic.back_up_daily()
