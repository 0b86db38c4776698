"""A study as the dashboard shows it: its rows beside its evaluation."""

from dataclasses import dataclass
from functools import cached_property

from django.db.models import Prefetch

from ageing.studies.evaluations import latest_evaluation
from ageing.studies.models import MOUNTINGS, SpecimenSet, Study
from endurance import Estimator, Evaluation
from endurance.forecast.warnings import CURVATURE
from endurance.protocols import AnyEvaluation, AnySetResult
from endurance.results import SetResult
from endurance.wire.rules import NON_LINEAR
from presentation import blocks, summary
from presentation.blocks import Block, FindingsBlock
from presentation.presenters import present
from presentation.presenters.base import Panel, Presenter
from presentation.sections.forecast import Outlook
from reports.attention.models import RaisedFinding
from reports.outlook import Advice, Scale, advice_for, other_tasks
from reports.records.ti_history import ti_history

STUDIES = Study.objects.select_related(
    "wire_batch", "material", "evaluation", "responsible"
).prefetch_related(
    Prefetch("sets", SpecimenSet.objects.select_related("oven").prefetch_related(MOUNTINGS))
)
"""The studies, with every related record that an overview reads."""


@dataclass(frozen=True)
class SetOverview:
    set: SpecimenSet
    result: AnySetResult | None
    """The set's result, which is None until its first evaluation arrives."""

    @property
    def finished(self) -> bool:
        return self.result is not None and self.result.time_to_failure_h is not None

    @property
    def next_entry_number(self) -> int | None:
        return self.set.study.method.next_entry_number(self.set)

    @property
    def time_to_failure(self) -> str:
        return summary.time_to_failure(self.result) if self.result else "–"

    @property
    def cycles_to_failure(self) -> str:
        return summary.cycles_to_failure(self.result) if isinstance(self.result, SetResult) else "–"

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
    def evaluation(self) -> AnyEvaluation:
        return latest_evaluation(self.study)

    @cached_property
    def presenter(self) -> Presenter[AnyEvaluation]:
        return present(self.evaluation)

    @cached_property
    def headline(self) -> summary.Headline:
        return self.presenter.headline()

    @cached_property
    def sets(self) -> list[SetOverview]:
        evaluated = [*self.evaluation.included_sets, *self.evaluation.excluded_sets]
        results = {each.id: each for each in evaluated}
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
    def last_failure_label(self) -> str:
        """The words before the number of the failure that gives a set its time to failure."""
        is_median = self.study.estimator == Estimator.MEDIAN
        return "Median at failure" if is_median else "Mean at failure"

    @property
    def findings(self) -> FindingsBlock:
        # A study that is still being set up has done nothing wrong.
        return blocks.findings(
            self.evaluation.findings if self.sets else [], self.evaluation.deviations
        )

    @property
    def needs_cooler_set(self) -> bool:
        findings = [*self.evaluation.findings, *self.evaluation.early_warnings]
        return any(each.code in {NON_LINEAR.code, CURVATURE.code} for each in findings)

    @cached_property
    def raised_findings(self) -> list[RaisedFinding]:
        if not (self.evaluation.findings or self.evaluation.early_warnings):
            return []
        standing = RaisedFinding.objects.standing().filter(study=self.study)
        return list(standing.select_related("acknowledgement__by").order_by("id"))

    @property
    def has_unacknowledged(self) -> bool:
        return any(
            not (each.settled or hasattr(each, "acknowledgement")) for each in self.raised_findings
        )

    @property
    def facts(self) -> Block:
        return blocks.facts(self.presenter.facts())

    @property
    def statistics(self) -> summary.Facts:
        return self.presenter.statistics_facts()

    @cached_property
    def outlook(self) -> Outlook | None:
        """The forecast, unless it would be out of place or out of date."""
        if not (self.sets and self.presenter.forecast()) or self.study.stale or self.study.archived:
            return None
        return Outlook(self.evaluation) if isinstance(self.evaluation, Evaluation) else None

    @property
    def scale(self) -> Scale | None:
        return Scale.of(self.outlook) if self.outlook else None

    @property
    def advice(self) -> list[Advice]:
        return advice_for(self.evaluation.early_warnings, self.study)

    @property
    def other_tasks(self) -> list[str]:
        """What is to be done besides following the early warnings."""
        tasks = list(other_tasks(self.outlook, self.study)) if self.outlook else []
        return tasks if tasks or self.advice else ["Nothing. Keep to the planned cycles."]

    @cached_property
    def panels(self) -> dict[str, Panel]:
        study = self.study
        panels = present(self.evaluation, study.quantity, ti_history(study)).panels()
        hidden = study.method.hidden_panels
        return {name: panel for name, panel in panels.items() if name not in hidden}
