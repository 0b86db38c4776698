from celery import shared_task

from reports.issuing import voiding
from reports.issuing.models import Submission


@shared_task(name="recheck_submissions")
def recheck_submissions() -> None:
    """Make up for a recheck that was lost, as when a process ended just after its commit."""
    voiding.recheck(Submission.objects.all())
