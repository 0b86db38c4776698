from datetime import timedelta

import plotly.graph_objects as go
import pytest
from django.utils import timezone

from tests.lab import VALID_TI
from tests.pdf import text_of


def test_an_open_dashboard_gets_news_only_when_there_is_some(lab, browse):
    study, viewer = lab.valid_study(), browse("viewer")
    url = f"/studies/{study.pk}/live/"
    seen = {"seen": viewer.get(study.get_absolute_url()).context["graph_data"]["version"]}
    assert viewer.get(url, seen).status_code == 204
    lab.cycle(study.sets.first(), [7])
    lab.evaluate(study)
    news = viewer.get(url, seen).json()
    assert "7 of 11" in news["parts"]["sets"]
    history = go.Figure(news["figures"]["history"])
    assert next(history.select_traces({"uid": "valid"})).y == pytest.approx([VALID_TI], 1e-5)


def test_findings_come_with_clause_and_remedy(lab, browse):
    hot = lab.set(temperature_c=240, cycle_h=100)
    lab.age(hot, median_cycle=6)
    lab.evaluate(hot.study)
    page = browse("viewer").get(hot.study.get_absolute_url()).text
    assert all(words in page for words in ("Fewer than 8 cycles", "clause 6", "Repeat the set"))


def test_a_running_study_shows_its_forecast_apart_from_its_result(lab, browse, api):
    study = lab.study(wire_batch=lab.batch(thermal_class=180))
    coolest = lab.set(study, temperature_c=200, cycle_h=336)
    for temperature_c, cycle_h in ((220, 336), (240, 96)):
        lab.age(lab.set(study, temperature_c=temperature_c, cycle_h=cycle_h))
    lab.cycle(coolest)
    document = lab.evaluate(study)
    assert (document["status"], document["findings"]) == ("incomplete", [])
    assert document["forecast"]["finishes_on"] > str(timezone.localdate() + timedelta(days=365))
    for url in ("/", study.get_absolute_url()):
        assert "Heading for too many cycles" in browse("viewer").get(url).text
    report = api.get(f"/api/v1/studies/{study.pk}/report.pdf").content
    assert "Forecast, not a result" in text_of(report)
    (past,) = api.get(f"/api/v1/studies/{study.pk}/evaluations/").json()["results"]
    assert past["forecast_ti_lower"] < VALID_TI < past["forecast_ti_upper"]


def test_life_at_a_temperature_on_the_page_in_the_api_and_in_the_report(lab, browse, api):
    study, asked = lab.valid_study(), {"temperature_c": "220", "percentile": "50"}
    lives = api.get(f"/api/v1/studies/{study.pk}/life/", asked).json()
    assert 9 * 336 < lives["lognormal"]["life_h"] < 10.5 * 336
    page = browse("viewer").get(f"/studies/{study.pk}/statistics/", asked).text
    report = text_of(api.get(f"/api/v1/studies/{study.pk}/report.pdf", asked).content)
    for text in (page, report):
        assert all(words in text for words in ("50 % to fail at 220", "not checked against"))
    wrong = browse("viewer").get(f"/studies/{study.pk}/statistics/", {"temperature_c": "hot"})
    assert list(wrong.context["form"].errors) == ["temperature_c"]
