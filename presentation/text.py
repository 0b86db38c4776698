"""A report for a terminal."""

import textwrap
from collections.abc import Iterable, Iterator, Sequence

from presentation.blocks import Block, FactsBlock, FindingsBlock, Section, TableBlock, TextBlock
from presentation.summary import Headline, result_without

_WIDTH = 88


def as_text(headline: Headline, sections: Iterable[Section]) -> str:
    lines = [f"{headline.word.upper()}   {headline.statement}", _wrapped(headline.explanation)]
    for each in headline.deviations:
        clause = f", clause {each.clause}" if each.clause else ""
        lines.append(f"DEVIATION: {each.title} ({each.code}{clause})")
        details = (each.message, f"Reason: {each.reason}", f"Without it: {result_without(each)}")
        lines += (_wrapped(text, "  ", "  ") for text in details)
    return _with_plain_spaces("\n".join(lines)) + f"\n\n{sections_as_text(sections)}"


def sections_as_text(sections: Iterable[Section]) -> str:
    parts = [
        "\n".join([section.title, "-" * len(section.title), *content])
        for section in sections
        if (content := [line for block in section.blocks for line in _lines(block)])
    ]
    return _with_plain_spaces("\n\n".join(parts))


def _with_plain_spaces(text: str) -> str:
    return text.replace("\N{NO-BREAK SPACE}", " ")


def _lines(block: Block) -> Iterator[str]:
    match block:
        case TextBlock():
            yield _wrapped(block.text)
        case FactsBlock():
            yield from _table(block.pairs, right=[False, False])
        case TableBlock():
            yield from _table([block.columns, *block.rows], block.right)
        case FindingsBlock():
            for each in block.findings:
                clause = f", clause {each.clause}" if each.clause else ""
                yield f"{each.severity.upper()}: {each.title} ({each.code}{clause})"
                yield _wrapped(f"{each.message} {each.remedy}", "  ", "  ")
            if not block.findings:
                yield block.none_text


def _table(rows: Sequence[Sequence[str]], right: Sequence[bool]) -> Iterator[str]:
    """Align the cells in columns, and wrap a last column of words."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        cells = zip(row, widths, right, strict=True)
        *first, last = (cell.rjust(width) if r else cell.ljust(width) for cell, width, r in cells)
        lead = "".join(f"{cell}   " for cell in first)
        yield lead + last if right[-1] else _wrapped(last, lead, " " * len(lead))


def _wrapped(text: str, lead: str = "", indent: str = "") -> str:
    width = max(_WIDTH, len(lead) + 30)
    return textwrap.fill(text, width, initial_indent=lead, subsequent_indent=indent)
