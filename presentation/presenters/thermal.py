"""Presenters of the tests that end in an Arrhenius line."""

from abc import abstractmethod
from collections.abc import Iterator, Sequence

from endurance import Evaluation, Status, lives_at
from endurance.documents import as_document
from endurance.files.writing import Record
from endurance.forecast.results import Forecast
from endurance.variance.verdict import SetMean
from presentation import blocks
from presentation.blocks import Section
from presentation.charts.ageing import ageing_chart
from presentation.charts.chart import Chart
from presentation.charts.endurance import endurance_chart
from presentation.charts.failures import failures_chart
from presentation.presenters.base import (
    BEFORE_FIRST_CYCLE,
    BEFORE_FIRST_SET,
    LifeAnswer,
    Panel,
    Presenter,
)
from presentation.sections import calculation, result, statistics, thermal_headline
from presentation.sections.forecast import forecast_section
from presentation.sections.thermal_class import class_section
from presentation.summary import Facts, Headline
from presentation.workbook.cells import Sheets
from presentation.workbook.thermal import thermal_sheets

_OUTLIERS_ON_DASHBOARD = 3


class ThermalPresenter(Presenter[Evaluation]):
    set_columns: Sequence[str] = calculation.SET_COLUMNS

    @abstractmethod
    def valid_headline(self, ti: float) -> Headline: ...

    @abstractmethod
    def regression(self) -> str | None:
        """Say which points the line goes through."""

    def stated_ti(self, ti: float) -> float:
        """Return the index that may be stated, where the line gives `ti`."""
        return ti

    def regression_means(self) -> Sequence[SetMean]:
        """Return the points of the line, if they are other than the sets' times to failure."""
        return ()

    def progress_panel(self) -> Panel:
        return Panel("Failures by cycle", BEFORE_FIRST_CYCLE, failures_chart(self.evaluation))

    def headline(self) -> Headline:
        evaluation = self.evaluation
        ti = self.evaluation.ti
        if ti is None:
            return thermal_headline.no_ti_headline(evaluation)
        if evaluation.status is Status.INCOMPLETE:
            return thermal_headline.provisional_headline(evaluation, ti)
        if evaluation.status is Status.NOT_VALID:
            return thermal_headline.not_valid_headline(evaluation, ti)
        return self.valid_headline(ti)

    def facts(self) -> Facts:
        return calculation.calculation_facts(self.evaluation, regression=self.regression())

    def chart(self) -> Chart:
        return endurance_chart(self.evaluation, self.headline())

    def panels(self) -> dict[str, Panel]:
        chart = self.chart() if self.has_sets else None
        before_history = "This graph appears once specimens have failed at two temperatures."
        return {
            "endurance": Panel("Thermal endurance", BEFORE_FIRST_SET, chart),
            "progress": self.progress_panel(),
            "history": Panel("History of the TI", before_history, self.history),
        }

    def results(self) -> Iterator[Section]:
        yield Section("Thermal endurance graph", [blocks.graphs(self.chart())])
        columns = self.set_columns
        rows = [row[: len(columns)] for row in calculation.set_rows(self.evaluation.sets)]
        table = blocks.table(columns, rows, figures=range(len(columns)))
        yield Section("Time to failure of each set", [table])
        yield Section("Calculation", [blocks.facts(self.facts())])
        yield result.findings_section(self.evaluation)
        yield from result.excluded_sections(self.evaluation.excluded_sets)

    def data(self) -> Iterator[Section]:
        return result.proof_test_sections(self.evaluation.sets)

    def forecast_sections(self) -> Iterator[Section]:
        if forecast := self.forecast():
            yield forecast_section(forecast)
            if self.history:
                yield Section(self.history.title, [blocks.graphs(self.history)])

    def analysis(self) -> Iterator[Section]:
        yield statistics.variance_section(self.evaluation)
        yield statistics.likelihood_section(self.evaluation)

    def class_sections(self, thermal_class: int) -> Iterator[Section]:
        if self.evaluation.status is Status.VALID and self.evaluation.ti is not None:
            yield class_section(self.evaluation, self.stated_ti(self.evaluation.ti), thermal_class)

    def statistics_facts(self) -> Facts:
        outliers = self.evaluation.likelihood.lognormal.outliers[:_OUTLIERS_ON_DASHBOARD]
        return [
            *statistics.variance_facts(self.evaluation),
            *(("Outlier", statistics.outlier_text(each)) for each in outliers),
        ]

    def forecast(self) -> Forecast | None:
        return self.evaluation.forecast if self.evaluation.status is Status.INCOMPLETE else None

    def life(self, **question: float) -> LifeAnswer:
        lives = lives_at(self.evaluation, **question)
        return LifeAnswer(as_document(lives), statistics.life_section(lives))

    def calculation_sheets(self, records: Sequence[Record]) -> Sheets:
        status = self.headline().word
        return thermal_sheets(
            records, self.evaluation, status=status, means=self.regression_means()
        )


class WirePresenter(ThermalPresenter):
    subtitle = "Temperature Index of winding wire, calculated by IEC 172:1987 (IEC 60172)"

    def valid_headline(self, ti: float) -> Headline:
        return thermal_headline.valid_wire_headline(self.evaluation, ti)

    def regression(self) -> str:
        return self.evaluation.regression.label


class MaterialPresenter(ThermalPresenter):
    @property
    def subtitle(self) -> str:
        tests = self.evaluation.kind.label
        return f"Thermal endurance from {tests}, calculated by IEC 216-1:1987 (IEC 60216-1)"

    def valid_headline(self, ti: float) -> Headline:
        return thermal_headline.valid_material_headline(self.evaluation, ti)

    def regression(self) -> str | None:
        if self.evaluation.statistics.checks:
            return "through the variance analysis's mean of each set"
        return None

    def stated_ti(self, ti: float) -> float:
        return self.evaluation.statistics.stated_ti or ti

    def regression_means(self) -> Sequence[SetMean]:
        return self.evaluation.statistics.means


class MeasuredPresenter(MaterialPresenter):
    """A presenter that adds the ageing curves of a measured property."""

    measures_each_specimen_again: bool
    times_title: str

    def ageing_chart(self) -> Chart | None:
        if not (ageing := self.evaluation.ageing):
            return None
        return ageing_chart(ageing, self.quantity, joined=self.measures_each_specimen_again)

    def progress_panel(self) -> Panel:
        empty = "This graph appears with the first measurement."
        return Panel("Ageing curves", empty, self.ageing_chart())

    def results(self) -> Iterator[Section]:
        yield from super().results()
        if chart := self.ageing_chart():
            yield Section("Ageing curves", [blocks.graphs(chart)])

    def data(self) -> Iterator[Section]:
        if self.evaluation.ageing:
            yield from result.measured_value_sections(self.evaluation.ageing)
        yield from result.failure_time_sections(self.evaluation.sets, self.times_title)


class NonDestructivePresenter(MeasuredPresenter):
    measures_each_specimen_again = True
    times_title = result.SPECIMEN_TIMES_TITLE


class DestructivePresenter(MeasuredPresenter):
    measures_each_specimen_again = False
    times_title = "Supposed times to failure, h"
    set_columns = ("Temperature", "Values", "Past end point", "Time to failure")
