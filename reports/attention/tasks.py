from celery import shared_task

from reports.attention.delivery import send_due


@shared_task(name="notify")
def notify(study_id: int) -> None:
    send_due(study_id)


@shared_task(name="send_notifications")
def send_notifications() -> None:
    """Send what has waited, what failed before, and what the broker lost."""
    send_due()
