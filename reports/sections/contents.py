"""Which sections a study's report has, and in what order."""

from collections.abc import Iterator

from endurance import Kind, Status
from endurance.documents import Document
from endurance.likelihood.life import Lives
from reports import blocks
from reports.blocks import Section
from reports.charts.chart import Chart
from reports.sections.forecast import forecast_section
from reports.sections.result import ageing_sections, result_sections
from reports.sections.statistics import life_section, likelihood_section, variance_section


def subtitle(document: Document) -> str:
    if document["kind"] == Kind.WIRE:
        return "Temperature Index of winding wire, calculated by IEC 172:1987 (IEC 60172)"
    tests = Kind(document["kind"]).label
    return f"Thermal endurance from {tests}, calculated by IEC 216-1:1987 (IEC 60216-1)"


def summary_sections(
    document: Document,
    *,
    quantity: str = "Value",
    lives: Lives | None = None,
    history: Chart | None = None,
) -> Iterator[Section]:
    yield from result_sections(document)
    yield from ageing_sections(document, quantity)
    if document["status"] == Status.INCOMPLETE:
        yield forecast_section(document)
        if history:
            yield Section(history.title, [blocks.graphs(history)])
    yield variance_section(document)
    yield likelihood_section(document)
    if lives:
        yield life_section(lives)
