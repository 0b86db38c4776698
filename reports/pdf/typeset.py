import json
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import matplotlib
import typst

from endurance import Status, __version__
from reports.blocks import Block, Section
from reports.charts.svg import as_svg
from reports.summary import Headline

_TEMPLATE = Path(__file__).with_name("report.typ")


@dataclass(frozen=True, kw_only=True)
class Cover:
    title: str
    subtitle: str
    source: str
    date: str
    simulated: bool = False


def typeset(cover: Cover, headline: Headline | None, sections: Iterable[Section]) -> bytes:
    valid = headline is None or headline.status is Status.VALID
    marks = [
        "Draft",
        "" if valid or not headline else headline.word,
        "Simulated data" * cover.simulated,
    ]
    content = {
        "title": cover.title,
        "subtitle": cover.subtitle,
        "mark": " · ".join(filter(None, marks)).upper(),
        "footer": f"{cover.source} · {cover.date} · Endurance Lab {__version__}",
        "headline": headline and vars(headline) | {"valid": valid},
        "sections": [
            {"title": each.title, "blocks": list(map(_drawn, each.blocks))} for each in sections
        ],
    }
    return typst.compile(
        _TEMPLATE.read_bytes(), font_paths=_fonts(), sys_inputs={"report": json.dumps(content)}
    )


def _drawn(block: Block) -> Block:
    if block["kind"] != "graphs":
        return block
    half = len(block["charts"]) > 1
    drawn = [
        {"title": each.title, "svg": as_svg(each, half_width=half)} for each in block["charts"]
    ]
    return block | {"charts": drawn}


@cache
def _fonts() -> typst.Fonts:
    """Typst's own, the graphs' DejaVu Sans, and the system's for scripts that those lack."""
    return typst.Fonts(font_paths=[str(Path(matplotlib.get_data_path(), "fonts", "ttf"))])
