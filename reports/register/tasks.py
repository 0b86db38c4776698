from celery import shared_task

from reports.register import entries


@shared_task(name="catch_up_register")
def catch_up_register() -> None:
    entries.rewrite_entries(entries.behind())
