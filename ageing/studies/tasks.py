from celery import shared_task

from ageing.studies import evaluations


@shared_task(name="evaluate_study", soft_time_limit=300)
def evaluate_study(study_id: int) -> None:
    evaluations.refresh(study_id)


@shared_task(name="sweep")
def sweep() -> None:
    """Queue every study whose evaluation is behind its data."""
    for study_id in list(evaluations.due().values_list("pk", flat=True)):
        evaluate_study.delay(study_id)
