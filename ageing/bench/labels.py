"""QR labels, and where scanning one leads. A scan itself changes nothing."""

import re
from dataclasses import dataclass

import segno
from django.conf import settings
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse

from ageing.bench.jobs import Stage, jobs, running_sets, sets_under_voltage
from ageing.ovens.models import Oven
from core.roles import Role
from core.views.base import BaseView
from specimens.models import Holder

# Any symbol may stand for a slash, as a scanner set to another keyboard layout changes them.
_LABEL = re.compile(r"scan\W(holder|oven)\W(\d{1,15})\W?$", re.IGNORECASE | re.ASCII)
_KINDS: dict[str, type[Holder] | type[Oven]] = {"holder": Holder, "oven": Oven}


@dataclass(frozen=True)
class Label:
    kind: str
    code: str
    image: str


class LabelsView(BaseView):
    """A sheet of labels for all holders or ovens in use, or for the ids in the query string."""

    kind = ""

    def get(self, request: HttpRequest) -> HttpResponse:
        ids = [each for each in request.GET.getlist("id") if each.isdecimal() and len(each) < 16]
        filters = {"pk__in": ids} if ids else {"retired": False}
        equipment = _KINDS[self.kind].objects.filter(**filters)
        origin = settings.SITE_URL or request.build_absolute_uri("/").rstrip("/")
        labels = []
        for pk, code in equipment.values_list("pk", "code"):
            qr_code = segno.make_qr(origin + reverse(f"scan-{self.kind}", args=[pk]), error="q")
            labels.append(Label(self.kind, code, qr_code.svg_data_uri(omitsize=True)))
        context = {
            "view": self,
            "labels": labels,
            "origin": origin,
            "local_only": not settings.SITE_URL,
        }
        return render(request, "bench/labels.html", context)


class ScanView(BaseView):
    """A redirect to the holder or oven whose label was scanned, or whose code was typed."""

    def get(self, request: HttpRequest) -> HttpResponse:
        code = request.GET.get("code", "").replace("\0", "").strip()
        if label := _LABEL.search(code):
            return redirect(f"scan-{label[1].lower()}", int(label[2]))
        for kind, model in _KINDS.items():
            if equipment := model.objects.filter(code__iexact=code).first():
                return redirect(f"scan-{kind}", equipment.pk)
        messages.warning(request, f"“{code[:60]}” is no holder or oven of this laboratory.")
        return redirect("today")


class ScanHolderView(BaseView):
    def get(self, request: HttpRequest, pk: int) -> HttpResponse:
        holder = get_object_or_404(Holder, pk=pk)
        for job in jobs(running_sets().filter(holder=holder)):
            can_test = job.stage is Stage.COOLING and self.actor.has_role(Role.TECHNICIAN)
            return redirect("set-entry" if can_test else "set-next", job.set.pk)
        for energised in sets_under_voltage().filter(holder=holder):
            return redirect(energised)
        messages.info(request, f"Holder {holder} carries no set.")
        return redirect(holder)


class ScanOvenView(BaseView):
    section = "today"

    def get(self, request: HttpRequest, pk: int) -> HttpResponse:
        oven = get_object_or_404(Oven, pk=pk)
        context = {"view": self, "oven": oven, "jobs": jobs(running_sets().filter(oven=oven))}
        return render(request, "bench/next_action.html", context)
