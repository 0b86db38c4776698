from typing import Any

from django.http import HttpResponse
from django.shortcuts import redirect

from accounts import history
from accounts.base.pages import ActionPage, EditPage, RecordPage
from ageing.studies.forms import NewStudyForm, StudyForm
from ageing.studies.models import Study
from ageing.studies.services import studies
from ageing.studies.timeline import study_timeline
from specimens.models import WireBatch


class StudyCreate(ActionPage):
    template_name = "studies/study_form.html"
    form_class = NewStudyForm
    section = "studies"
    title = "New study"
    button = "Save and add sets"

    def has_batches(self) -> bool:
        return WireBatch.objects.exists()

    def get_initial(self) -> dict[str, Any]:
        return {name: self.request.GET.get(name) for name in ("wire_batch", "expected_ti")}

    def perform(self, **data: Any) -> HttpResponse:
        return redirect("set-create", studies.create_study(actor=self.actor, **data).pk)


class StudyEdit(EditPage[Study]):
    queryset = Study.objects.all()
    form_class = StudyForm
    section = "studies"
    title = "Edit {}"

    def perform(self, **data: Any) -> HttpResponse:
        study = studies.update_study(actor=self.actor, study=self.record, **data)
        return self.done("The study is saved.", study)


class StudyHistory(RecordPage[Study]):
    model = Study
    template_name = "studies/study_history.html"
    section = "studies"

    def changes(self) -> list[history.Change]:
        return study_timeline(self.object)
