"""The pieces of a report. Pages, PDFs and the terminal each set them, always as plain text."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from presentation.charts.chart import Chart

Block = dict[str, Any]


@dataclass(frozen=True)
class Section:
    title: str
    blocks: Sequence[Block]


def text(words: str, *, minor: bool = False) -> Block:
    return {"kind": "text", "text": words, "minor": minor}


def facts(pairs: Sequence[tuple[str, str]]) -> Block:
    return {"kind": "facts", "pairs": pairs}


def table(
    columns: Sequence[str], rows: Sequence[Sequence[str]], *, figures: range = range(0)
) -> Block:
    """The columns in `figures` are aligned to the right."""
    right = [n in figures for n in range(len(columns))]
    return {"kind": "table", "columns": columns, "rows": rows, "right": right}


def findings(found: Sequence[dict[str, Any]]) -> Block:
    """Errors first."""
    return {"kind": "findings", "findings": sorted(found, key=lambda each: each["severity"])}


def graphs(*charts: Chart) -> Block:
    """Two stand side by side."""
    return {"kind": "graphs", "charts": charts}
