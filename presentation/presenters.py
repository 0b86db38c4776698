"""What is shown of an evaluation, by its kind. Pages, PDFs and the terminal all ask here."""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from endurance import DataError, Kind, Status, lives_at, voltage_life
from endurance.changes.evaluate import ROLES
from endurance.documents import Document, as_document
from endurance.outcomes import set_results
from presentation import blocks, summary
from presentation.blocks import Section
from presentation.charts.ageing import ageing_chart
from presentation.charts.chart import Chart
from presentation.charts.endurance import endurance_chart
from presentation.charts.failures import failures_chart
from presentation.charts.single_point import single_point_chart
from presentation.charts.voltage import voltage_chart
from presentation.sections import result, single_point, statistics, voltage, voltage_analysis
from presentation.sections.forecast import forecast_section

_FIRST_SET = "The graph appears with the study’s first set."
_FIRST_CYCLE = "This graph appears with the first cycle."


class Panel(NamedTuple):
    """A live graph of the dashboard."""

    title: str
    empty: str
    chart: Chart | None


@dataclass(frozen=True)
class Presentation(ABC):
    document: Document
    quantity: str = "Value"
    history: Chart | None = None

    @property
    @abstractmethod
    def subtitle(self) -> str: ...

    @abstractmethod
    def headline(self) -> summary.Headline: ...

    @abstractmethod
    def facts(self) -> summary.Facts: ...

    @abstractmethod
    def panels(self) -> dict[str, Panel]:
        """The first is the main one."""

    @abstractmethod
    def results(self) -> Iterator[Section]: ...

    def outlook(self) -> Iterator[Section]:
        yield from ()

    def analysis(self) -> Iterator[Section]:
        yield from ()

    @abstractmethod
    def data(self) -> Iterator[Section]: ...

    def life(self, **asked: float) -> tuple[Document, Section]:
        raise DataError("A single-point test has no line to read a life from.")

    def sections(self) -> list[Section]:
        return [*self.results(), *self.outlook(), *self.analysis()]

    @property
    def has_sets(self) -> bool:
        return bool(set_results(self.document) or self.document["excluded_sets"])


class Thermal(Presentation):
    @property
    def subtitle(self) -> str:
        if self.document["kind"] == Kind.WIRE:
            return "Temperature Index of winding wire, calculated by IEC 172:1987 (IEC 60172)"
        tests = Kind(self.document["kind"]).label
        return f"Thermal endurance from {tests}, calculated by IEC 216-1:1987 (IEC 60216-1)"

    def headline(self) -> summary.Headline:
        return summary.headline(self.document)

    def facts(self) -> summary.Facts:
        return summary.calculation_facts(self.document)

    def panels(self) -> dict[str, Panel]:
        document, first = self.document, "This graph appears with the first measurement."
        two = "This graph appears once specimens have failed at two temperatures."
        return {
            "endurance": Panel(
                "Thermal endurance",
                _FIRST_SET,
                endurance_chart(document) if self.has_sets else None,
            ),
            "progress": Panel("Ageing curves", first, ageing_chart(document, self.quantity))
            if document["ageing"]
            else Panel("Failures by cycle", _FIRST_CYCLE, failures_chart(document)),
            "history": Panel("History of the TI", two, self.history),
        }

    def results(self) -> Iterator[Section]:
        yield from result.result_sections(self.document)
        yield from result.ageing_sections(self.document, self.quantity)

    def outlook(self) -> Iterator[Section]:
        if self.document["status"] == Status.INCOMPLETE:
            yield forecast_section(self.document)
            if self.history:
                yield Section(self.history.title, [blocks.graphs(self.history)])

    def analysis(self) -> Iterator[Section]:
        yield statistics.variance_section(self.document)
        yield statistics.likelihood_section(self.document)

    def data(self) -> Iterator[Section]:
        return result.data_sections(self.document)

    def life(self, **asked: float) -> tuple[Document, Section]:
        lives = lives_at(self.document, **asked)
        return as_document(lives), statistics.life_section(lives)


class Voltage(Presentation):
    subtitle = "Voltage endurance, calculated by IEC 727-1:1982 (IEC 60727-1)"

    def headline(self) -> summary.Headline:
        return voltage.voltage_headline(self.document)

    def facts(self) -> summary.Facts:
        return voltage.voltage_facts(self.document)

    def panels(self) -> dict[str, Panel]:
        papers = {"endurance": "log-log"} | (
            {"progress": "semi-log"} if self.document["kind"] == Kind.VOLTAGE else {}
        )
        return {
            name: Panel(
                f"Life against voltage, {paper}",
                _FIRST_SET,
                voltage_chart(self.document, logarithmic=paper == "log-log")
                if self.has_sets
                else None,
            )
            for name, paper in papers.items()
        }

    def results(self) -> Iterator[Section]:
        return voltage.voltage_sections(self.document)

    def analysis(self) -> Iterator[Section]:
        return voltage_analysis.analysis_sections(self.document)

    def data(self) -> Iterator[Section]:
        return voltage.times_sections(self.document)

    def life(self, **asked: float) -> tuple[Document, Section]:
        lives, unit = voltage_life(self.document, **asked), self.document["settings"]["unit"]
        return as_document(lives), voltage_analysis.voltage_life_section(lives, unit)


class SinglePoint(Presentation):
    subtitle = "Single-point ageing of a changed system, calculated by IEC 61858-2:2014, clause 9"

    def headline(self) -> summary.Headline:
        return single_point.rte_headline(self.document, self.document["line"]["index_c"])

    def facts(self) -> summary.Facts:
        return single_point.single_point_facts(self.document)

    def panels(self) -> dict[str, Panel]:
        chart, names = (
            single_point_chart(self.document),
            [r.capitalize() for r in ROLES if self.document[r]],
        )
        return {
            "endurance": Panel(chart.title, "", chart),
            "progress": Panel(
                "Failures by cycle", _FIRST_CYCLE, failures_chart(self.document, names)
            ),
        }

    def results(self) -> Iterator[Section]:
        return single_point.single_point_sections(self.document)

    def data(self) -> Iterator[Section]:
        return single_point.single_point_data(self.document)


def present(
    document: Document, quantity: str = "Value", history: Chart | None = None
) -> Presentation:
    kind = Kind(document["kind"])
    chosen = Thermal if kind.has_line else Voltage if kind.under_voltage else SinglePoint
    return chosen(document, quantity, history)
