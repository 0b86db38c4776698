import math
from collections import Counter
from typing import Any

from endurance import Status
from endurance.evaluation import Document
from endurance.line import Point
from endurance.wording import celsius, count, hours, number
from reports import colours
from reports.figures.layout import Figure, figure, frame, level
from reports.graph import X_TITLE, Y_TITLE, EnduranceGraph, endurance_graph, x_of


def endurance_figure(document: Document) -> Figure | None:
    if not document["sets"] and not document["excluded_sets"]:
        return None
    graph = endurance_graph(document)
    traces = [
        _failures(graph),
        _line(graph),
        _markers("Time to failure", graph.times_to_failure, symbol="circle", color=colours.INK),
        _markers("At least", graph.lower_bounds, symbol="triangle-up-open", color=colours.ACCENT),
        _markers("Excluded", graph.excluded, symbol="square-x-open", color=colours.MUTED),
        _index(graph),
    ]
    return figure(
        [
            frame([x_of(c) for c, _ in graph.corners], [h for _, h in graph.corners]),
            *(trace for trace in traces if trace["x"]),
        ],
        x={
            "title": X_TITLE,
            "tickvals": [x_of(c) for c in graph.ticks_c],
            "ticktext": [str(c) for c in graph.ticks_c],
        },
        y={
            "title": Y_TITLE,
            "type": "log",
            "tickvals": graph.ticks_h,
            "ticktext": [number(h, 4) for h in graph.ticks_h],
        },
        shapes=[level(mark.hours, mark.text, at_left=mark.at_left) for mark in graph.marks],
        annotations=_index_label(graph),
        showlegend=True,
    )


def _markers(name: str, points: list[Point], **marker: Any) -> dict[str, Any]:
    return {
        "uid": name.lower().replace(" ", "-"),
        "name": name,
        "x": [x_of(c) for c, _ in points],
        "y": [h for _, h in points],
        "mode": "markers",
        "marker": {"size": 11, "line": {"width": 1.5}} | marker,
        "hovertext": [f"{celsius(c)}: {name.lower()} {hours(h)}" for c, h in points],
        "hoverinfo": "text",
    }


def _failures(graph: EnduranceGraph) -> dict[str, Any]:
    # Specimens that fail in one cycle share one time, so a marker's width shows how many.
    tied = Counter(graph.failures)
    trace = _markers(
        "Specimens",
        list(tied),
        symbol="line-ew-open",
        color=colours.FAINT,
        size=[8 + 6 * math.sqrt(n) for n in tied.values()],
    )
    hover = [f"{celsius(c)}: {count(n, 'specimen')} at {hours(h)}" for (c, h), n in tied.items()]
    return trace | {"hovertext": hover}


def _line(graph: EnduranceGraph) -> dict[str, Any]:
    status = graph.headline.status
    valid = status is Status.VALID
    return {
        "uid": "line",
        "name": "Line" if valid else f"Line ({graph.headline.word.lower()})",
        "x": [x_of(c) for c, _ in graph.line],
        "y": [h for _, h in graph.line],
        "mode": "lines",
        "line": {"color": colours.BY_STATUS[status], "dash": "solid" if valid else "dash"},
        "hoverinfo": "skip",
    }


def _index(graph: EnduranceGraph) -> dict[str, Any]:
    status = graph.headline.status
    trace = _markers(
        "Index",
        [graph.index] if graph.index else [],
        symbol="diamond" if status is Status.VALID else "diamond-open",
        color=colours.BY_STATUS[status],
        size=13,
    )
    return trace | {"hovertext": [graph.headline.short], "showlegend": False}


def _index_label(graph: EnduranceGraph) -> list[dict[str, Any]]:
    if graph.index is None:
        return []
    ti, index_h = graph.index
    return [
        {
            "x": x_of(ti),
            "y": math.log10(index_h),
            "text": graph.headline.short,
            "showarrow": False,
            "xanchor": "left",
            "yanchor": "bottom",
            "xshift": 6,
            "yshift": 4,
            "font": {"size": 14, "weight": 600, "color": colours.BY_STATUS[graph.headline.status]},
        }
    ]
