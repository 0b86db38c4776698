"""A study as the home page and the dashboard show it: its rows beside its evaluation."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

from ageing.studies.evaluations import latest_document
from ageing.studies.models import SpecimenSet, Study
from endurance.evaluation import Document
from reports import summary


@dataclass(frozen=True)
class SetOverview:
    set: SpecimenSet
    result: dict[str, Any] | None
    """None until the set's first evaluation arrives."""

    @property
    def finished(self) -> bool:
        return self.result is not None and self.result["time_to_failure_h"] is not None

    @property
    def time_to_failure(self) -> str:
        return summary.time_to_failure(self.result) if self.result else "–"

    @property
    def cycles_to_failure(self) -> str:
        return summary.cycles_to_failure(self.result) if self.result else "–"

    @property
    def state(self) -> str:
        if self.set.exclusion_reason:
            return "Excluded"
        if self.set.running:
            return "Ready to stop" if self.finished else "Running"
        return "Finished" if self.finished else "Stopped early"


@dataclass(frozen=True)
class StudyOverview:
    study: Study

    @cached_property
    def document(self) -> Document:
        return latest_document(self.study)

    @cached_property
    def headline(self) -> summary.Headline:
        return summary.headline(self.document)

    @cached_property
    def sets(self) -> list[SetOverview]:
        results = {r["id"]: r for r in self.document["sets"] + self.document["excluded_sets"]}
        return [SetOverview(each, results.get(each.pk)) for each in self.study.sets.all()]

    @property
    def included(self) -> list[SetOverview]:
        return [each for each in self.sets if not each.set.exclusion_reason]

    @property
    def running(self) -> list[SetOverview]:
        return [each for each in self.sets if each.set.running]

    @property
    def finished(self) -> int:
        return sum(each.finished for each in self.included)

    @property
    def findings(self) -> list[dict[str, Any]]:
        # A study that is still being set up has done nothing wrong.
        return summary.errors_first(self.document) if self.sets else []

    @property
    def finding_titles(self) -> list[tuple[str, str]]:
        return list(dict.fromkeys((each["severity"], each["title"]) for each in self.findings))

    @property
    def facts(self) -> summary.Facts:
        document = self.document
        return [
            *summary.line_facts(document),
            *summary.method_facts(document),
            *summary.cross_check_facts(document),
        ]
