"""The pages on ovens: their timeline, each one's log, and what a study's cycles met in them."""

from collections import defaultdict
from datetime import UTC, date, datetime, time, timedelta
from typing import Any

from django import forms
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.utils import timezone

from ageing.ovens.models import Oven
from ageing.ovens.timeline import equipment_timeline
from ageing.studies.models import Study
from core import clock, history
from core.files import download
from core.views.base import ListPage, Page, RecordPage
from endurance.files.writing import as_csv
from reports.bench import occupancy
from reports.bench.conditions import oven_conditions
from reports.bench.oven_log import log_chart
from specimens.occupancy import with_running_sets

_OVENS = Oven.objects.prefetch_related("calibrations")
_DATE = forms.DateInput({"type": "date"}, format="%Y-%m-%d")


class OvenList(ListPage[Oven]):
    queryset = _OVENS
    template_name = "bench/oven_list.html"
    section = "ovens"
    search_fields = ["code", "notes"]

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        context, bars = super().get_context_data(**kwargs), defaultdict(list)
        for each in occupancy.bookings():
            left, right = occupancy.place(each.started_on), occupancy.place(each.ends_on)
            bars[each.oven].append((each, left, round(max(right - left, 0.4), 2)))
        return context | {
            "rows": [(oven, bars[oven.pk]) for oven in context["object_list"]],
            "months": occupancy.months(),
            "today": occupancy.place(clock.today()),
        }


class PeriodForm(forms.Form):
    first = forms.DateField(label="From", widget=_DATE)
    last = forms.DateField(label="To", widget=_DATE)

    def clean(self) -> dict[str, Any]:
        data = self.cleaned_data
        if len(data) == 2 and not date(1970, 1, 2) <= data["first"] <= data["last"] < date(
            3000, 1, 1
        ):
            raise forms.ValidationError("Give two dates, the earlier one first.")
        return data


class OvenPage(RecordPage[Oven]):
    template_name = "bench/oven.html"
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
        start_s, end_s = (
            _midnight_s(period["first"]),
            _midnight_s(period["last"] + timedelta(days=1)),
        )
        return super().get_context_data(**kwargs) | {
            "form": form,
            "latest": latest,
            "latest_at": latest_at,
            "chart": log_chart(self.object, start_s, end_s),
            "year": {"first": last - timedelta(days=365), "last": last},
        }


class StudyOvens(RecordPage[Study]):
    queryset = Study.objects.with_line()
    template_name = "bench/study_ovens.html"
    section = "studies"
    tab = "ovens"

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


def _midnight_s(day: date) -> int:
    return int(timezone.make_aware(datetime.combine(day, time())).timestamp())


class RemovedReadingsExport(Page):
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
        return download(f"oven-{pk}-removed-readings.csv", as_csv(rows).encode("utf-8-sig"))
