"""An evaluation for a terminal."""

import textwrap
from collections.abc import Iterator

from endurance.evaluation import Document
from reports import summary


def as_text(document: Document) -> str:
    return "\n".join(_lines(document)).replace("\N{NO-BREAK SPACE}", " ")


def _lines(document: Document) -> Iterator[str]:
    headline = summary.headline(document)
    yield f"{headline.word.upper()}   {headline.statement}"
    yield _wrapped(headline.explanation)
    yield ""
    rows = [summary.SET_COLUMNS, *map(summary.set_row, document["sets"])]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        yield "   ".join(cell.rjust(width) for cell, width in zip(row, widths, strict=True))
    yield ""
    facts = summary.line_facts(document) + summary.method_facts(document)
    facts += summary.cross_check_facts(document)
    width = max(len(label) for label, _ in facts)
    for label, value in facts:
        yield f"{label:{width}}   {value}"
    for finding in summary.errors_first(document):
        clause = f", clause {finding['clause']}" if finding["clause"] else ""
        yield f"\n{finding['severity'].upper()}: {finding['title']} ({finding['code']}{clause})"
        yield _wrapped(f"{finding['message']} {finding['remedy']}", indent="  ")
    for note in document["notes"]:
        yield "\n" + _wrapped(f"Note: {note}")


def _wrapped(text: str, indent: str = "") -> str:
    return textwrap.fill(text, 88, initial_indent=indent, subsequent_indent=indent)
