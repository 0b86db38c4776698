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
        found = oven_conditions(self.object)
        figures = [
            ("Index of the line", found.ti, found.ti_with_equivalent_hours),
            ("Forecast", found.forecast_ti, found.forecast_ti_with_equivalent_hours),
        ]
        shifts = [
            (name, ti, moved, f"{moved - ti:+z.2f}") for name, ti, moved in figures if ti and moved
        ]
        return super().get_context_data(**kwargs) | {"conditions": found, "shifts": shifts}
