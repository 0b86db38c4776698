from collections.abc import Iterator
from typing import Any

from django.db.models import Q

from ageing.ovens.models import ProofTester
from ageing.proof.models import Cycle
from ageing.proof.services.cycles import ENTRY_FIELDS
from ageing.studies.clocking import Clocking
from ageing.studies.positions import PositionsField
from core.forms.base import ReasonField, RecordForm
from core.forms.warnings import Doubt, DoubtingForm, doubt_hours


def _tester_label(tester: ProofTester) -> str:
    return (
        f"{tester} (its calibration has run out)"
        if tester.calibration and tester.calibration.overdue
        else str(tester)
    )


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


class CycleForm(DoubtingForm, _EntryForm):
    class Meta(RecordForm.Meta):
        model = Cycle
        fields = ["number", *ENTRY_FIELDS]

    def __init__(self, *, clocking: Clocking, last_h: float | None, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        self.clocking, self.last_h = clocking, last_h

    def doubts(self, data: dict[str, Any]) -> Iterator[Doubt]:
        aged = self.clocking.specimen_set
        if data["number"] == aged.next_cycle and (oddity := self.clocking.doubt(data["hours"])):
            yield "hours", oddity
        yield from doubt_hours("hours", data["hours"], aged.planned_h, self.last_h)


class CorrectionForm(_EntryForm):
    reason = ReasonField(label="Reason for the correction", help_text="")

    class Meta(RecordForm.Meta):
        model = Cycle
        fields = ENTRY_FIELDS
