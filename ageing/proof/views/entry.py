"""The bench pages: recording a cycle, and correcting one."""

from functools import cached_property
from typing import Any

from django.core.exceptions import ValidationError
from django.http import HttpResponse
from django.utils.text import capfirst

from ageing.proof.forms import CorrectionForm, CycleForm, MoveFailureForm
from ageing.proof.models import Cycle, outcome
from ageing.proof.results import CycleResults
from ageing.proof.services import cycles
from ageing.studies.entries import closed_reason
from ageing.studies.layout import DrawnHolder, drawn_holders
from ageing.studies.models import Specimen, SpecimenSet
from ageing.studies.views.entries import EntryCreateView, struck_out_text
from core import audit
from core.forms.base import ReasonForm
from core.roles import Role
from core.views.base import RecordFormView
from core.views.editing import RecordUpdateView


def holders_for(specimen_set: SpecimenSet, results: CycleResults, number: int) -> list[DrawnHolder]:
    """Draw the set's holders as they were at the proof test of this cycle."""
    absences = {}
    for specimen in results.specimens:
        if absence := results.absence(specimen, number):
            has_failed = results.failed_in.get(specimen.position, number) < number
            absences[specimen.position] = absence if has_failed else "withdrawn"
    return drawn_holders(specimen_set, absences)


class CycleEntryView(EntryCreateView):
    template_name = "proof/cycle_entry.html"
    form_class = CycleForm
    entry_model = Cycle

    @cached_property
    def results(self) -> CycleResults:
        return CycleResults.of(self.record)

    def holders(self) -> list[DrawnHolder]:
        return holders_for(self.record, self.results, self.number)

    def why_closed(self) -> str | None:
        return closed_reason(self.record, specimens_left=bool(self.results.survivors))

    def previous(self) -> Cycle | None:
        return self.results.cycles[-1] if self.results.cycles else None

    def get_initial(self) -> dict[str, Any]:
        actor_cycles = Cycle.objects.filter(recorded_by=self.actor)
        last = self.previous() or actor_cycles.order_by("-id").first()
        tester = last.tester_id if last else None
        offered = {"number": self.record.next_cycle, "hours": self.offered_h, "tester": tester}
        return super().get_initial() | offered

    def get_form_kwargs(self) -> dict[str, Any]:
        extra = {"oven_time": self.oven_time, "previous": self.previous()}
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

    def holders(self) -> list[DrawnHolder]:
        specimen_set = self.record.specimen_set
        return holders_for(specimen_set, CycleResults.of(specimen_set), self.record.number)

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
        message = f"{capfirst(cycle.bench_name)} is corrected: {outcome(cycle)}."
        return self.redirect_with_message(message, cycle.specimen_set)


class CycleStrikeOutView(_CycleActionView):
    form_class = ReasonForm
    title = "Strike out {0.bench_name}"
    intro = (
        "For a cycle that never took place, such as one entered on the wrong set. "
        "It stays in the history, and its number can be recorded again."
    )
    button = "Strike out"

    def perform(self, **data: Any) -> HttpResponse:
        cycle = cycles.strike_out_cycle(actor=self.actor, cycle=self.record, **data)
        return self.redirect_with_message(struck_out_text(cycle), cycle.specimen_set)


class FailureMoveView(RecordFormView[Specimen]):
    queryset = Specimen.objects.select_related("specimen_set__study")
    form_class = MoveFailureForm
    role = Role.TECHNICIAN
    section = "studies"
    title = "Move the failure of {0.bench_name}"
    intro = "For one that was entered in the wrong cycle. Both cycles are corrected at once."
    button = "Move failure"

    def get_form_kwargs(self) -> dict[str, Any]:
        results = CycleResults.of(self.record.specimen_set)
        failed_in = results.failed_in.get(self.record.position)
        return super().get_form_kwargs() | {"cycles": results.cycles, "failed_in": failed_in}

    def perform(self, **data: Any) -> HttpResponse:
        cycles.move_failure(actor=self.actor, specimen=self.record, **data)
        message = f"The failure of {self.record.bench_name} is now in cycle {data['cycle']}."
        return self.redirect_with_message(message, self.record)
