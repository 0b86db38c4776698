from typing import Any

from django.http import HttpResponse

from ageing.comparisons import services
from ageing.comparisons.models import Comparison
from ageing.studies.forms import StudyChoice
from core.forms.base import ReasonField, RecordForm
from core.views.base import ActionPage
from core.views.editing import EditPage


class ComparisonForm(RecordForm[Comparison]):
    class Meta(RecordForm.Meta):
        model = Comparison
        fields = [
            "title",
            "candidate",
            "reference",
            "reference_ti",
            "reference_hic",
            "index_h",
            "notes",
        ]
        field_classes = {"candidate": StudyChoice, "reference": StudyChoice}


class ComparisonEditForm(ComparisonForm):
    reason = ReasonField(required=False, help_text="Needed to change more than title and notes.")


class ComparisonCreate(ActionPage):
    form_class = ComparisonForm
    section = "comparisons"
    title = "New comparison"
    intro = "Rates a candidate against a reference: in heat by IEC 60216-1, or under voltage."
    back = "comparison-list"

    def perform(self, **data: Any) -> HttpResponse:
        comparison = services.create_comparison(actor=self.actor, **data)
        return self.done("The comparison is saved.", comparison)


class ComparisonEdit(EditPage[Comparison]):
    queryset = Comparison.objects.all()
    form_class = ComparisonEditForm
    section = "comparisons"
    title = "Edit {}"

    def perform(self, **data: Any) -> HttpResponse:
        comparison = services.update_comparison(actor=self.actor, comparison=self.record, **data)
        return self.done("The comparison is saved.", comparison)
