"""Paper sheets for the high-voltage cage, where no tablet goes."""

from dataclasses import dataclass

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse

from ageing.bench.jobs import BenchJob, Stage, jobs, running_sets
from ageing.bench.labels import qr_image
from ageing.bench.today import ids_in
from ageing.studies.layout import DrawnHolder, drawn_holders
from core import clock
from core.views.base import BaseView

_FILTERS = {"set": "pk__in", "holder": "mountings__holder__in", "oven": "oven__in"}


@dataclass(frozen=True)
class Sheet:
    job: BenchJob
    holders: list[DrawnHolder]
    image: str


class SheetsView(BaseView):
    """A sheet for each set that the query string names by `set` or `holder`.

    Without those it is the day's round, of one `oven` or of all: the sets that are due or out.
    """

    section = "today"

    def get(self, request: HttpRequest) -> HttpResponse:
        named = {name: ids_in(request, name) for name in _FILTERS if name in request.GET}
        sets = running_sets().filter(**{_FILTERS[name]: ids for name, ids in named.items()})
        chosen = sorted(jobs(sets.distinct()), key=lambda job: job.place)
        if is_round := not named.keys() & {"set", "holder"}:
            chosen = [job for job in chosen if job.is_due or job.stage is Stage.COOLING]
        sheets = [
            Sheet(
                job,
                drawn_holders(job.set, job.absent),
                qr_image(request, reverse("scan-set", args=[job.set.pk])),
            )
            for job in chosen
        ]
        context = {"view": self, "sheets": sheets, "is_round": is_round, "now": clock.now()}
        return render(request, "bench/sheets.html", context)
