from functools import cached_property
from typing import Any

from django.core.paginator import Paginator
from django.http import Http404, HttpResponse
from django.shortcuts import redirect

from ageing.studies.evaluations import current_evaluation
from ageing.studies.forms import DeviationReasonForm, NewStudyForm, StudyForm
from ageing.studies.methods import Method
from ageing.studies.models import Study
from ageing.studies.registry import all_methods, method_for
from ageing.studies.services import studies
from ageing.studies.timeline import full_timeline
from core.views.base import RecordDetailView, RecordFormView, ServiceFormView
from core.views.editing import RecordUpdateView
from endurance import Deviation, Kind
from specimens.models import Material, WireBatch

HISTORY_PAGE_SIZE = 25


class StudyCreateView(ServiceFormView):
    template_name = "studies/study_form.html"
    form_class = NewStudyForm
    section = "studies"
    title = "New study"
    button = "Save and add sets"
    # These mean the same in every kind of study, so they follow a change of tab.
    shared_fields = ("title", "wire_batch", "material", "expected_ti")

    @cached_property
    def method(self) -> Method:
        kind = self.request.GET.get("kind")
        return next((each for each in self.methods() if each.kind == kind), method_for(Kind.WIRE))

    def methods(self) -> list[Method]:
        return [each for each in all_methods() if each.is_standalone]

    def has_items(self) -> bool:
        items = {"wire_batch": WireBatch.objects, "material": Material.objects}
        return any(rows.exists() for name, rows in items.items() if name in self.method.fields)

    def needs_wire(self) -> bool:
        return "wire_batch" in self.method.required

    def get_initial(self) -> dict[str, Any]:
        return {name: self.request.GET.get(name) for name in self.shared_fields}

    def get_form_kwargs(self) -> dict[str, Any]:
        return super().get_form_kwargs() | {"method": self.method}

    def perform(self, **data: Any) -> HttpResponse:
        study = studies.create_study(actor=self.actor, kind=str(self.method.kind), **data)
        return redirect(self.method.first_sets_url_name, study.pk)


class StudyUpdateView(RecordUpdateView[Study]):
    queryset = Study.objects.all()
    form_class = StudyForm
    section = "studies"
    title = "Edit {}"

    def get_form_kwargs(self) -> dict[str, Any]:
        return super().get_form_kwargs() | {"method": self.record.method}

    def perform(self, **data: Any) -> HttpResponse:
        study = studies.update_study(actor=self.actor, study=self.record, **data)
        return self.redirect_with_message("The study is saved.", study)


class DeviationReasonView(RecordFormView[Study]):
    queryset = Study.objects.all()
    form_class = DeviationReasonForm
    section = "studies"

    @cached_property
    def deviation(self) -> Deviation:
        deviations = {each.code: each for each in current_evaluation(self.record).deviations}
        if not (deviation := deviations.get(self.request.GET.get("code", ""))):
            raise Http404
        return deviation

    @property
    def intro(self) -> str:  # type: ignore[override]
        return f"{self.deviation.message} The reason so far: {self.deviation.reason}"

    def heading(self) -> str:
        return f"Explain the deviation “{self.deviation.title}”"

    def get_initial(self) -> dict[str, Any]:
        return {"reason": (self.record.deviation_reasons or {}).get(self.deviation.code)}

    def perform(self, **data: Any) -> HttpResponse:
        code = self.deviation.code
        study = studies.explain_deviation(actor=self.actor, study=self.record, code=code, **data)
        return self.redirect_with_message("The reason is saved.", study)


class StudyHistoryView(RecordDetailView[Study]):
    queryset = Study.objects.select_related("wire_batch", "material")
    template_name = "studies/study_history.html"
    section = "studies"
    tab = "history"

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        timeline: Any = full_timeline(self.object)
        page = Paginator(timeline, HISTORY_PAGE_SIZE).get_page(self.request.GET.get("page"))
        return super().get_context_data(page_obj=page, **kwargs)
