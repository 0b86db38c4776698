from functools import cached_property
from itertools import groupby
from typing import Any, cast

from django.contrib import messages
from django.db.models import QuerySet, prefetch_related_objects
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.utils.formats import date_format
from django.utils.http import urlencode

from ageing.planning import services
from ageing.planning.forms import (
    ConfirmPlanForm,
    PlanRequestForm,
    ScreeningCorrectionForm,
    ScreeningForm,
)
from ageing.planning.models import Screening
from ageing.planning.pairs import ScreenedPairs
from ageing.planning.proposals import Proposal, propose
from ageing.studies.evaluations import current_evaluation
from ageing.studies.models import MOUNTINGS, SpecimenSet, Study
from core import history
from core.roles import Role
from core.views.base import BaseView, RecordDetailView, RecordFormView, ServiceFormView
from core.views.editing import RecordUpdateView
from endurance import DataError, Evaluation, plan_cooler_set
from endurance.wire.plan import wire_length_m
from endurance.wording import count
from specimens.models import PairValues, WireBatch


def _prepared_studies() -> QuerySet[Study]:
    studies = Study.objects.where_method(lambda method: method.has_preparation)
    return studies.select_related("wire_batch")


class PlannerView(ServiceFormView):
    template_name = "planning/planner.html"
    form_class = ConfirmPlanForm
    section = "studies"
    title = "Plan a wire study"

    @cached_property
    def request_form(self) -> PlanRequestForm:
        query = self.request.GET
        # A batch's page only fills the form in. Its family may make that enough for a proposal.
        form = PlanRequestForm(query)
        if form.is_valid() or "expected_ti" in query:
            return form
        batch = form.cleaned_data.get("wire_batch")
        return PlanRequestForm(
            initial={"expected_ti": batch and batch.thermal_class} | query.dict()
        )

    @cached_property
    def proposal(self) -> Proposal | None:
        if not self.request_form.is_valid():
            return None
        data = self.request_form.cleaned_data
        return propose(data["expectation"].plan(data["standard"].profile))

    def get_initial(self) -> dict[str, Any]:
        batch = self.request_form.cleaned_data["wire_batch"] if self.proposal else None
        return {"title": f"{batch.enamel}, batch {batch}"[:200]} if batch else {}

    def get_form_kwargs(self) -> dict[str, Any]:
        sets = self.proposal.sets if self.proposal else ()
        rows = [vars(s) | {"size": s.specimens, "holders": list(s.holders[1:])} for s in sets]
        return super().get_form_kwargs() | {"rows": rows}

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        context = super().get_context_data(**kwargs)
        sets = self.proposal.sets if self.proposal else ()
        return context | {"rows": list(zip(sets, context["form"].sets, strict=True))}

    def perform(self, **data: Any) -> HttpResponse:
        if not self.proposal:
            return redirect(self.request.get_full_path())
        asked = self.request_form.cleaned_data
        study_values = {"wire_batch": asked["wire_batch"], "expected_ti": asked["expectation"].ti}
        study_values |= asked["standard"]._asdict()
        study = services.start_study(actor=self.actor, **study_values, **data)
        return self.redirect_with_message(
            "The study is created. Next, make its pairs.", reverse("preparation", args=[study.pk])
        )


class CoolerSetView(BaseView):
    """A redirect to the form for a new set, filled in with the proposed cooler set."""

    role = Role.ENGINEER

    def get(self, request: HttpRequest, pk: int) -> HttpResponse:
        study = get_object_or_404(Study.objects.with_line(), pk=pk)
        try:
            proposal = propose(plan_cooler_set(current_evaluation(study, Evaluation)))
        except DataError as error:
            messages.warning(request, str(error))
            return redirect("set-create", pk)
        messages.info(
            request,
            f"{' '.join(proposal.notes)} The cycle below is chosen for that life, and the set "
            f"would end about {date_format(proposal.finishes_on)}.",
        )
        planned = vars(proposal.sets[0])
        query = {
            name: f"{planned[name]:.15g}"
            for name in ("temperature_c", "cycle_h", "oven", "holder")
            if planned[name]
        }
        address = urlencode({**query, "holders": planned["holders"][1:]}, doseq=True)
        return redirect(f"{reverse('set-create', args=[pk])}?{address}")


class PreparationView(RecordDetailView[Study]):
    template_name = "planning/preparation.html"
    section = "studies"
    tab = "preparation"

    def get_queryset(self) -> QuerySet[Study]:
        return _prepared_studies()

    @cached_property
    def screened(self) -> ScreenedPairs:
        return ScreenedPairs.of(self.object)

    def pair_values(self) -> PairValues:
        return cast(WireBatch, self.object.wire_batch).pair_values(self.object.profile)

    def pairs_to_make(self) -> int:
        reserve = 0 if self.screened.screenings else self.object.profile.advised_specimens
        return max(len(self.screened.waiting) + reserve - len(self.screened.reserves), 0)

    def wire_length_m(self) -> float:
        return wire_length_m(self.pairs_to_make())

    def allocation(self) -> list[tuple[SpecimenSet, list[tuple[int, int | None]]]]:
        """List each set, with its positions and their pairs."""
        pairs = self.screened.pairs
        by_set = groupby(self.screened.specimens, lambda each: each.specimen_set)
        allocation = [
            (specimen_set, [(each.position, pairs.get(each.pk)) for each in specimens])
            for specimen_set, specimens in by_set
        ]
        prefetch_related_objects([specimen_set for specimen_set, _ in allocation], MOUNTINGS)
        return allocation

    def changes(self) -> list[history.Change]:
        changes = history.changes(
            Screening,
            subject=lambda row: f"The screening from pair {row.first_pair}",
            study=self.object,
        )
        return [change for change in changes if change.action != "created"]


class _PreparationActionView(RecordFormView[Study]):
    role = Role.TECHNICIAN
    section = "studies"

    def get_queryset(self) -> QuerySet[Study]:
        return _prepared_studies()

    def cancel_url(self) -> str:
        return reverse("preparation", args=[self.record.pk])


class ScreeningCreateView(_PreparationActionView):
    form_class = ScreeningForm
    title = "Record a screening for {}"
    intro = (
        "Number the new pairs, test each at the screening voltage, and note those that break down."
    )

    def get_initial(self) -> dict[str, Any]:
        return {"first_pair": ScreenedPairs.of(self.record).next_pair}

    def perform(self, **data: Any) -> HttpResponse:
        screening, _ = services.record_screening(actor=self.actor, study=self.record, **data)
        return self.redirect_with_message(f"The {screening} is saved.", screening)


class AllocateView(_PreparationActionView):
    title = "Allocate pairs for {}"
    intro = "Draws a sound pair at random for each empty position. The rest stay as reserves."
    button = "Allocate at random"

    def perform(self, **data: Any) -> HttpResponse:
        drawn = services.allocate(actor=self.actor, study=self.record)
        return self.redirect_with_message(f"{count(drawn, 'position')} filled.", self.cancel_url())


class ScreeningUpdateView(RecordUpdateView[Screening]):
    queryset = Screening.objects.select_related("study")
    form_class = ScreeningCorrectionForm
    role = Role.TECHNICIAN
    section = "studies"
    title = "Correct the {}"

    def perform(self, **data: Any) -> HttpResponse:
        services.correct_screening(actor=self.actor, screening=self.record, **data)
        return self.redirect_with_message("The screening is corrected.", self.record)
