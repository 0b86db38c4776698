from typing import Any

from django import forms

from core.forms.base import RecordForm
from reports.issuing.models import Laboratory, Submission


class LaboratoryForm(RecordForm[Laboratory]):
    new_logo = forms.FileField(label="Logo", required=False, help_text="A PNG or JPEG picture.")
    remove_logo = forms.BooleanField(label="Remove the present logo", required=False)

    field_order = ["name", "address", "new_logo", "remove_logo"]

    class Meta(RecordForm.Meta):
        model = Laboratory
        fields = ["name", "address", "second_person"]

    def __init__(self, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        if not self.instance.logo:
            del self.fields["remove_logo"]


class SubmissionForm(RecordForm[Submission]):
    class Meta(RecordForm.Meta):
        model = Submission
        fields = ["customer", "justification", "what_changed"]

    def __init__(self, *, has_errors: bool, replaces: bool, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        for name, needed in (("justification", has_errors), ("what_changed", replaces)):
            self.fields[name].required = True
            if not needed:
                del self.fields[name]


class ApprovalForm(forms.Form):
    password = forms.CharField(
        label="Your password",
        strip=False,
        widget=forms.PasswordInput({"autocomplete": "current-password"}),
        help_text="With it you authorise this report, which then never changes.",
    )


class VerifyForm(forms.Form):
    file = forms.FileField(label="PDF")
