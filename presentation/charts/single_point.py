"""The construction of an RTE from one temperature (IEC 61858-2, 9.2)."""

from collections.abc import Iterator

from endurance import OriginalLine, SinglePointEvaluation
from endurance.changes.evaluate import ROLES
from endurance.results import SetResult
from endurance.wording import rough_hours
from presentation import colours
from presentation.charts.chart import Chart, Label, Marker, Series, style
from presentation.charts.paper import censored_points, endurance_paper, hover, set_points


def results_by_role(evaluation: SinglePointEvaluation) -> dict[str, SetResult]:
    """Return the results of the reference and the candidate, as far as the test has them."""
    results = zip(ROLES, (evaluation.reference, evaluation.candidate), strict=True)
    return {role: result for role, result in results if result}


def original_line(line: OriginalLine, hottest_c: float) -> Series:
    points = [(c, line.hours(c)) for c in (line.index_c, hottest_c)]
    return Series(
        key="original", name="Original line", points=points, line="dot", colour=colours.FAINT
    )


def single_point_chart(evaluation: SinglePointEvaluation) -> Chart:
    line = evaluation.line
    sets = results_by_role(evaluation)
    hottest_c = max((each.temperature_c for each in sets.values()), default=line.index_c + 40)
    ends_c = dict(zip(ROLES, (line.index_c, evaluation.rte), strict=True))
    correlation_h = evaluation.correlation_time_h
    series = [original_line(line, hottest_c)]
    labels = []
    for role, result in sets.items():
        series += _role_series(role, result, ends_c[role], correlation_h)
    if correlation_h:
        lowest_c = line.index_c - evaluation.limit_k
        rte = evaluation.rte
        series.append(
            Series(
                key="limit",
                name=f"Limit, at {rough_hours(correlation_h)}",
                points=[(lowest_c, correlation_h), (line.index_c, correlation_h)],
                line="solid",
                width=5,
                colour=colours.GOOD,
                hover=[f"Lowest RTE accepted: {lowest_c:.1f}", f"Index: {line.index_c:.1f}"],
            )
        )
        labels = [Label((rte, correlation_h), f"RTE {rte:.1f}")] if rte else []
    return endurance_paper(
        "Construction of the RTE", series, labels=labels, include_c=[line.index_c - 8]
    )


def _role_series(
    role: str, result: SetResult, end_c: float | None, end_h: float | None
) -> Iterator[Series]:
    role_style = style(ROLES.index(role))
    name = role.capitalize()
    points = set_points([result])
    censored = censored_points([result])
    if points and end_c and end_h:
        yield Series(
            key=f"{role}-line",
            points=[*points, (end_c, end_h)],
            line="solid",
            colour=role_style["colour"],
        )
    yield Series(key=role, name=name, points=points, hover=hover(points, role), **role_style)
    yield Series(
        key=f"{role}-so-far",
        name=f"{name}, censored",
        points=censored,
        marker=Marker.TRIANGLE,
        hollow=True,
        colour=role_style["colour"],
        hover=hover(censored, f"{role}, censored"),
    )
