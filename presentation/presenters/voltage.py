"""Presenters of the tests under voltage."""

from collections.abc import Iterator, Sequence

from endurance import VoltageEvaluation, voltage_life
from endurance.documents import as_document
from endurance.files.writing import Record
from presentation.blocks import Section
from presentation.charts.voltage import voltage_chart
from presentation.presenters.base import (
    BEFORE_FIRST_SET,
    LifeAnswer,
    Panel,
    Presenter,
)
from presentation.sections import voltage, voltage_analysis
from presentation.summary import Facts, Headline
from presentation.workbook.cells import Sheets
from presentation.workbook.voltage import voltage_sheets


class VoltagePresenter(Presenter[VoltageEvaluation]):
    subtitle = "Voltage endurance, calculated by IEC 727-1:1982 (IEC 60727-1)"
    life_arguments = ("voltage", "life_h")

    def result_headline(self) -> Headline:
        return voltage.voltage_headline(self.evaluation)

    def facts(self) -> Facts:
        return voltage.voltage_facts(self.evaluation)

    def panel(self, *, logarithmic: bool) -> Panel:
        paper = "log-log" if logarithmic else "semi-log"
        chart = voltage_chart(self.evaluation, logarithmic=logarithmic) if self.has_sets else None
        return Panel(f"Life against voltage, {paper}", BEFORE_FIRST_SET, chart)

    def results(self) -> Iterator[Section]:
        return voltage.voltage_sections(self.evaluation)

    def data(self) -> Iterator[Section]:
        return voltage.times_sections(self.evaluation)

    def analysis(self) -> Iterator[Section]:
        return voltage_analysis.analysis_sections(self.evaluation)

    def statistics_page(self) -> Iterator[Section]:
        yield voltage.sets_section(self.evaluation)
        yield from self.analysis()

    def life(self, **question: float) -> LifeAnswer:
        lives = voltage_life(self.evaluation, **question)
        section = voltage_analysis.voltage_life_section(lives, self.evaluation.settings.unit)
        return LifeAnswer(as_document(lives), section)

    def calculation_sheets(self, records: Sequence[Record]) -> Sheets:
        return voltage_sheets(self.evaluation)


class FixedVoltagePresenter(VoltagePresenter):
    def panels(self) -> dict[str, Panel]:
        return {
            "endurance": self.panel(logarithmic=True),
            "progress": self.panel(logarithmic=False),
        }


class RisingVoltagePresenter(VoltagePresenter):
    def panels(self) -> dict[str, Panel]:
        return {"endurance": self.panel(logarithmic=True)}
