from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from ageing.studies.models import Study
from core.roles import Role
from core.views.base import BaseView, RecordFormView
from endurance.wording import count
from reports.attention import items, services
from reports.attention.forms import AcknowledgeForm
from reports.attention.models import RaisedFinding

MOST_OF_A_CATEGORY = 200


class AttentionView(BaseView):
    section = "studies"
    tab = "attention"

    def get(self, request: HttpRequest) -> HttpResponse:
        context = {"view": self, "groups": items.groups(MOST_OF_A_CATEGORY)}
        return render(request, "attention/attention.html", context)


class AcknowledgeView(RecordFormView[Study]):
    queryset = Study.objects.all()
    form_class = AcknowledgeForm
    template_name = "attention/acknowledge.html"
    section = "studies"
    title = "Acknowledge findings"
    intro = "A finding stays on the result and in the report, but stops asking for attention."
    button = "Acknowledge"

    def get_form_kwargs(self) -> dict[str, Any]:
        return super().get_form_kwargs() | {"study": self.record}

    def findings(self) -> list[tuple[RaisedFinding, bool]]:
        """List the findings that can be acknowledged, each with whether it is ticked."""
        is_sent = self.request.method == "POST"
        ticked = self.request.POST.getlist("findings") or self.request.GET.getlist("finding")
        standing = RaisedFinding.objects.standing().filter(study=self.record, acknowledgement=None)
        return [
            (x, str(x.pk) in ticked or not (ticked or is_sent)) for x in standing.order_by("id")
        ]

    def perform(self, **data: Any) -> HttpResponse:
        services.acknowledge(actor=self.actor, **data)
        acknowledged = count(len(data["findings"]), "finding")
        back = "attention" if "finding" in self.request.GET else self.record
        return self.redirect_with_message(f"You have acknowledged {acknowledged}.", back)


class FindingReopenView(BaseView):
    role = Role.ENGINEER

    def post(self, request: HttpRequest, pk: int) -> HttpResponse:
        finding = get_object_or_404(RaisedFinding, pk=pk)
        services.reopen(actor=self.actor, finding=finding)
        messages.success(request, f"The acknowledgement of “{finding}” is taken back.")
        return redirect(finding.study)
