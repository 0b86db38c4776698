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
from ageing.comparisons.sections import compared
from ageing.studies.evaluations import latest_document
from core.history import Change
from core.views.base import RecordDetailView, RecordFormView
from core.views.editing import RecordUpdateView
from endurance import DataError
from endurance.changes.procedure import Decision, Procedure, Question, Route, follow
from endurance.documents import as_document
from presentation import blocks
from presentation.blocks import Section
from presentation.sections.single_point import OWN_ENTRIES, rte_facts, single_point_sections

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
    """One question at a time. The answers so far are in the address, so Back undoes one."""

    queryset = _CHANGES
    template_name = "changes/modification_form.html"
    form_class = ModificationForm
    section = "systems"
    title = "Describe a modification"
    button = "Add to the change"

    @cached_property
    def route(self) -> Route:
        try:
            return follow(self.request.GET.dict(), conductor=self.record.system.conductor)
        except DataError as error:
            raise BadRequest(error) from None

    @property
    def answers(self) -> dict[str, str]:
        return {question.name: answer for question, answer in self.route.answered}

    def answered(self) -> list[tuple[str, str, str]]:
        """Each question, its answer, and the query that asks it again."""
        pairs = list(self.answers.items())
        return [
            (question.text, question.options[answer][0], urlencode(pairs[:n]))
            for n, (question, answer) in enumerate(self.route.answered)
        ]

    def choices(self) -> list[tuple[str, str]]:
        if not isinstance(asked := self.route.next, Question):
            return []
        return [
            (label, urlencode(self.answers | {asked.name: answer}))
            for answer, (label, _) in asked.options.items()
        ]

    def get_form_kwargs(self) -> dict[str, Any]:
        needed = isinstance(self.route.next, Decision) and self.route.next.needs_agreement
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
    def full(self) -> bool:
        return self.record.procedure is Procedure.D

    def get_form_class(self) -> type[forms.BaseForm]:
        return FullAgeingForm if self.full else SinglePointForm

    def get_form_kwargs(self) -> dict[str, Any]:
        return super().get_form_kwargs() | {"system": self.record.system}

    def perform(self, **data: Any) -> HttpResponse:
        start = ageing.start_full_ageing if self.full else ageing.start_single_point
        started = start(actor=self.actor, change=self.record, **data)
        return self.redirect_with_message("The sets are made, and wait on Today to go in.", started)


class ChangeDetailView(RecordDetailView[SystemChange]):
    queryset = with_tests(SystemChange.objects.all())
    template_name = "changes/change.html"
    section = "systems"

    def changes(self) -> list[Change]:
        return change_timeline(self.object)

    def graph(self) -> Section | None:
        if study := self.object.study:
            return next(single_point_sections(latest_document(study)))
        if pair := self.object.comparison:
            return compared(
                pair, [latest_document(pair.candidate), latest_document(pair.reference)]
            ).sections[0]
        return None

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        result = change_result(self.object)
        found = as_document(result)
        side = [
            Section(
                "Criteria",
                [
                    blocks.facts(rte_facts(found)[not self.object.under_test :]),
                    blocks.text(OWN_ENTRIES, minor=True),
                ],
            )
        ]
        if self.object.under_test:
            side.insert(0, Section("Findings", [blocks.findings(found["findings"])]))
        shown = {"headline": change_headline(result), "stale": result.stale, "side": side}
        return super().get_context_data(**kwargs) | shown
