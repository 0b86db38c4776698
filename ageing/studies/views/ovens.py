from typing import Any

from django.db.models import QuerySet

from ageing.studies.models import Study
from ageing.studies.oven_conditions import oven_conditions
from core.views.base import RecordDetailView


class StudyOvensView(RecordDetailView[Study]):
    template_name = "studies/study_ovens.html"
    section = "studies"
    tab = "ovens"

    def get_queryset(self) -> QuerySet[Study]:
        return Study.objects.with_line()

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        conditions = oven_conditions(self.object)
        figures = [
            ("Index of the line", conditions.ti, conditions.ti_with_equivalent_hours),
            ("Forecast", conditions.forecast_ti, conditions.forecast_ti_with_equivalent_hours),
        ]
        shifts = [
            (name, ti, adjusted, f"{adjusted - ti:+z.2f}")
            for name, ti, adjusted in figures
            if ti and adjusted
        ]
        return super().get_context_data(**kwargs) | {"conditions": conditions, "shifts": shifts}
