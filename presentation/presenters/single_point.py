"""The presenter of procedure C, the single-point test of a changed system."""

from collections.abc import Iterator, Sequence

from endurance import DataError, SinglePointEvaluation
from endurance.files.writing import Record
from presentation.blocks import Section
from presentation.charts.failures import failures_chart
from presentation.charts.single_point import results_by_role, single_point_chart
from presentation.presenters.base import (
    BEFORE_FIRST_CYCLE,
    LifeAnswer,
    Panel,
    Presenter,
)
from presentation.sections import single_point
from presentation.summary import Facts, Headline
from presentation.workbook.cells import Sheets
from presentation.workbook.thermal import single_point_sheets


class SinglePointPresenter(Presenter[SinglePointEvaluation]):
    subtitle = "Single-point ageing of a changed system, calculated by IEC 61858-2:2014, clause 9"

    def result_headline(self) -> Headline:
        return single_point.rte_headline(self.evaluation, self.evaluation.line.index_c)

    def facts(self) -> Facts:
        return single_point.single_point_facts(self.evaluation)

    def panels(self) -> dict[str, Panel]:
        chart = single_point_chart(self.evaluation)
        names = [role.capitalize() for role in results_by_role(self.evaluation)]
        failures = failures_chart(self.evaluation, names)
        return {
            "endurance": Panel(chart.title, "", chart),
            "progress": Panel("Failures by cycle", BEFORE_FIRST_CYCLE, failures),
        }

    def results(self) -> Iterator[Section]:
        return single_point.single_point_sections(self.evaluation)

    def data(self) -> Iterator[Section]:
        return single_point.single_point_data(self.evaluation)

    def life(self, **question: float) -> LifeAnswer:
        raise DataError("A single-point test has no line to read a life from.")

    def calculation_sheets(self, records: Sequence[Record]) -> Sheets:
        return single_point_sheets(records, self.evaluation)
