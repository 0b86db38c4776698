from typing import Any

from reports import colours

Figure = dict[str, Any]


def figure(
    data: list[dict[str, Any]], *, x: dict[str, Any], y: dict[str, Any], **more: Any
) -> Figure:
    layout = {
        "font": {"family": "system-ui, sans-serif", "size": 13, "color": colours.INK},
        "margin": {"l": 8, "r": 34, "t": 30, "b": 8},
        "legend": {"orientation": "h", "x": 0, "y": 1, "yanchor": "bottom"},
        "modebar": {"orientation": "v"},
        "hovermode": "closest",
        "xaxis": _axis(**x),
        "yaxis": _axis(**y),
        # Keeps a reader's zoom through updates. It holds only while the server sends no ranges
        # that change, so the figures leave their ranges to Plotly.
        "uirevision": "kept",
    }
    return {"data": data, "layout": layout | more}


def level(y: float, text: str, *, at_left: bool = False) -> dict[str, Any]:
    """A labelled horizontal line across the graph."""
    return {
        "type": "line",
        "xref": "paper",
        "x0": 0,
        "x1": 1,
        "y0": y,
        "y1": y,
        "layer": "between",
        "line": {"color": colours.MUTED, "width": 1, "dash": "dot"},
        "label": {
            "text": text,
            "textposition": "start" if at_left else "end",
            "yanchor": "bottom",
            "font": {"size": 12, "color": colours.MUTED},
        },
    }


def frame(x: list[Any], y: list[float]) -> dict[str, Any]:
    """Unseen points that make the automatic ranges reach this far."""
    return {
        "uid": "frame",
        "x": x,
        "y": y,
        "mode": "markers",
        "marker": {"opacity": 0, "size": 1},
        "hoverinfo": "skip",
        "showlegend": False,
    }


def _axis(*, title: str, **options: Any) -> dict[str, Any]:
    return {
        "title": {"text": title, "standoff": 10, "font": {"color": colours.MUTED}},
        "automargin": True,
        "gridcolor": colours.GRID,
        "linecolor": colours.FAINT,
        "showline": True,
        "zeroline": False,
    } | options
