from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import ClassVar, Generic, NamedTuple, TypeVar

from endurance import DataError
from endurance.documents import Document
from endurance.files.writing import Record
from endurance.forecast.results import Forecast
from endurance.protocols import AnyEvaluation
from presentation.blocks import Section
from presentation.charts.chart import Chart
from presentation.summary import Facts, Headline
from presentation.workbook.cells import Sheets

_Evaluation = TypeVar("_Evaluation", bound=AnyEvaluation)

BEFORE_FIRST_SET = "The graph appears with the study’s first set."
BEFORE_FIRST_CYCLE = "This graph appears with the first cycle."


class Panel(NamedTuple):
    """A live graph of the dashboard, with the text that stands in while it has no chart."""

    title: str
    empty: str
    chart: Chart | None


class LifeAnswer(NamedTuple):
    """A life that was read from a study's line, for programs and for people."""

    document: Document
    section: Section


@dataclass(frozen=True)
class Presenter(ABC, Generic[_Evaluation]):
    """What pages and reports show of an evaluation. Each kind of test has a subclass."""

    evaluation: _Evaluation
    quantity: str = "Value"
    """The name and unit of the measured property, for an axis."""
    history: Chart | None = None
    """The graph of the study's earlier evaluations."""

    life_arguments: ClassVar[tuple[str, ...]] = ("temperature_c",)
    """The keywords of which `life` takes one. The first is the stress."""

    @property
    @abstractmethod
    def subtitle(self) -> str:
        """The line above a report's title, which names the test and its standard."""

    @abstractmethod
    def result_headline(self) -> Headline:
        """Word the result itself. `headline` adds the deviations."""

    def headline(self) -> Headline:
        return self.result_headline().with_deviations(self.evaluation.deviations)

    @abstractmethod
    def facts(self) -> Facts:
        """List the figures and the method of the calculation."""

    @abstractmethod
    def panels(self) -> dict[str, Panel]:
        """Return the dashboard's graphs: `endurance`, and optionally `progress` and `history`."""

    @abstractmethod
    def results(self) -> Iterator[Section]:
        """Return the result's sections, of which the first is the main graph."""

    @abstractmethod
    def data(self) -> Iterator[Section]:
        """Return the observations that the result rests on."""

    def forecast_sections(self) -> Iterator[Section]:
        """Return what is expected of an unfinished study."""
        yield from ()

    def analysis(self) -> Iterator[Section]:
        """Return the statistical analysis."""
        yield from ()

    def class_facts(self, thermal_class: float) -> Facts:
        """Say whether the tested item reaches its thermal class."""
        return []

    def standard_facts(self) -> Facts:
        """Name the study's standard, if its values are the laboratory's own entries."""
        return []

    def statistics_page(self) -> Iterator[Section]:
        return self.analysis()

    def statistics_facts(self) -> Facts:
        """List what the dashboard shows of the analysis."""
        return []

    def forecast(self) -> Forecast | None:
        return None

    def life(self, **question: float) -> LifeAnswer:
        raise DataError("This kind of test has no line to read a life from.")

    def calculation_sheets(self, records: Sequence[Record]) -> Sheets:
        """Return the workbook's sheets whose formulas lead from `records` to the result."""
        return {}

    def sections(self) -> list[Section]:
        return [*self.results(), *self.forecast_sections(), *self.analysis()]

    @property
    def has_sets(self) -> bool:
        return bool(self.evaluation.included_sets or self.evaluation.excluded_sets)
