from bisect import bisect_right
from collections.abc import Callable
from datetime import datetime
from itertools import accumulate

from django.utils import timezone

from ageing.studies.loading import entry_times_of
from ageing.studies.models import Study
from endurance.standards import INDEX_H
from presentation.charts.chart import Chart
from presentation.charts.ti_history import PastEvaluation, history_chart


def ti_history(study: Study) -> Chart | None:
    rows = study.evaluations.order_by("revision", "id").values_list(
        "computed_at", "status", "ti", "forecast_ti", "forecast_ti_lower", "forecast_ti_upper"
    )
    last_test_by = _last_test_by(study)
    past = [PastEvaluation(timezone.localdate(last_test_by(row[0])), *row[1:]) for row in rows]
    # A class is a temperature at 20 000 h.
    return history_chart(past, study.item.thermal_class if study.index_h == INDEX_H else None)


def _last_test_by(study: Study) -> Callable[[datetime], datetime]:
    """Return a function that gives the time of the latest test that was on record at a moment.

    Without any, as in a study of typed times, it gives that moment itself.
    """
    entries = sorted(entry_times_of(study))
    recorded = [recorded_at for recorded_at, _ in entries]
    latest = list(accumulate((tested_at for _, tested_at in entries), max))

    def last_test(moment: datetime) -> datetime:
        count = bisect_right(recorded, moment)
        return latest[count - 1] if count else moment

    return last_test
