from collections import Counter
from collections.abc import Sequence
from itertools import accumulate

from endurance import Estimator, Evaluation, SinglePointEvaluation
from endurance.results import SetResult
from endurance.wording import celsius
from presentation.charts.chart import Axis, Chart, Level, Series, style


def failures_chart(
    evaluation: Evaluation | SinglePointEvaluation, names: Sequence[str] = ()
) -> Chart | None:
    """Chart each set's share of failures, cycle by cycle, over the band of allowed cycles."""
    names = names or [celsius(each.temperature_c) for each in evaluation.included_sets]
    sets = [
        (name, s) for name, s in zip(names, evaluation.included_sets, strict=True) if s.specimens
    ]
    if not any(each.cycles_run for _, each in sets):
        return None
    profile = evaluation.standard_profile if isinstance(evaluation, Evaluation) else None
    allowed_cycles = (profile.max_cycles or 2 * profile.aimed_cycles) if profile else 20
    last_cycle = max(allowed_cycles, *(each.cycles_run + 2 for _, each in sets))
    is_median = evaluation.estimator is Estimator.MEDIAN
    span = None
    if profile:
        most = profile.max_cycles or last_cycle
        span = profile.min_cycles, most, f"{profile.cycles_needed} cycles"
    return Chart(
        title="Failures by cycle",
        x=Axis("Cycle"),
        y=Axis("Failed, % of the set", [(share, str(share)) for share in range(0, 101, 25)]),
        series=[_series(n, *each) for n, each in enumerate(sets)],
        corners=[(0, 0), (last_cycle + 2, 105)],
        levels=[Level(50, "median", at_left=True)] if is_median else [],
        span=span,
    )


def _series(index: int, name: str, result: SetResult) -> Series:
    in_cycle = Counter(failure.cycle for failure in result.failures)
    failed = list(accumulate(in_cycle[cycle] for cycle in range(result.cycles_run + 1)))
    specimens = result.specimens
    return Series(
        key=f"set-{result.id}",
        name=name,
        points=[(n, 100 * so_far / specimens) for n, so_far in enumerate(failed)],
        line="solid",
        steps=True,
        size=7,
        hover=[f"{name}, cycle {n}: {k} of {specimens} failed" for n, k in enumerate(failed)],
        **style(index),
    )
