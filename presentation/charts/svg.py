"""A chart as SVG, in marks that also read in black and white."""

import io
import pickle
import threading
import warnings
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime
from functools import lru_cache

import matplotlib
import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.dates import date2num
from matplotlib.figure import Figure

from presentation import colours
from presentation.charts.chart import XY, Chart, Series

# Matplotlib's settings are global, and a server draws on many threads.
_matplotlib_lock = threading.Lock()
_SETTINGS = {"svg.fonttype": "none", "font.size": 8, "text.parse_math": False}
_LINE_STYLES = {"solid": "-", "dash": "--", "dot": ":", None: "none"}
_POINTS_PER_PIXEL = 0.55


def as_svg(chart: Chart, *, half_width: bool = False) -> str:
    return _remembered_svg(_ByValue(pickle.dumps(chart), chart), half_width)


@dataclass(frozen=True)
class _ByValue:
    """A chart as the key of a cache, though it holds lists."""

    key: bytes
    chart: Chart = field(compare=False)


@lru_cache(maxsize=16)
def _remembered_svg(wrapped: _ByValue, half_width: bool) -> str:
    """Drawing is most of a report's time, and its draft and certificate have the same graphs."""
    return _drawn(wrapped.chart, "svg", half_width=half_width).decode()


def as_png(chart: Chart) -> bytes:
    return _drawn(chart, "png", half_width=False)


def _drawn(chart: Chart, file_format: str, *, half_width: bool) -> bytes:
    if chart.x.scale == "date":
        chart = _in_days(chart)
    picture = io.BytesIO()
    with _matplotlib_lock, matplotlib.rc_context(_SETTINGS), warnings.catch_warnings():  # type: ignore[arg-type]
        # Text stays text in the SVG, and Typst has more fonts to set it in.
        warnings.filterwarnings("ignore", "Glyph .* missing")
        figure = Figure(figsize=(3.3, 2.7) if half_width else (6.7, 3.8), layout="constrained")
        axes = figure.subplots()
        _draw_axes(axes, chart)
        legend = [(_draw_series(axes, each), each.name) for each in chart.series if each.points]
        if legend := [(artist, name) for artist, name in legend if name]:
            columns = 3 if half_width else 4
            if max(len(name) for _, name in legend) > 32:
                columns = 1
            axes.legend(
                *zip(*legend, strict=True),
                loc="lower left",
                bbox_to_anchor=(0, 1),
                ncols=columns,
                frameon=False,
                borderaxespad=0.2,
                columnspacing=1,
                handletextpad=0.4,
            )
        figure.savefig(picture, format=file_format, dpi=200)
    return picture.getvalue()


def _in_days(chart: Chart) -> Chart:
    def days(points: Sequence[XY]) -> list[XY]:
        return [(date2num(datetime.fromisoformat(x)), y) for x, y in points]  # type: ignore[no-untyped-call]

    series = [replace(each, points=days(each.points)) for each in chart.series]
    return replace(chart, series=series, corners=days(chart.corners))


def _draw_axes(axes: Axes, chart: Chart) -> None:
    axes.set(xlabel=chart.x.title, ylabel=chart.y.title, yscale=chart.y.scale)
    if chart.x.scale == "date":
        axes.xaxis_date()
    else:
        axes.set_xscale(chart.x.scale)
    for plot_axis, axis in ((axes.xaxis, chart.x), (axes.yaxis, chart.y)):
        if axis.ticks:
            plot_axis.set_ticks([at for at, _ in axis.ticks], [text for _, text in axis.ticks])
    axes.plot(*zip(*chart.corners, strict=True), linestyle="none")
    axes.margins(0.03)
    axes.minorticks_off()
    axes.grid(color=colours.GRID, linewidth=0.6)
    axes.set_axisbelow(True)
    axes.spines[["top", "right"]].set_visible(False)
    for level in chart.levels:
        axes.axhline(level.y, color=colours.MUTED, linewidth=0.7, linestyle=":")
        axes.annotate(
            level.text,
            (0 if level.at_left else 1, level.y),
            (3 if level.at_left else 0, 3),
            xycoords=axes.get_yaxis_transform(),
            textcoords="offset points",
            ha="left" if level.at_left else "right",
            size=7,
        )
    for label in chart.labels:
        axes.annotate(
            label.text,
            label.at,
            (-6, -11) if label.below else (6, 5),
            textcoords="offset points",
            ha="right" if label.below else "left",
            color=label.colour,
            weight="bold",
        )


def _draw_series(axes: Axes, series: Series) -> Artist:
    x, y = zip(*series.points, strict=True)
    if series.area:
        return axes.fill(x, y, color=series.colour, alpha=0.16, linewidth=0)[0]
    return axes.plot(
        x,
        y,
        color=series.colour,
        linestyle=_LINE_STYLES[series.line],
        linewidth=series.width * _POINTS_PER_PIXEL,
        drawstyle="steps-post" if series.steps else "default",
        marker=series.marker.value[1] if series.marker else "none",
        markersize=np.min(series.size) * _POINTS_PER_PIXEL,
        fillstyle="none" if series.hollow else "full",
    )[0]
