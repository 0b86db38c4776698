from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect

from core import history
from core.roles import Role
from core.views.base import BaseView, ServiceFormView
from reports.issuing import services, validation
from reports.issuing.forms import LaboratoryForm
from reports.issuing.models import Laboratory, Validation


class LaboratoryUpdateView(ServiceFormView):
    template_name = "issuing/laboratory.html"
    form_class = LaboratoryForm
    role = Role.ADMIN
    section = "laboratory"
    title = "The laboratory"
    intro = "As the head of each report gives it. Issued reports keep what they were issued with."

    def get_form_kwargs(self) -> dict[str, Any]:
        return super().get_form_kwargs() | {"instance": Laboratory.get()}

    def changes(self) -> list[history.Change]:
        return history.changes(Laboratory)

    def perform(self, **data: Any) -> HttpResponse:
        services.update_laboratory(actor=self.actor, logo=data.pop("new_logo"), **data)
        return self.redirect_with_message("The laboratory is saved.", "laboratory")


class ValidationView(ServiceFormView):
    template_name = "issuing/validation.html"
    role = Role.ADMIN
    section = "validation"

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        runs = list(Validation.objects.select_related("run_by").defer("record")[:50])
        if runs:
            kwargs["headline"] = validation.validation_headline(runs[0])
            kwargs["run_sections"] = validation.run_sections(runs[0])
            kwargs["case_sections"] = validation.case_sections(runs[0])
        return super().get_context_data(runs=runs, **kwargs)

    def perform(self, **data: Any) -> HttpResponse:
        validation.validate(actor=self.actor)
        return redirect("validation")


class ValidationPdfView(BaseView):
    role = Role.ADMIN

    def get(self, request: HttpRequest, pk: int) -> HttpResponse:
        return validation.validation_pdf_response(get_object_or_404(Validation, pk=pk))
