from django.utils import timezone

from ageing.studies.models import Study
from presentation.charts.chart import Chart
from presentation.charts.ti_history import PastEvaluation, history_chart


def ti_history(study: Study) -> Chart | None:
    rows = study.evaluations.order_by("revision", "id").values_list(
        "computed_at", "status", "ti", "forecast_ti", "forecast_ti_lower", "forecast_ti_upper"
    )
    zone = timezone.get_current_timezone()
    past = [PastEvaluation(row[0].astimezone(zone), *row[1:]) for row in rows]
    return history_chart(past, study.item.thermal_class)
