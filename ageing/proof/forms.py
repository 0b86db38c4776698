from collections.abc import Iterator, Sequence
from typing import Any

from django import forms
from django.db.models import Q

from ageing.ovens.models import ProofTester
from ageing.proof.models import Cycle
from ageing.proof.services.cycles import ENTRY_FIELDS
from ageing.studies.entry_warnings import hours_warnings
from ageing.studies.oven_time import OvenTime
from ageing.studies.positions import FailedPositionsField
from core.forms.base import ReasonField, ReasonForm, RecordForm
from core.forms.warnings import ConfirmWarningsForm, FieldWarning, unusual_hours_warnings


def _tester_label(tester: ProofTester) -> str:
    if tester.calibration and tester.calibration.overdue:
        return f"{tester} (its calibration has run out)"
    return str(tester)


class _EntryForm(RecordForm[Cycle]):
    failed = FailedPositionsField(
        label="Failed positions",
        required=False,
        help_text="Tap them in the holder, or type them like 3 7 12-14.",
    )

    def __init__(self, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        tester: Any = self.fields["tester"]
        tester.queryset = ProofTester.objects.filter(
            Q(retired=False) | Q(pk=self.instance.tester_id)
        )
        tester.queryset = tester.queryset.prefetch_related("calibrations")
        tester.label_from_instance = _tester_label
        self.has_testers = tester.queryset.exists()


class CycleForm(ConfirmWarningsForm, _EntryForm):
    class Meta(RecordForm.Meta):
        model = Cycle
        fields = ["number", *ENTRY_FIELDS]

    def __init__(self, *, oven_time: OvenTime, previous: Cycle | None, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        self.oven_time = oven_time
        self.previous = previous

    def get_warnings(self, data: dict[str, Any]) -> Iterator[FieldWarning]:
        specimen_set = self.oven_time.specimen_set
        if data["number"] == specimen_set.next_cycle:
            entry = Cycle(specimen_set=specimen_set, tested_at=data["tested_at"])
            for warning in hours_warnings(entry, data["hours"], self.oven_time, self.previous):
                yield "hours", warning
        last_h = self.previous.hours if self.previous else None
        yield from unusual_hours_warnings("hours", data["hours"], specimen_set.planned_h, last_h)


class CorrectionForm(_EntryForm):
    reason = ReasonField(label="Reason for the correction", help_text="")

    class Meta(RecordForm.Meta):
        model = Cycle
        fields = ENTRY_FIELDS


class MoveFailureForm(ReasonForm):
    cycle = forms.TypedChoiceField(label="It failed in", coerce=int)
    field_order = ["cycle", "reason"]

    def __init__(self, *, cycles: Sequence[Cycle], failed_in: int | None, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        field: Any = self.fields["cycle"]
        field.choices = [(x.number, f"Cycle {x.number}, {x.test_time_text}") for x in cycles]
        field.initial = failed_in
