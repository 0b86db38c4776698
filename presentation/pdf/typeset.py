import os
import re
import shutil
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import matplotlib

from endurance import Status, __version__
from endurance.documents import Document, as_document
from presentation.blocks import AdviceBlock, Block, FindingsBlock, GraphsBlock, Section
from presentation.charts.svg import as_svg
from presentation.pdf.certificate import Certificate
from presentation.pdf.compiler import CompileError, compile_report
from presentation.summary import Headline, result_without

FONT_SETTING = "LABAPP_FONT_DIR"
_UNPRINTABLE = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\ufffe\uffff]")


class NoFontError(Exception):
    """An error for a report with a character that no font has."""


@dataclass(frozen=True, kw_only=True)
class Letterhead:
    name: str
    address: str
    logo: bytes = b""
    """The logo as a PNG file's content."""


@dataclass(frozen=True, kw_only=True)
class Cover:
    title: str
    subtitle: str
    source: str
    date: str
    simulated: bool = False
    letterhead: Letterhead | None = None
    number: str = ""
    """The report's number. A report without one is a draft."""
    marks: Sequence[str] = ()


def typeset(
    cover: Cover,
    headline: Headline | None,
    sections: Iterable[Section],
    *,
    certificate: Certificate | None = None,
    strict: bool = False,
) -> bytes:
    """Typeset a report as PDF/A. With a `certificate` as page 1, the sections are its annex.

    If no font has one of its characters, return a plain PDF that says so, or with `strict` raise
    `NoFontError`.
    """
    valid = headline is None or headline.status is Status.VALID
    marks = [
        cover.number or "DRAFT",
        headline.word.upper() if headline and (headline.deviations or not valid) else "",
        *cover.marks,
        "SIMULATED DATA" if cover.simulated else "",
    ]
    letterhead = cover.letterhead
    content = {
        "title": cover.title,
        "subtitle": cover.subtitle,
        "letterhead": letterhead and vars(letterhead) | {"logo": list(letterhead.logo)},
        "mark": " · ".join(filter(None, marks)),
        "footer": f"{cover.source} · {cover.date} · Endurance Lab {__version__}",
        "notice": None,
        "headline": headline and _headline_for_typst(headline),
        "certificate": certificate and _certificate_for_typst(certificate),
        "sections": [
            {
                "title": section.title,
                "blocks": [_for_typst(x) for x in section.blocks if not isinstance(x, AdviceBlock)],
            }
            for section in sections
        ],
    }
    try:
        return _compile(content, pdf_standards=["a-2b"])
    except CompileError as error:
        if not (missing := re.search(r'text `?"(.+?)"`? could not be displayed', str(error))):
            raise
        # Typst writes a character that it cannot show as an escape.
        text = re.sub(r"\\u\{(\w+)\}", lambda escape: chr(int(escape[1], 16)), missing[1])
        codes = " ".join(f"U+{ord(each):04X}" for each in text[:5])
        problem = (
            f"No font on this computer has the character {codes}. Put one that has it, such as "
            f"Noto Sans CJK for Chinese, into the folder that {FONT_SETTING} names, and restart."
        )
    if strict:
        raise NoFontError(problem)
    return _compile(content | {"notice": problem})


def _compile(content: dict[str, Any], **options: Any) -> bytes:
    """Compile with Typst's fonts, the system's, the graphs' DejaVu Sans, and the laboratory's."""
    # Matplotlib's other fonts are left out: its Last Resort font has a box for every character,
    # which would print in place of a name without a word of warning.
    with TemporaryDirectory() as graph_fonts:
        for name in ("DejaVuSans.ttf", "DejaVuSans-Bold.ttf"):
            shutil.copy(Path(matplotlib.get_data_path(), "fonts", "ttf", name), graph_fonts)
        folders = list(filter(None, [graph_fonts, os.environ.get(FONT_SETTING)]))
        return compile_report(_printable(content), font_paths=folders, **options)


def _printable(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _printable(each) for key, each in value.items()}
    if isinstance(value, list | tuple):
        return [_printable(each) for each in value]
    return _UNPRINTABLE.sub("", value) if isinstance(value, str) else value


def _headline_for_typst(headline: Headline) -> Document:
    deviations = [
        {
            "title": each.title + (f" (clause {each.clause})" if each.clause else ""),
            "message": each.message,
            "reason": each.reason,
            "without": result_without(each),
        }
        for each in headline.deviations
    ]
    return vars(headline) | {"valid": headline.status is Status.VALID, "deviations": deviations}


def _certificate_for_typst(certificate: Certificate) -> Document:
    chart = certificate.chart
    return vars(certificate) | {"chart": chart and {"title": chart.title, "svg": as_svg(chart)}}


def _for_typst(block: Block) -> Document:
    if isinstance(block, FindingsBlock):
        # A remedy is advice to the laboratory, and no part of what it tells a customer.
        rows = [[x.severity.capitalize(), x.clause or "–", x.message] for x in block.findings]
        return {"kind": block.kind, "rows": rows, "none_text": block.none_text}
    if not isinstance(block, GraphsBlock):
        return {"kind": block.kind, **as_document(block)}
    half_width = len(block.charts) > 1
    charts = [
        {"title": each.title, "svg": as_svg(each, half_width=half_width)} for each in block.charts
    ]
    return {"kind": block.kind, "charts": charts}
