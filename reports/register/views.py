from collections import defaultdict
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render, resolve_url

from ageing.studies.filters import RESULT_CHOICES
from ageing.studies.models import RegisterEntry
from ageing.studies.registry import all_methods
from core.views.base import BaseView
from reports.attention.items import summary
from reports.register import exports
from reports.register.query import RegisterQuery
from reports.register.rows import rows_of
from reports.register.table import render_table

_MAIN_FILTERS = {"stage", "result", "year"}


class RegisterView(BaseView):
    section = "studies"
    tab = "register"

    def get(self, request: HttpRequest) -> HttpResponse:
        # The form sends its empty fields too, which would clutter an address that is to be kept.
        if blank := [name for name, value in request.GET.items() if not value]:
            given = request.GET.copy()
            for name in blank:
                del given[name]
            return redirect(f"{request.path}?{given.urlencode()}".removesuffix("?"))
        query = RegisterQuery(request.GET)
        page, rows, hidden = query.listing()
        context: dict[str, Any] = {
            "view": self,
            "query": query,
            "asked": defaultdict(str, request.GET.dict()),
            "rows": rows,
            "table": render_table(rows, query.headings()),
            "page_obj": page,
            "listed": page.paginator.count,
            "hidden": hidden,
            "attention": None if request.GET else summary(),
            "stages": RegisterEntry.Stage.choices,
            "results": RESULT_CHOICES,
            "kinds": [(str(each.kind), each.title) for each in all_methods()],
            "has_more_filters": bool(query.filters.keys() - _MAIN_FILTERS),
        }
        return render(request, "register/register.html", context)


class RegisterExportView(BaseView):
    def get(self, request: HttpRequest, form: str) -> HttpResponse:
        query = RegisterQuery(request.GET)
        if query.problems:
            return redirect(f"{resolve_url('home')}?{request.GET.urlencode()}")
        return exports.export(rows_of(query.studies()), form)
