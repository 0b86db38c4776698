from celery import shared_task

from ageing.studies import evaluations
from ageing.studies.models import Study


@shared_task(name="evaluate_study")
def evaluate_study(study_id: int) -> None:
    evaluations.refresh(study_id)


@shared_task(name="sweep")
def sweep() -> None:
    """Queue every study whose evaluation is behind its data."""
    for study_id in list(Study.objects.stale().values_list("pk", flat=True)):
        evaluate_study.delay(study_id)
