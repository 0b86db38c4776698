import json
from collections.abc import Sequence
from functools import cache
from pathlib import Path

import matplotlib
import typst

from reports.pdf.blocks import Block

_TEMPLATE = Path(__file__).with_name("report.typ")


def typeset(*, title: str, subtitle: str, mark: str, footer: str, blocks: Sequence[Block]) -> bytes:
    content = {
        "title": title,
        "subtitle": subtitle,
        "mark": mark,
        "footer": footer,
        "blocks": blocks,
    }
    return typst.compile(
        _TEMPLATE.read_bytes(), font_paths=_fonts(), sys_inputs={"report": json.dumps(content)}
    )


@cache
def _fonts() -> typst.Fonts:
    """Typst's own, the graphs' DejaVu Sans, and the system's for scripts that those lack."""
    return typst.Fonts(font_paths=[str(Path(matplotlib.get_data_path(), "fonts", "ttf"))])
