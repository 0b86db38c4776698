from collections.abc import Sequence
from datetime import datetime

from endurance import Status
from reports import colours
from reports.figures.layout import Figure, figure, frame, level

Past = tuple[datetime, str, float | None]
"""When an evaluation was made, in the laboratory's time, with its status and TI."""

_MARKERS = {
    Status.INCOMPLETE: ("Provisional", "circle-open"),
    Status.NOT_VALID: ("Not valid", "x"),
    Status.VALID: ("Valid", "diamond"),
}


def history_figure(past: Sequence[Past], thermal_class: int | None) -> Figure | None:
    values = [ti for _, _, ti in past if ti is not None]
    if not values:
        return None
    first = next(n for n, (_, _, ti) in enumerate(past) if ti is not None)
    rows = [(f"{at:%Y-%m-%d %H:%M:%S}", status, ti) for at, status, ti in past[first:]]
    # Only the steps get a marker: most cycles leave the TI where it was.
    steps = [row for n, row in enumerate(rows) if n == 0 or row[1:] != rows[n - 1][1:]]
    if thermal_class:
        values.append(thermal_class)
    traces = [
        # Room around the values, or a move of 0.1 would fill the graph.
        frame([rows[0][0], rows[-1][0]], [min(values) - 3, max(values) + 3]),
        {
            "uid": "course",
            "x": [at for at, _, _ in rows],
            "y": [ti for _, _, ti in rows],
            "mode": "lines",
            "line": {"shape": "hv", "color": colours.FAINT, "width": 1.5},
            "hoverinfo": "skip",
            "showlegend": False,
        },
    ]
    for status, (name, symbol) in _MARKERS.items():
        if shown := [(at, ti) for at, was, ti in steps if was == status and ti is not None]:
            traces.append(
                {
                    "uid": status.value,
                    "name": name,
                    "x": [at for at, _ in shown],
                    "y": [ti for _, ti in shown],
                    "mode": "markers",
                    "marker": {"symbol": symbol, "size": 10, "color": colours.BY_STATUS[status]},
                    "hovertemplate": f"{name}: %{{y:.1f}}<br>%{{x|%e %b %Y, %H:%M}}<extra></extra>",
                }
            )
    return figure(
        traces,
        x={"title": "Date", "type": "date"},
        y={"title": "Temperature Index"},
        shapes=[level(thermal_class, f"class {thermal_class}")] if thermal_class else [],
        showlegend=True,
    )
