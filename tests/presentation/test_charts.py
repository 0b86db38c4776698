import plotly.graph_objects as go
import pytest
from hypothesis import given, settings

from endurance import evaluate_wire
from endurance.files.evaluate import FileOptions, evaluate_file
from presentation.blocks import GraphsBlock
from presentation.charts.failures import failures_chart
from presentation.charts.lines import overlay_chart
from presentation.charts.plotly import as_figure
from presentation.charts.svg import as_svg
from presentation.presenters import present
from tests.endurance.sets import lasting, unfailed, valid_sets
from tests.endurance.strategies import any_evaluation
from tests.references import cases


def charts_of(evaluation):
    blocks = [block for section in present(evaluation).sections() for block in section.blocks]
    return [chart for block in blocks if isinstance(block, GraphsBlock) for chart in block.charts]


def test_the_endurance_graph_is_log_hours_over_reciprocal_kelvin():
    chart = present(evaluate_wire([*valid_sets(), unfailed(190, 1176, 2)])).chart()
    drawn, at = {each.key: each.points for each in chart.series}, {c: x for x, c in chart.x.ticks}
    assert at["200"] < at["220"] < at["240"]
    assert (at["220"] - at["200"]) / (at["240"] - at["220"]) == pytest.approx(513 / 473)
    assert chart.y.scale == "log"
    assert drawn["time-to-failure"] == [(at["200"], 11_172), (at["220"], 3192), (at["240"], 912)]
    assert drawn["at-least"] == [(at["190"], 2352)]
    assert [level.y for level in chart.levels] == [100, 5000, 20_000]


@pytest.mark.parametrize("case", [*cases("wire-m"), *cases("wire-r"), *cases("measured-")])
def test_figures_are_valid_plotly_and_only_a_valid_line_is_solid(case):
    option = {case.arguments[0][2:].replace("-", "_"): case.arguments[1]}
    evaluation = evaluate_file(case.file, FileOptions(**option))
    figures = [
        go.Figure(as_figure(each))
        for each in [*charts_of(evaluation), failures_chart(evaluation)]
        if each
    ]
    (line,) = figures[0].select_traces({"uid": "line"})
    assert (line.line.dash == "solid") == (evaluation.status == "valid")


@pytest.mark.parametrize(
    "lives", [{200: 100.001, 220: 100}, {200: 1e6, 200.01: 0.001}, {20: 0.001, 1000: 1e6}]
)
def test_an_extreme_line_can_still_be_drawn(lives):
    evaluation = evaluate_wire([lasting(c, h) for c, h in lives.items()])
    assert "<svg" in as_svg(present(evaluation).chart())


@settings(max_examples=100)
@given(any_evaluation)
def test_any_evaluation_can_be_worded_and_charted(evaluation):
    assert all(as_figure(chart)["data"] for chart in charts_of(evaluation))


def test_a_name_in_a_legend_stays_text():
    chart = overlay_chart([("_<b>$x^$</b>", evaluate_wire(valid_sets()))])
    assert as_figure(chart)["data"][-1]["name"] == "_&lt;b&gt;$x^$&lt;/b&gt;"
    assert "_&lt;b&gt;$x^$&lt;/b&gt;" in as_svg(chart)
