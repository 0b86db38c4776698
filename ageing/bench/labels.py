"""QR labels, and where scanning one leads. A scan itself changes nothing."""

import re
from dataclasses import dataclass
from urllib.parse import urlsplit

import segno
from django.conf import settings
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.decorators import method_decorator
from django.views.decorators.cache import never_cache

from ageing.bench.jobs import Stage, jobs, jobs_in, running_sets, sets_under_voltage
from ageing.bench.oven_groups import OvenGroup, present_interruptions
from ageing.bench.today import ids_in
from ageing.ovens.models import Oven
from ageing.studies.models import SpecimenSet
from core import site
from core.roles import Role
from core.views.base import BaseView
from specimens.models import Holder

# Any symbol may stand for a slash, as a scanner set to another keyboard layout changes them.
_LABEL = re.compile(r"scan\W(holder|oven|set)\W(\d{1,15})\W?$", re.IGNORECASE | re.ASCII)
_LOOPBACK = {"localhost", "127.0.0.1", "::1"}
_KINDS: dict[str, type[Holder] | type[Oven]] = {"holder": Holder, "oven": Oven}


@dataclass(frozen=True)
class Label:
    kind: str
    code: str
    image: str


def qr_image(request: HttpRequest, path: str) -> str:
    """Return the data URI of a QR code that leads to this page."""
    return segno.make_qr(site.origin(request) + path, error="q").svg_data_uri(omitsize=True)


class LabelsView(BaseView):
    """A sheet of labels for all holders or ovens in use, or for the ids in the query string."""

    kind = ""

    def get(self, request: HttpRequest) -> HttpResponse:
        ids = ids_in(request, "id")
        filters = {"pk__in": ids} if ids else {"retired": False}
        equipment = _KINDS[self.kind].objects.filter(**filters)
        labels = [
            Label(self.kind, code, qr_image(request, reverse(f"scan-{self.kind}", args=[pk])))
            for pk, code in equipment.values_list("pk", "code")
        ]
        context = {
            "view": self,
            "labels": labels,
            "origin": site.origin(request),
            "local_only": urlsplit(site.origin(request)).hostname in _LOOPBACK,
            "on_lan": settings.ON_LAN,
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


@method_decorator(never_cache, name="dispatch")
class ScanHolderView(BaseView):
    section = "today"

    def get(self, request: HttpRequest, pk: int) -> HttpResponse:
        holder = get_object_or_404(Holder, pk=pk)
        carried = jobs(running_sets().filter(mountings__holder=holder))
        if len(carried) > 1:
            context = {"view": self, "holder": holder, "jobs": carried}
            return render(request, "bench/next_action.html", context)
        for job in carried:
            can_test = job.stage is Stage.COOLING and self.actor.has_role(Role.TECHNICIAN)
            return redirect("set-entry" if can_test else "set-next", job.set.pk)
        for energised in sets_under_voltage().filter(mountings__holder=holder):
            return redirect(energised)
        messages.info(request, f"Holder {holder} carries no set.")
        return redirect(holder)


@method_decorator(never_cache, name="dispatch")
class ScanOvenView(BaseView):
    section = "today"

    def get(self, request: HttpRequest, pk: int) -> HttpResponse:
        oven = get_object_or_404(Oven, pk=pk)
        interruptions = [each for each in present_interruptions() if each.oven == oven]
        group = OvenGroup(oven, jobs_in(oven), interruptions)
        context = {"view": self, "oven": oven, "group": group, "jobs": group.jobs}
        return render(request, "bench/next_action.html", context)


class ScanSetView(BaseView):
    """A redirect from a paper sheet to the page that takes what is written on it."""

    def get(self, request: HttpRequest, pk: int) -> HttpResponse:
        specimen_set = get_object_or_404(SpecimenSet, pk=pk)
        can_record = specimen_set.running and self.actor.has_role(Role.TECHNICIAN)
        return redirect("set-entry" if can_record else "set", pk)
