from functools import cached_property
from typing import Any

from django import forms
from django.core.exceptions import BadRequest
from django.http import HttpResponse
from django.shortcuts import redirect
from django.utils.http import urlencode

from ageing.changes.forms import (
    ChangeForm,
    FullAgeingForm,
    ModificationForm,
    NewChangeForm,
    SinglePointForm,
)
from ageing.changes.models import InsulationSystem, Modification, SystemChange
from ageing.changes.results import change_result, with_tests
from ageing.changes.sections import change_headline
from ageing.changes.services import ageing, changes
from ageing.changes.timeline import change_timeline
from ageing.comparisons.results import compare
from ageing.studies.evaluations import latest_evaluation
from core.history import Change
from core.views.base import RecordDetailView, RecordFormView
from core.views.editing import RecordUpdateView
from endurance import DataError
from endurance.changes.procedure import Decision, DecisionPath, Procedure, Question, follow_answers
from presentation import blocks
from presentation.blocks import Section
from presentation.presenters import present
from presentation.sections.single_point import (
    LABORATORY_CRITERIA_NOTE,
    limit_fact,
    rte_facts,
)

_CHANGES = SystemChange.objects.select_related("system")


class ChangeCreateView(RecordFormView[InsulationSystem]):
    queryset = InsulationSystem.objects.all()
    form_class = NewChangeForm
    section = "systems"
    title = "Propose a change to {}"
    button = "Save and describe it"

    def perform(self, **data: Any) -> HttpResponse:
        change = changes.create_change(actor=self.actor, system=self.record, **data)
        return redirect("modification-create", change.pk)


class ChangeUpdateView(RecordUpdateView[SystemChange]):
    queryset = _CHANGES
    form_class = ChangeForm
    section = "systems"
    title = "Edit {}"

    def perform(self, **data: Any) -> HttpResponse:
        change = changes.update_change(actor=self.actor, change=self.record, **data)
        return self.redirect_with_message("The change is saved.", change)


class ModificationCreateView(RecordFormView[SystemChange]):
    """A form that asks one question at a time. The answers are in the URL, so Back undoes one."""

    queryset = _CHANGES
    template_name = "changes/modification_form.html"
    form_class = ModificationForm
    section = "systems"
    title = "Describe a modification"
    button = "Add to the change"

    @cached_property
    def decision_path(self) -> DecisionPath:
        try:
            return follow_answers(self.request.GET.dict(), conductor=self.record.system.conductor)
        except DataError as error:
            raise BadRequest(error) from None

    @property
    def answers(self) -> dict[str, str]:
        return {question.name: answer for question, answer in self.decision_path.answered}

    def answered(self) -> list[tuple[str, str, str]]:
        """List each question with its answer, and the query string that asks it again."""
        pairs = list(self.answers.items())
        return [
            (question.text, question.options[answer][0], urlencode(pairs[:n]))
            for n, (question, answer) in enumerate(self.decision_path.answered)
        ]

    def choices(self) -> list[tuple[str, str]]:
        if not isinstance(question := self.decision_path.next, Question):
            return []
        return [
            (label, urlencode(self.answers | {question.name: answer}))
            for answer, (label, _) in question.options.items()
        ]

    def get_form_kwargs(self) -> dict[str, Any]:
        needed = (
            isinstance(self.decision_path.next, Decision)
            and self.decision_path.next.needs_agreement
        )
        return super().get_form_kwargs() | {"needs_agreement": needed}

    def perform(self, **data: Any) -> HttpResponse:
        changes.add_modification(actor=self.actor, change=self.record, answers=self.answers, **data)
        return self.redirect_with_message("The modification is added.", self.record)


class ModificationRemoveView(RecordFormView[Modification]):
    queryset = Modification.objects.select_related("change")
    section = "systems"
    title = "Remove “{}”"
    intro = "The change's history keeps a note."
    button = "Remove"

    def perform(self, **data: Any) -> HttpResponse:
        changes.remove_modification(actor=self.actor, modification=self.record)
        return self.redirect_with_message("The modification is removed.", self.record.change)


class TestStartView(RecordFormView[SystemChange]):
    queryset = _CHANGES
    section = "systems"
    title = "Start the test of {}"
    button = "Create the sets"

    @cached_property
    def is_full_ageing(self) -> bool:
        return self.record.procedure is Procedure.D

    def get_form_class(self) -> type[forms.BaseForm]:
        return FullAgeingForm if self.is_full_ageing else SinglePointForm

    def get_form_kwargs(self) -> dict[str, Any]:
        return super().get_form_kwargs() | {"system": self.record.system}

    def perform(self, **data: Any) -> HttpResponse:
        start = ageing.start_full_ageing if self.is_full_ageing else ageing.start_single_point
        started = start(actor=self.actor, change=self.record, **data)
        return self.redirect_with_message("The sets are made, and wait on Today to go in.", started)


class ChangeDetailView(RecordDetailView[SystemChange]):
    queryset = with_tests(SystemChange.objects.all())
    template_name = "changes/change.html"
    section = "systems"

    def changes(self) -> list[Change]:
        return list(change_timeline(self.object))

    def graph(self) -> Section | None:
        if study := self.object.study:
            return next(present(latest_evaluation(study)).results())
        if comparison := self.object.comparison:
            return compare(comparison).sections()[0]
        return None

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        result = change_result(self.object)
        side = []
        criteria = [limit_fact(result)]
        if self.object.under_test:
            side.append(Section("Findings", [blocks.findings(result.findings, result.deviations)]))
            criteria = rte_facts(result)
        note = blocks.text(LABORATORY_CRITERIA_NOTE, minor=True)
        side.append(Section("Criteria", [blocks.facts(criteria), note]))
        context = {"headline": change_headline(result), "stale": result.stale, "side": side}
        return super().get_context_data(**kwargs) | context
