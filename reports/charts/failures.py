from collections import Counter
from itertools import accumulate
from typing import Any

from endurance import Estimator
from endurance.documents import Document
from endurance.standards import BY_NAME
from endurance.wording import celsius
from reports.charts.chart import Axis, Chart, Level, Series, style


def failures_chart(document: Document) -> Chart | None:
    """Each set's share of failures, cycle by cycle, over the band of allowed cycles."""
    sets = [each for each in document["sets"] if each["specimens"]]
    if not any(each["cycles_run"] for each in sets):
        return None
    standard = BY_NAME[document["standard"]]
    most = standard.max_cycles or max(20, *(each["cycles_run"] + 2 for each in sets))
    return Chart(
        title="Failures by cycle",
        x=Axis("Cycle"),
        y=Axis("Failed, % of the set", [(share, str(share)) for share in range(0, 101, 25)]),
        series=[_series(n, each) for n, each in enumerate(sets)],
        corners=[(0, 0), (most + 2 * bool(standard.max_cycles), 105)],
        levels=[Level(50, "median", at_left=True)] * (document["estimator"] == Estimator.MEDIAN),
        span=(standard.min_cycles, most, f"{standard.cycles_needed} cycles"),
    )


def _series(index: int, result: dict[str, Any]) -> Series:
    in_cycle = Counter(failure["cycle"] for failure in result["failures"])
    failed = list(accumulate(in_cycle[cycle] for cycle in range(result["cycles_run"] + 1)))
    name, specimens = celsius(result["temperature_c"]), result["specimens"]
    return Series(
        key=f"set-{result['id']}",
        name=name,
        points=[(n, 100 * so_far / specimens) for n, so_far in enumerate(failed)],
        line="solid",
        steps=True,
        size=7,
        hover=[f"{name}, cycle {n}: {k} of {specimens} failed" for n, k in enumerate(failed)],
        **style(index),
    )
