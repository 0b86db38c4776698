"""The pieces of a report. Pages, PDFs and the terminal each set them, always as plain text."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import ClassVar

from endurance import Deviation, Finding
from presentation.charts.chart import Chart


@dataclass(frozen=True)
class TextBlock:
    kind: ClassVar[str] = "text"
    text: str
    minor: bool


@dataclass(frozen=True)
class AdviceBlock(TextBlock):
    """Text that tells the laboratory what to do. A PDF, which goes to customers, leaves it out."""


@dataclass(frozen=True)
class FactsBlock:
    kind: ClassVar[str] = "facts"
    pairs: Sequence[tuple[str, str]]


@dataclass(frozen=True)
class TableBlock:
    kind: ClassVar[str] = "table"
    columns: Sequence[str]
    rows: Sequence[Sequence[str]]
    right: Sequence[bool]
    """Whether each column is aligned to the right."""


@dataclass(frozen=True)
class FindingsBlock:
    kind: ClassVar[str] = "findings"
    findings: Sequence[Finding]
    none_text: str = "No findings."


@dataclass(frozen=True)
class GraphsBlock:
    kind: ClassVar[str] = "graphs"
    charts: Sequence[Chart]


Block = TextBlock | FactsBlock | TableBlock | FindingsBlock | GraphsBlock
"""The page template and the Typst template tell blocks apart by their `kind`."""


@dataclass(frozen=True)
class Section:
    title: str
    blocks: Sequence[Block]


def text(words: str, *, minor: bool = False) -> Block:
    return TextBlock(words, minor)


def advice(words: str) -> Block:
    return AdviceBlock(words, minor=False)


def facts(pairs: Sequence[tuple[str, str]]) -> Block:
    return FactsBlock(pairs)


def table(
    columns: Sequence[str], rows: Sequence[Sequence[str]], *, figures: range = range(0)
) -> Block:
    """Make a table, in which the columns in `figures` are aligned to the right."""
    return TableBlock(columns, rows, [n in figures for n in range(len(columns))])


def findings(unsorted: Iterable[Finding], deviations: Iterable[Deviation] = ()) -> FindingsBlock:
    """List findings with the errors first, leaving out those that a deviation has already told."""
    told = {each.code for each in deviations}
    untold = (each for each in unsorted if each.code not in told)
    listed = sorted(untold, key=lambda each: each.severity)
    return FindingsBlock(listed, "None besides the deviations.") if told else FindingsBlock(listed)


def graphs(*charts: Chart) -> Block:
    """Show one graph at full width, or two side by side."""
    return GraphsBlock(charts)
