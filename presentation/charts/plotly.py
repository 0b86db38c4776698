"""A chart as a Plotly figure, in plain dicts: plotly.py's objects cost far more to build."""

import html
import math
from typing import Any

from presentation import colours
from presentation.charts.chart import Axis, Chart, Label, Level, Series

Figure = dict[str, Any]

_SMALL_FONT = {"size": 12, "color": colours.MUTED}


def as_figure(chart: Chart) -> Figure:
    # These invisible points widen the automatic ranges. Fixed ones would reset a reader's zoom.
    frame = {
        "uid": "frame",
        "x": [x for x, _ in chart.corners],
        "y": [y for _, y in chart.corners],
        "mode": "markers",
        "marker": {"opacity": 0, "size": 1},
        "hoverinfo": "skip",
        "showlegend": False,
    }
    shapes = [_level(level) for level in chart.levels]
    if chart.span:
        shapes.append(_span(*chart.span))
    layout = {
        "font": {"family": "system-ui, sans-serif", "size": 13, "color": colours.INK},
        "margin": {"l": 8, "r": 34, "t": 30, "b": 8},
        "legend": {"orientation": "h", "x": 0, "y": 1, "yanchor": "bottom", "traceorder": "normal"},
        "showlegend": True,
        "modebar": {"orientation": "v"},
        "hovermode": "closest",
        "xaxis": _axis(chart.x),
        "yaxis": _axis(chart.y),
        "shapes": shapes,
        "annotations": [_label(label, chart) for label in chart.labels],
        "uirevision": "kept",
    }
    return {
        "data": [frame, *(_trace(each) for each in chart.series if each.points)],
        "layout": layout,
    }


def _escape(text: str) -> str:
    """Escape text, because Plotly reads its labels as markup."""
    return html.escape(text, quote=False)


def _trace(series: Series) -> dict[str, Any]:
    trace: dict[str, Any] = {
        "uid": series.key,
        "name": _escape(series.name),
        "showlegend": bool(series.name),
        "x": [x for x, _ in series.points],
        "y": [y for _, y in series.points],
        "mode": _mode(series),
        "hovertext": [_escape(text) for text in series.hover],
        "hoverinfo": "text" if series.hover else "skip",
    }
    if series.area:
        trace |= {"fill": "toself", "fillcolor": series.colour, "opacity": 0.16}
    if series.line:
        shape = "hv" if series.steps else "linear"
        trace["line"] = {
            "color": series.colour,
            "dash": series.line,
            "width": series.width,
            "shape": shape,
        }
    if series.marker:
        trace["marker"] = {
            "symbol": series.marker.value[0] + ("-open" if series.hollow else ""),
            "color": series.colour,
            "size": series.size,
            "opacity": 1,
            "line": {"width": 1.5 if series.hollow else 0.0},
        }
    return trace


def _mode(series: Series) -> str:
    if series.line:
        return "lines+markers" if series.marker else "lines"
    return "markers" if series.marker else "none"


def _axis(axis: Axis) -> dict[str, Any]:
    ticks = {
        "tickvals": [at for at, _ in axis.ticks],
        "ticktext": [_escape(text) for _, text in axis.ticks],
    }
    return {
        "title": {"text": _escape(axis.title), "standoff": 10, "font": _SMALL_FONT | {"size": 13}},
        "type": axis.scale,
        "exponentformat": "e",
        "automargin": True,
        "gridcolor": colours.GRID,
        "linecolor": colours.FAINT,
        "showline": True,
        "zeroline": False,
    } | (ticks if axis.ticks else {})


def _level(level: Level) -> dict[str, Any]:
    side = "start" if level.at_left else "end"
    return {
        "type": "line",
        "xref": "paper",
        "x0": 0,
        "x1": 1,
        "y0": level.y,
        "y1": level.y,
        "layer": "above",
        "line": {"color": colours.MUTED, "width": 1, "dash": "5px,3px"},
        "label": {
            "text": _escape(level.text),
            "textposition": side,
            "yanchor": "bottom",
            "font": _SMALL_FONT,
        },
    }


def _span(low: float, high: float, text: str) -> dict[str, Any]:
    return {
        "type": "rect",
        "yref": "paper",
        "x0": low,
        "x1": high,
        "y0": 0,
        "y1": 1,
        "layer": "between",
        "fillcolor": colours.BAND,
        "line": {"width": 0},
        "label": {"text": _escape(text), "textposition": "top right", "font": _SMALL_FONT},
    }


def _label(label: Label, chart: Chart) -> dict[str, Any]:
    x, y = (
        math.log10(value) if axis.scale == "log" else value
        for value, axis in zip(label.at, (chart.x, chart.y), strict=True)
    )
    direction = -1 if label.below else 1
    return {
        "x": x,
        "y": y,
        "text": _escape(label.text),
        "showarrow": False,
        "xanchor": "right" if label.below else "left",
        "yanchor": "top" if label.below else "bottom",
        "xshift": 6 * direction,
        "yshift": 4 * direction,
        "font": {"size": 14, "weight": 600, "color": label.colour},
    }
