import plotly.graph_objects as go
import pytest

from endurance import evaluate_wire, read_sets
from reports.figures.endurance import endurance_figure
from reports.figures.failures import failures_figure
from tests.endurance.sets import lasting, unfailed, valid_sets
from tests.lab import VALID_TI
from tests.references import cases


def traces(figure):
    return {trace["uid"]: trace for trace in figure["data"]}


def test_the_endurance_graph_is_log_hours_over_reciprocal_kelvin():
    figure = endurance_figure(evaluate_wire([*valid_sets(), unfailed(190, 1176, 2)]).as_document())
    drawn, layout = traces(figure), figure["layout"]
    at = dict(zip(layout["xaxis"]["ticktext"], layout["xaxis"]["tickvals"], strict=True))
    assert at["200"] < at["220"] < at["240"]
    assert (at["220"] - at["200"]) / (at["240"] - at["220"]) == pytest.approx(513 / 473)
    assert layout["yaxis"]["type"] == "log"
    assert drawn["time-to-failure"]["x"] == [at["200"], at["220"], at["240"]]
    assert drawn["time-to-failure"]["y"] == [11_172, 3192, 912]
    assert (drawn["at-least"]["x"], drawn["at-least"]["y"]) == ([at["190"]], [2352])
    assert [shape["y0"] for shape in layout["shapes"]] == [100, 5000, 20_000]


@pytest.mark.parametrize("case", cases("wire-"))
def test_figures_are_valid_plotly_and_only_a_valid_line_is_solid(case):
    document = evaluate_wire(read_sets(case.file), estimator=case.arguments[1]).as_document()
    go.Figure(failures_figure(document))
    (line,) = go.Figure(endurance_figure(document)).select_traces({"uid": "line"})
    assert (line.line.dash == "solid") == (case.expected["status"] == "valid")


@pytest.mark.parametrize(
    "lives", [{200: 100.001, 220: 100}, {200: 1e6, 200.01: 0.001}, {20: 0.001, 1000: 1e6}]
)
def test_an_extreme_line_can_still_be_drawn(lives):
    document = evaluate_wire([lasting(c, h) for c, h in lives.items()]).as_document()
    assert go.Figure(endurance_figure(document)).layout.yaxis.tickvals


def test_an_open_dashboard_gets_news_only_when_there_is_some(lab, browse):
    study, viewer = lab.valid_study(), browse("viewer")
    url = f"/studies/{study.pk}/live/"
    seen = {"seen": viewer.get(study.get_absolute_url()).context["drawn"]["version"]}
    assert viewer.get(url, seen).status_code == 204
    lab.cycle(study.sets.first(), [7])
    lab.evaluate(study)
    news = viewer.get(url, seen).json()
    assert "7 of 11" in news["parts"]["sets"]
    history = go.Figure(news["figures"]["history"])
    assert next(history.select_traces({"uid": "course"})).y == pytest.approx([VALID_TI] * 2, 1e-5)


def test_findings_come_with_clause_and_remedy(lab, browse):
    hot = lab.set(temperature_c=240, cycle_h=100)
    lab.age(hot, median_cycle=6)
    lab.evaluate(hot.study)
    page = browse("viewer").get(hot.study.get_absolute_url()).text
    assert all(words in page for words in ("Fewer than 8 cycles", "clause 6", "Repeat the set"))


def test_the_home_page_is_searched_and_paged(lab, browse):
    for _ in range(20):
        lab.study()
    wanted = lab.valid_study(wire_batch=lab.batch(customer="Motor works"))
    viewer = browse("viewer")
    assert [len(viewer.get("/", {"page": n}).context["overviews"]) for n in (1, 2)] == [20, 1]
    found = viewer.get("/", {"q": "works motor"})
    assert list(found.context["object_list"]) == [wanted]
    assert all(words in found.text for words in ("TI 191.8", "3 of 3 sets finished"))
    assert "Nothing matches" in viewer.get("/", {"q": "%"}).text
