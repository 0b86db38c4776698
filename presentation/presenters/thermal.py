"""Presenters of the tests that end in an Arrhenius line."""

from abc import abstractmethod
from collections.abc import Iterator, Sequence

from endurance import Evaluation, Status, lives_at
from endurance.documents import as_document
from endurance.files.writing import Record
from endurance.forecast.results import Forecast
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
from presentation.sections.forecast import Outlook
from presentation.sections.percentiles import percentile_sections
from presentation.sections.thermal_class import class_facts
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

    def progress_panel(self) -> Panel:
        return Panel("Failures by cycle", BEFORE_FIRST_CYCLE, failures_chart(self.evaluation))

    def result_headline(self) -> Headline:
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
        before_history = "This graph appears with the first forecast."
        return {
            "endurance": Panel("Thermal endurance", BEFORE_FIRST_SET, chart),
            "progress": self.progress_panel(),
            "history": Panel("History of the TI", before_history, self.history),
        }

    def results(self) -> Iterator[Section]:
        yield Section("Thermal endurance graph", [blocks.graphs(self.chart())])
        yield calculation.sets_section(self.evaluation, self.set_columns)
        yield Section("Calculation", [blocks.facts(self.facts())])
        yield result.findings_section(self.evaluation)
        yield from result.excluded_sections(self.evaluation)

    def data(self) -> Iterator[Section]:
        return result.proof_test_sections(self.evaluation.sets)

    def forecast_sections(self) -> Iterator[Section]:
        if self.forecast():
            yield Outlook(self.evaluation).section()
            if self.history:
                yield Section(self.history.title, [blocks.graphs(self.history)])

    def analysis(self) -> Iterator[Section]:
        yield statistics.variance_section(self.evaluation)
        yield statistics.likelihood_section(self.evaluation)

    def statistics_page(self) -> Iterator[Section]:
        yield from (percentiles := list(percentile_sections(self.evaluation)))
        yield statistics.variance_section(self.evaluation)
        yield statistics.likelihood_section(self.evaluation, probability_plots=not percentiles)

    def class_facts(self, thermal_class: float) -> Facts:
        return class_facts(self.evaluation, thermal_class)

    def standard_facts(self) -> Facts:
        return calculation.standard_facts(self.evaluation.standard_profile)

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
        return thermal_sheets(records, self.evaluation, status=self.headline().word)


class WirePresenter(ThermalPresenter):
    @property
    def subtitle(self) -> str:
        standard = calculation.standard_name(self.evaluation.standard_profile)
        return f"Temperature Index of winding wire, calculated by {standard}"

    def valid_headline(self, ti: float) -> Headline:
        return thermal_headline.valid_wire_headline(self.evaluation, ti)

    def regression(self) -> str:
        return self.evaluation.regression.label


class MaterialPresenter(ThermalPresenter):
    @property
    def subtitle(self) -> str:
        tests = self.evaluation.kind.label
        standard = calculation.standard_name(self.evaluation.standard_profile)
        return f"Thermal endurance from {tests}, calculated by {standard}"

    def valid_headline(self, ti: float) -> Headline:
        return thermal_headline.valid_material_headline(self.evaluation, ti)

    def regression(self) -> str | None:
        if self.evaluation.goes_through_means:
            return "through each set's logarithmic mean, allowing for survivors"
        return None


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
