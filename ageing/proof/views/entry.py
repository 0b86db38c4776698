"""The bench pages: recording a cycle, and correcting one."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

from django.core.exceptions import ValidationError
from django.http import HttpResponse

from ageing.proof.forms import CorrectionForm, CycleForm
from ageing.proof.models import Cycle, outcome
from ageing.proof.results import CycleResults
from ageing.proof.services import cycles
from ageing.studies.entries import closed_reason
from ageing.studies.views.entries import EntryCreateView
from core import audit
from core.forms.base import ReasonForm
from core.roles import Role
from core.views.base import RecordFormView
from core.views.editing import RecordUpdateView


@dataclass(frozen=True)
class Slot:
    """A place in the drawn holder."""

    position: int
    absence: str | None
    failed_in: int | None


def holder_slots(results: CycleResults, number: int) -> list[Slot]:
    return [
        Slot(each.position, results.absence(each, number), results.failed_in.get(each.position))
        for each in results.specimens
    ]


class CycleEntryView(EntryCreateView):
    template_name = "proof/cycle_entry.html"
    form_class = CycleForm

    @cached_property
    def results(self) -> CycleResults:
        return CycleResults.of(self.record)

    def slots(self) -> list[Slot]:
        return holder_slots(self.results, self.number)

    def why_closed(self) -> str | None:
        return closed_reason(self.record, specimens_left=bool(self.results.survivors))

    def previous(self) -> Cycle | None:
        return self.results.cycles[-1] if self.results.cycles else None

    def get_initial(self) -> dict[str, Any]:
        actor_cycles = Cycle.objects.filter(recorded_by=self.actor)
        last = self.previous() or actor_cycles.order_by("-id").first()
        tester = last.tester_id if last else None
        return {"number": self.record.next_cycle, "hours": self.offered_h, "tester": tester}

    def get_form_kwargs(self) -> dict[str, Any]:
        last = self.previous()
        extra = {"oven_time": self.oven_time, "last_h": last.hours if last else None}
        return super().get_form_kwargs() | extra

    def enter(self, **data: Any) -> tuple[Cycle, bool]:
        return cycles.record_cycle(actor=self.actor, specimen_set=self.record, **data)

    def outcome(self, entry: Cycle) -> str:
        return outcome(entry)


class _CycleActionView(RecordFormView[Cycle]):
    queryset = Cycle.objects.filter(struck_out=False).select_related("specimen_set__study")
    role = Role.TECHNICIAN
    section = "studies"


class CycleCorrectionView(_CycleActionView, RecordUpdateView[Cycle]):
    template_name = "proof/cycle_correction.html"
    form_class = CorrectionForm

    def slots(self) -> list[Slot]:
        return holder_slots(CycleResults.of(self.record.specimen_set), self.record.number)

    def prefilled(self) -> dict[str, Any]:
        """Return the values that the second person typed, which a conflict passes in the URL."""
        return {
            name: self.request.GET[name] for name in cycles.ENTRY_FIELDS if name in self.request.GET
        }

    def recorded_outcome(self) -> str:
        return outcome(self.record)

    def perform(self, **data: Any) -> HttpResponse:
        entered = {name: data[name] for name in cycles.ENTRY_FIELDS}
        if not audit.changed_values(self.record, entered):
            raise ValidationError("These are the values already recorded.")
        cycle = cycles.correct_cycle(actor=self.actor, cycle=self.record, **data)
        message = f"Cycle {cycle.number} is corrected: {outcome(cycle)}."
        return self.redirect_with_message(message, cycle.specimen_set)


class CycleStrikeOutView(_CycleActionView):
    form_class = ReasonForm
    title = "Strike out {0} at {0.specimen_set}"
    intro = (
        "For a cycle that never took place, such as one entered on the wrong set. "
        "It stays in the history, and its number can be recorded again."
    )
    button = "Strike out"

    def perform(self, **data: Any) -> HttpResponse:
        cycle = cycles.strike_out_cycle(actor=self.actor, cycle=self.record, **data)
        return self.redirect_with_message(
            f"Cycle {cycle.number} is struck out.", cycle.specimen_set
        )
