"""Tasks that answer on a Redis list."""

import time
from functools import cache

import redis
from celery import shared_task
from django.conf import settings

from ageing.studies.models import Study


@cache
def _redis() -> redis.Redis:
    return redis.Redis.from_url(settings.REDIS_URL)


@shared_task(name="empty")
def empty() -> None:
    _redis().rpush("answers", 0)


@shared_task(name="time_calculation")
def time_calculation(study_id: int) -> None:
    """Time the calculation alone, without reading its data or storing its result."""
    study = Study.objects.get(pk=study_id)
    calculate = study.method.prepare(study)
    began = time.perf_counter()
    calculate()
    _redis().rpush("answers", time.perf_counter() - began)
