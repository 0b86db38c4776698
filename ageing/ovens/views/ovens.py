"""The list of ovens, and each oven's page with its temperature log."""

from datetime import UTC, datetime, timedelta
from typing import Any

from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.utils import timezone

from ageing.ovens.forms import PeriodForm
from ageing.ovens.log_chart import log_chart
from ageing.ovens.models import Oven
from ageing.ovens.timeline import equipment_timeline
from core import clock, history
from core.files import download_response
from core.views.base import BaseView, RecordDetailView
from core.views.retiring import RetirableListView
from endurance.files.writing import as_csv
from specimens.occupancy import with_running_sets

_OVENS = Oven.objects.prefetch_related("calibrations")


class OvenListView(RetirableListView[Oven]):
    queryset = _OVENS
    template_name = "ovens/oven_list.html"
    section = "ovens"
    search_fields = ["code", "notes"]


class OvenDetailView(RecordDetailView[Oven]):
    template_name = "ovens/oven_detail.html"
    section = "ovens"

    def get_queryset(self) -> QuerySet[Oven]:
        return with_running_sets(_OVENS)

    def changes(self) -> list[history.Change]:
        return equipment_timeline(self.object)

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        latest = self.object.readings.order_by("at_s").last()
        latest_at = latest and datetime.fromtimestamp(latest.at_s, timezone.get_current_timezone())
        last = latest_at.date() if latest_at else clock.today()
        period = {"first": last - timedelta(days=13), "last": last}
        form = PeriodForm(self.request.GET if "first" in self.request.GET else None, initial=period)
        period = form.cleaned_data if form.is_valid() else period
        start_s = int(clock.start_of(period["first"]).timestamp())
        end_s = int(clock.start_of(period["last"] + timedelta(days=1)).timestamp())
        return super().get_context_data(**kwargs) | {
            "form": form,
            "latest": latest,
            "latest_at": latest_at,
            "chart": log_chart(self.object, start_s, end_s),
            "year": {"first": last - timedelta(days=365), "last": last},
        }


class RemovedReadingsExportView(BaseView):
    def get(self, request: HttpRequest, pk: int) -> HttpResponse:
        rows = [
            {
                "time": datetime.fromtimestamp(at_s, UTC).isoformat(),
                "temperature_c": temperature_c,
                "removed_by": each.removed_by.username,
                "reason": each.reason,
            }
            for each in get_object_or_404(Oven, pk=pk).removed_readings.select_related("removed_by")
            for at_s, temperature_c in each.readings
        ]
        return download_response(
            f"oven-{pk}-removed-readings.csv", as_csv(rows).encode("utf-8-sig")
        )
