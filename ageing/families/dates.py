"""The day on which each finished study of a family had its last test."""

from datetime import date, timedelta

from django.db.models import Max, Min, Q
from django.db.models.functions import Coalesce
from django.utils import timezone

from ageing.studies.models.studies import StudyQuerySet
from endurance import Status

# No real study ends sooner, so one that did was imported, or typed in afterwards.
SHORTEST_STUDY = timedelta(days=30)


def last_test_dates(studies: StudyQuerySet) -> dict[int, date]:
    """Map each study's id to the date of its last test, if its records tell that."""
    standing = Q(sets__cycles__struck_out=False)
    tested_at = Coalesce("sets__cycles__tested_at", "sets__cycles__recorded_at")
    cycles = (
        studies.values("pk", "created_at")
        .annotate(
            last_cycle_at=Max(tested_at, filter=standing),
            last_stated_at=Max("sets__cycles__tested_at", filter=standing),
        )
        .values_list("pk", "created_at", "last_cycle_at", "last_stated_at")
    )
    # A study of times has no cycles, so it counts from when it was first seen to be finished.
    is_finished = Q(evaluations__status__in=[Status.VALID, Status.NOT_VALID])
    finished = studies.values("pk").annotate(at=Min("evaluations__computed_at", filter=is_finished))
    finished_at = dict(finished.values_list("pk", "at"))
    dates = {}
    for pk, created_at, last_cycle_at, last_stated_at in cycles:
        last_at = last_cycle_at or finished_at.get(pk)
        if last_at and (last_at == last_stated_at or last_at - created_at >= SHORTEST_STUDY):
            dates[pk] = timezone.localdate(last_at)
    return dates
