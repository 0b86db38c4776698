"""Asking for new evaluations when the records of equipment change."""

from collections.abc import Iterable
from typing import Any

from django.db.models import QuerySet

from ageing.ovens.models import Oven, ProofTester
from ageing.studies.methods import all_methods
from ageing.studies.models import Stay, StayLog
from ageing.studies.revisions import raise_revision
from ageing.studies.services.stays import stays_during
from endurance.exposure import Span


def on_readings_changed(*, oven: Oven, span: Span, **kwargs: Any) -> None:
    # A logger may report every minute. Its readings count once the set has come out.
    stays = stays_during(oven, span).exclude(unloaded_at=None)
    _mark(stays)
    StayLog.objects.filter(stay__in=stays).delete()


def on_calibration_changed(*, equipment: Oven | ProofTester, **kwargs: Any) -> None:
    used = {"oven" if isinstance(equipment, Oven) else "tester": equipment}
    stays = equipment.stays.all() if isinstance(equipment, Oven) else Stay.objects.none()
    entered = {e.specimen_set.study_id for method in all_methods() for e in method.entries(**used)}
    _mark(stays, entered)


def _mark(stays: QuerySet[Stay], others: Iterable[int] = ()) -> None:
    for study_id in sorted({*stays.values_list("specimen_set__study", flat=True), *others}):
        raise_revision(study_id)
