from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404

from ageing.changes.models import InsulationSystem, SystemChange
from ageing.changes.results import change_result, with_tests
from ageing.changes.timeline import change_timeline
from ageing.studies.evaluations import latest_document
from core.history import Change
from core.views.base import ListPage, Page, RecordPage
from endurance.documents import as_document
from presentation import blocks
from presentation.blocks import Section
from presentation.sections.single_point import OWN_ENTRIES, rte_facts, single_point_sections
from reports.issuing.pdfs import current_pdf
from reports.records.changes import change_headline, component_facts, original_line_facts
from reports.records.compared import compared

_CHANGES = with_tests(SystemChange.objects.all())


class SystemList(ListPage[InsulationSystem]):
    model = InsulationSystem
    template_name = "changes/system_list.html"
    section = "systems"
    search_fields = ["code", "description", "changes__title"]


class SystemPage(RecordPage[InsulationSystem]):
    model = InsulationSystem
    template_name = "changes/system.html"
    section = "systems"

    def sections(self) -> list[Section]:
        return [
            Section("Original ageing line", [blocks.facts(original_line_facts(self.object))]),
            Section("Components, as evaluated", [blocks.facts(component_facts(self.object))]),
        ]

    def rows(self) -> list[tuple[SystemChange, Any, bool]]:
        results = ((each, change_result(each)) for each in _CHANGES.filter(system=self.object))
        return [(each, change_headline(result), result.stale) for each, result in results]


class ChangePage(RecordPage[SystemChange]):
    queryset = _CHANGES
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


class ChangeReport(Page):
    def get(self, request: HttpRequest, pk: int) -> HttpResponse:
        return current_pdf(get_object_or_404(SystemChange, pk=pk))
