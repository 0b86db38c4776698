from ageing.comparisons.models import Comparison
from ageing.studies.forms import StudyChoiceField
from core.forms.base import ReasonField, RecordForm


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
        field_classes = {"candidate": StudyChoiceField, "reference": StudyChoiceField}


class ComparisonEditForm(ComparisonForm):
    reason = ReasonField(required=False, help_text="Needed to change more than title and notes.")
