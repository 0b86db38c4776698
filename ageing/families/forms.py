from typing import Any

from django import forms
from django.db.models import Q

from ageing.families.models import Family, Membership
from core.forms.base import RecordForm
from specimens.models import WireBatch


class BatchesField(forms.ModelMultipleChoiceField[WireBatch]):
    def label_from_instance(self, obj: WireBatch) -> str:
        return " · ".join(filter(None, [obj.code, obj.description, obj.maker]))


class FamilyForm(RecordForm[Family]):
    wire_batches = BatchesField(
        WireBatch.objects.none(),
        label="Batches",
        required=False,
        widget=forms.CheckboxSelectMultiple({"class": "choices listed"}),
        help_text="A batch is in one family at most, so those of other families are not offered.",
        error_messages={"invalid_choice": "One of these batches has joined another family."},
    )
    field_order = ["name", "wire_batches"]

    class Meta(RecordForm.Meta):
        model = Family
        fields = ["name", "requalify_after_years", "guides_forecasts", "notes"]

    def __init__(self, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        own = [each.pk for each in self.instance.wire_batches]
        self.initial["wire_batches"] = own
        if isinstance(field := self.fields["wire_batches"], BatchesField):
            field.queryset = WireBatch.objects.filter(Q(membership=None) | Q(pk__in=own))


class MembershipForm(RecordForm[Membership]):
    class Meta(RecordForm.Meta):
        model = Membership
        fields = ["tested_on"]
