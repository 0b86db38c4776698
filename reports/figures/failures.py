from collections import Counter
from itertools import accumulate
from typing import Any

from endurance import Estimator
from endurance.evaluation import Document
from endurance.wire.set_rules import MAX_CYCLES, MIN_CYCLES
from endurance.wording import celsius
from reports import colours
from reports.figures.layout import Figure, figure, frame, level

_SYMBOLS = ["circle", "square", "diamond", "triangle-up", "cross"]


def failures_figure(document: Document) -> Figure | None:
    """Each set's share of failures, cycle by cycle, over the band of allowed cycles."""
    sets = [each for each in document["sets"] if each["specimens"]]
    if not any(each["cycles_run"] for each in sets):
        return None
    band = {
        "type": "rect",
        "yref": "paper",
        "x0": MIN_CYCLES,
        "x1": MAX_CYCLES,
        "y0": 0,
        "y1": 1,
        "layer": "below",
        "fillcolor": colours.BAND,
        "line": {"width": 0},
        "label": {
            "text": f"{MIN_CYCLES} to {MAX_CYCLES} cycles",
            "textposition": "top right",
            "font": {"size": 12, "color": colours.MUTED},
        },
    }
    median = [level(50, "median")] if document["estimator"] == Estimator.MEDIAN else []
    return figure(
        [frame([0, MAX_CYCLES + 2], [0, 100]), *(_trace(n, each) for n, each in enumerate(sets))],
        x={"title": "Cycle"},
        y={"title": "Failed, % of the set", "dtick": 25},
        shapes=[band, *median],
        showlegend=True,
    )


def _trace(index: int, result: dict[str, Any]) -> dict[str, Any]:
    in_cycle = Counter(failure["cycle"] for failure in result["failures"])
    cycles = range(result["cycles_run"] + 1)
    failed = list(accumulate(in_cycle[cycle] for cycle in cycles))
    name, specimens = celsius(result["temperature_c"]), result["specimens"]
    return {
        "uid": f"set-{result['id']}",
        "name": name,
        "x": list(cycles),
        "y": [100 * so_far / specimens for so_far in failed],
        "mode": "lines+markers",
        "line": {"shape": "hv", "color": colours.COOL_TO_HOT[index % len(colours.COOL_TO_HOT)]},
        "marker": {"symbol": _SYMBOLS[index % len(_SYMBOLS)], "size": 7},
        "hovertext": [
            f"{name}, cycle {n}: {k} of {specimens} failed" for n, k in enumerate(failed)
        ],
        "hoverinfo": "text",
    }
