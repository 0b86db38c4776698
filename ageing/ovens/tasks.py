from celery import shared_task

from ageing.ovens import importing
from ageing.queue import enqueue


@shared_task(name="import_log")
def import_log(log_id: int) -> None:
    importing.run_import(log_id)


@shared_task(name="sweep_logs")
def sweep_logs() -> None:
    """Start again each import whose message or worker was lost."""
    for log_id in importing.abandoned().values_list("pk", flat=True):
        enqueue(import_log, log_id, slow=True)
