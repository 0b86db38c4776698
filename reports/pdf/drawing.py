"""The thermal endurance graph as SVG, in marks that also read in black and white."""

import io
import threading
from typing import Any

import matplotlib
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from endurance import Status
from endurance.line import Point
from endurance.wording import number
from reports import colours
from reports.graph import X_TITLE, Y_TITLE, EnduranceGraph, x_of

# Matplotlib's settings are global, and a server draws on many threads.
_drawing = threading.Lock()


def endurance_svg(graph: EnduranceGraph) -> str:
    svg = io.StringIO()
    with _drawing, matplotlib.rc_context({"svg.fonttype": "none", "font.size": 8}):
        figure = Figure(figsize=(6.7, 4.0), layout="constrained")
        axes = figure.subplots()
        _draw_paper(axes, graph)
        _draw_results(axes, graph)
        figure.savefig(svg, format="svg")
    return svg.getvalue()


def _draw_paper(axes: Axes, graph: EnduranceGraph) -> None:
    (low_c, low_h), (high_c, high_h) = graph.corners
    axes.set_yscale("log")
    axes.set_xticks([x_of(c) for c in graph.ticks_c], [str(c) for c in graph.ticks_c])
    axes.set_yticks(graph.ticks_h, [number(h, 4) for h in graph.ticks_h])
    axes.set(xlim=(x_of(low_c), x_of(high_c)), ylim=(low_h, high_h), xlabel=X_TITLE, ylabel=Y_TITLE)
    axes.minorticks_off()
    axes.grid(color=colours.GRID, linewidth=0.6)
    axes.spines[["top", "right"]].set_visible(False)
    for mark in graph.marks:
        axes.axhline(mark.hours, color=colours.MUTED, linewidth=0.7, linestyle=":")
        end_c, side, gap = (low_c, "left", 3) if mark.at_left else (high_c, "right", 0)
        at = (x_of(end_c), mark.hours)
        axes.annotate(mark.text, at, (gap, 3), textcoords="offset points", ha=side, size=7)


def _draw_results(axes: Axes, graph: EnduranceGraph) -> None:
    def plot(points: list[Point], style: str, label: str | None, **options: Any) -> None:
        if points:
            x, y = [x_of(c) for c, _ in points], [h for _, h in points]
            axes.plot(x, y, style, label=label, **options)

    valid = graph.headline.status is Status.VALID
    colour = colours.BY_STATUS[graph.headline.status]
    line_name = "Regression line" + ("" if valid else f" ({graph.headline.word.lower()})")
    plot(graph.failures, "_", "Specimens", color=colours.MUTED, markersize=9)
    plot(graph.line, "-" if valid else "--", line_name, color=colour, linewidth=1.3)
    plot(graph.times_to_failure, "o", "Time to failure", color=colours.INK, markersize=5)
    plot(graph.lower_bounds, "^", "At least", color=colours.INK, fillstyle="none")
    plot(graph.excluded, "x", "Excluded", color=colours.INK)
    if graph.index:
        plot([graph.index], "D", None, color=colour, fillstyle="full" if valid else "none")
        at = (x_of(graph.index[0]), graph.index[1])
        axes.annotate(
            graph.headline.short,
            at,
            (6, 5),
            textcoords="offset points",
            color=colour,
            weight="bold",
        )
    if axes.get_legend_handles_labels()[0]:
        axes.legend(loc="lower left", bbox_to_anchor=(0, 1), ncols=5, frameon=False)
