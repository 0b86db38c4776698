from collections.abc import Iterator
from typing import Any

from django.db.models import Q

from ageing.ovens.models import ProofTester
from ageing.proof.models import Cycle
from ageing.proof.services.cycles import ENTRY_FIELDS
from ageing.studies.oven_time import OvenTime
from ageing.studies.positions import PositionsField
from core.forms.base import ReasonField, RecordForm
from core.forms.warnings import ConfirmWarningsForm, FieldWarning, unusual_hours_warnings


def _tester_label(tester: ProofTester) -> str:
    if tester.calibration and tester.calibration.overdue:
        return f"{tester} (its calibration has run out)"
    return str(tester)


class _EntryForm(RecordForm[Cycle]):
    failed = PositionsField(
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

    def __init__(self, *, oven_time: OvenTime, last_h: float | None, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        self.oven_time = oven_time
        self.last_h = last_h

    def get_warnings(self, data: dict[str, Any]) -> Iterator[FieldWarning]:
        specimen_set = self.oven_time.specimen_set
        is_next = data["number"] == specimen_set.next_cycle
        if is_next and (warning := self.oven_time.hours_warning(data["hours"])):
            yield "hours", warning
        yield from unusual_hours_warnings(
            "hours", data["hours"], specimen_set.planned_h, self.last_h
        )


class CorrectionForm(_EntryForm):
    reason = ReasonField(label="Reason for the correction", help_text="")

    class Meta(RecordForm.Meta):
        model = Cycle
        fields = ENTRY_FIELDS
