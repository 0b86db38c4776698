from celery import shared_task

from reports.feed import numbering


@shared_task(name="number_events")
def number_events() -> None:
    """Keep the work short for whoever reads the feed next."""
    numbering.number_events()
