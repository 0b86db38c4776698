from celery import shared_task

from ageing.bench.digest import send_due_digests


@shared_task(name="send_digests")
def send_digests() -> None:
    send_due_digests()
