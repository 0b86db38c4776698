import json

import pytest

from ageing.studies.models import Study
from labapp.cli import main


def test_the_plan_takes_free_equipment_or_an_oven_at_that_temperature(lab, api):
    busy, shared, weak = lab.oven(), lab.oven(), lab.oven(max_temperature_c=210)
    lab.set(oven=busy, temperature_c=215, holder=lab.holder())
    lab.set(oven=shared, temperature_c=240)
    empty, holder = lab.oven(), lab.holder()
    lab.holder(capacity=11)
    plan = api.get("/api/v1/plan/", {"expected_ti": 185}).json()
    assert [each["oven"] for each in plan["sets"]] == [weak.pk, None, shared.pk, empty.pk]
    assert [each["holder"] for each in plan["sets"]] == [None, None, None, holder.pk]
    assert "No oven is free for 220 °C" in " ".join(plan["notes"])


def test_one_confirmation_creates_the_study_or_nothing(lab, api, capsys):
    holder = lab.holder()
    sets = api.get("/api/v1/plan/", {"expected_ti": 185}).json()["sets"]
    body = {"title": "Planned", "wire_batch": lab.batch().pk, "expected_ti": 185, "sets": sets}
    assert api.post("/api/v1/plan/", body).status_code == 201
    again = api.post("/api/v1/plan/", body)
    assert (again.status_code, f"Holder {holder} carries" in again.text) == (400, True)
    main(["plan", "--expected-ti", "185", "--json"])
    printed = [
        (s["temperature_c"], s["cycle_h"], s["specimens"])
        for s in json.loads(capsys.readouterr().out)["sets"]
    ]
    assert list(Study.objects.get().sets.values_list("temperature_c", "cycle_h", "size")) == printed


def test_the_page_questions_days_typed_as_hours(lab, browse):
    engineer, url = browse("engineer"), f"/plan/?wire_batch={lab.batch().pk}&expected_ti=185"
    rows = engineer.get(url).context["form"].sets
    typed = {field.html_name: field.value() for row in rows for field in row if field.value()}
    assert (
        "in cycles of 7 h is far from"
        in engineer.post(url, typed | {"title": "T", "set1-cycle_h": 7}).text
    )


def test_a_bent_study_offers_its_cooler_set(lab, browse):
    study, engineer = lab.study(), browse("engineer")
    for temperature_c, cycle_h in ((200, 672), (220, 600), (240, 48)):
        lab.age(lab.set(study, temperature_c=temperature_c, cycle_h=cycle_h))
    lab.evaluate(study)
    assert "Plan a cooler set" in engineer.get(study.get_absolute_url()).text
    form = engineer.get(f"/studies/{study.pk}/cooler-set/", follow=True).context["form"]
    assert (form["temperature_c"].value(), form["cycle_h"].value()) == ("190", "504")


class TestPreparation:
    @pytest.fixture
    def study(self, lab):
        return lab.set(size=11).study

    def screen(self, api, study, **values):
        body = {"study": study.pk, "first_pair": 1, "pairs": 14, "rejected": [3]} | values
        return api.post("/api/v1/screenings/", body)

    def test_sound_pairs_are_drawn_once_and_the_rest_are_reserves(self, lab, api, study):
        assert [self.screen(api, study).status_code for _ in range(2)] == [201, 200]
        url = f"/api/v1/studies/{study.pk}/allocation/"
        found = api.post(url).json()
        drawn = [each["pair"] for each in found["specimens"]]
        assert sorted(drawn + found["reserves"]) == [1, 2, *range(4, 15)]
        assert drawn != sorted(drawn)
        assert api.post(url).json() == found
        lab.set(study, size=3, temperature_c=200)
        assert "need 3 pairs, and 2 are free" in api.post(url).text

    @pytest.mark.parametrize(
        ("field", "value"), [("rejected", [15]), ("first_pair", 2), ("pairs", 0)]
    )
    def test_a_faulty_screening_is_refused(self, api, study, field, value):
        assert list(self.screen(api, study, **{field: value}).json()) == [field]

    def test_a_pair_in_a_set_cannot_become_a_reject(self, api, study):
        url = f"/api/v1/screenings/{self.screen(api, study).json()['id']}/"
        pair = api.post(f"/api/v1/studies/{study.pk}/allocation/").json()["specimens"][0]["pair"]
        assert "is in a set" in api.patch(url, {"rejected": [pair], "reason": "Why"}).text

    def test_the_sheet(self, browse, study):
        page = browse("viewer").get(f"/studies/{study.pk}/preparation/").text
        assert all(words in page for words in ("13.5 N", "3000 V", "<dd>32</dd>", "12.8 m"))
