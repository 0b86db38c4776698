from collections.abc import Iterator
from typing import Any

from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import redirect, render, resolve_url

from ageing.studies.models import Study
from core import clock
from core.files import streamed_download
from core.views.base import BaseView
from endurance.files.writing import as_csv
from reports.audit_log.forms import AuditLogForm
from reports.audit_log.log import AuditLog
from reports.records.exports import change_rows

PAGE_SIZE = 50
_HEADER = "at,by,what,action,field,old,new,reason,kind,record,study\r\n"


class AuditLogView(BaseView):
    section = "studies"
    tab = "audit_log"

    def get(self, request: HttpRequest) -> HttpResponse:
        form = AuditLogForm(request.GET, reader=self.actor)
        log: Any = AuditLog(self.actor, **form.cleaned_data) if form.is_valid() else []
        page = Paginator(log, PAGE_SIZE).get_page(request.GET.get("page"))
        studies = Study.objects.only("title").in_bulk({x.study_id for x in page} - {None})
        entries = [(each.change, studies.get(each.study_id)) for each in page]
        context = {"view": self, "form": form, "page_obj": page, "entries": entries}
        return render(request, "audit_log/audit_log.html", context)


class AuditLogExportView(BaseView):
    def get(self, request: HttpRequest) -> HttpResponseBase:
        form = AuditLogForm(request.GET, reader=self.actor)
        if not form.is_valid():
            return redirect(f"{resolve_url('audit-log')}?{request.GET.urlencode()}")
        name = f"audit-log-{clock.today().isoformat()}.csv"
        return streamed_download(name, _csv(AuditLog(self.actor, **form.cleaned_data)))


def _csv(log: AuditLog) -> Iterator[bytes]:
    # The byte order mark makes Excel read the file as UTF-8.
    yield _HEADER.encode("utf-8-sig")
    for entries in log.oldest_first():
        rows = [
            row | {"kind": kind, "record": change.record_id, "study": study_id}
            for change, kind, study_id in entries
            for row in change_rows(change)
        ]
        yield as_csv(rows).partition("\r\n")[2].encode()
