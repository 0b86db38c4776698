from itertools import groupby

import pytest

from ageing.measured.models import Measurement, unaged_values
from endurance import read_file
from tests.pdf import text_of
from tests.references import cases


def listed(readings):
    return [{"position": position, "value": value} for position, value in readings.items()]


@pytest.fixture
def specimen_set(lab):
    """A destructive set whose specimens 1 and 2 were tested after 100 h."""
    made = lab.set(lab.material_study(group_size=2), size=8, cycle_h=100)
    lab.measure(made, {1: 80, 2: 82})
    return made


@pytest.mark.parametrize("case", cases("measured-"))
def test_reference_case_entered_through_the_api(case, lab, api):
    data = read_file(case.file)
    kind = "destructive" if (data.kind == "destructive readings") else "non-destructive"
    study = lab.material_study(kind=kind, end_point=case.arguments[1])
    api.post(f"/api/v1/studies/{study.pk}/unaged-values/", {"values": data.unaged})
    for each in data.measured:
        size = len(each.readings) if (data.kind == "destructive readings") else 5
        specimen_set, unused = (
            lab.set(study, temperature_c=each.temperature_c, size=size),
            iter(range(1, 99)),
        )
        groups = groupby(each.counted, lambda reading: reading.time_h)
        for number, (time_h, group) in enumerate(
            groups, start=int(data.kind == "destructive readings")
        ):
            readings = listed({r.position or next(unused): r.value for r in group})
            body = {"number": number, "time_h": time_h, "readings": readings}
            assert (
                api.post(f"/api/v1/sets/{specimen_set.pk}/measurements/", body).status_code == 201
            )
    case.check(lab.evaluate(study))
    text = text_of(api.get(f"/api/v1/studies/{study.pk}/report.pdf").content)
    expected = [
        "(HIC): 15",
        "Ageing curves",
        "Tensile strength, MPa",
        "Initial value",
        "times to failure",
    ]
    assert [words for words in expected if words not in text] == []


@pytest.mark.parametrize(
    ("field", "value", "words"),
    [
        ("readings", [], "at least one value"),
        ("readings", listed({2: 70}), "destroyed in measurement 1"),
        ("readings", listed({9: 70}), "no position 9"),
        ("readings", listed({3: 70}) * 2, "listed twice"),
        ("readings", listed({3: "NaN"}), ""),
        ("readings", listed({3: 1e30}), "must lie between"),
        ("readings", {"3": 70}, "Expected a list"),
        ("time_h", 100, "more than the 100 h of measurement 1"),
        ("time_h", -1, "must lie between"),
        ("number", 3, "Measurement 2 comes next"),
    ],
)
def test_nonsense_is_refused_at_its_field(specimen_set, api, field, value, words):
    body = {"number": 2, "time_h": 200, "readings": listed({3: 70}), field: value}
    answer = api.post(f"/api/v1/sets/{specimen_set.pk}/measurements/", body)
    assert (answer.status_code, list(answer.json())) == (400, [field])
    assert words in answer.text
    assert Measurement.objects.count() == 1


def test_a_repeat_stores_nothing_and_a_clash_shows_the_first(specimen_set, api, browse):
    url, body = f"/api/v1/sets/{specimen_set.pk}/measurements/", {"number": 1, "time_h": 100}
    assert api.post(url, body | {"readings": listed({2: 82, 1: 80})}).status_code == 200
    clash = api.post(url, body | {"readings": listed({1: 79})})
    assert (clash.status_code, clash.json()["recorded"]["readings"]) == (
        409,
        listed({1: 80, 2: 82}),
    )
    page = browse("engineer").post(f"/sets/{specimen_set.pk}/record/", body | {"value_1": "79"})
    assert (page.status_code, "a mean of 81" in page.text, 'value="79"' in page.text) == (
        409,
        True,
        True,
    )


def test_the_grid_offers_the_next_group_and_keeps_a_faulty_entry(specimen_set, browse):
    technician, url = browse("technician"), f"/sets/{specimen_set.pk}/record/"
    page = technician.get(url)
    assert (page.context["form"].positions[:2], page.context["form"]["time_h"].value()) == (
        [3, 4],
        "200",
    )
    typed = {"number": 2, "time_h": "200", "value_3": "70,5", "value_4": "x"}
    page = technician.post(url, typed)
    assert (list(page.context["form"].errors), 'value="70,5"' in page.text) == (["value_4"], True)
    assert (
        "destroyed in measurement 1"
        in technician.post(url, typed | {"value_4": "", "value_1": "70"}).text
    )
    technician.post(url, typed | {"value_4": ""})
    assert specimen_set.measurements.last().values == {3: 70.5}


def test_a_correction_shows_the_old_values_on_the_page_and_in_the_report(specimen_set, browse, api):
    measurement = specimen_set.measurements.get()
    typed = {"time_h": "100", "value_1": "88", "value_3": "81", "reason": "Misread"}
    page = browse("technician").post(f"/measurements/{measurement.pk}/correct/", typed, follow=True)
    assert measurement.values == {1: 88, 3: 81}
    for old, new in (("80", "88"), ("82", "none"), ("none", "81")):
        assert f"<del>{old}</del> → <ins>{new}</ins>" in page.text
    assert "80 → 88" in text_of(
        api.get(f"/api/v1/studies/{specimen_set.study_id}/report.pdf").content
    )


def test_striking_out_frees_the_number_and_the_specimens(specimen_set, lab, api):
    url = f"/api/v1/measurements/{specimen_set.measurements.get().pk}/"
    api.post(f"{url}strike-out/", {"reason": "Wrong set"})
    assert lab.measure(specimen_set, {1: 60}).number == 1
    assert "struck out" in api.patch(url, {"time_h": 5, "reason": "Why"}).text


def test_unaged_values_are_pasted_and_only_changed_with_a_reason(specimen_set, lab, browse):
    technician, url = browse("technician"), f"/studies/{specimen_set.study_id}/unaged-values/"
    technician.post(url, {"values": "99,5\r\n100.5; 98, 102,"})
    assert unaged_values(specimen_set.study) == [99.5, 100.5, 98, 102]
    assert lab.evaluate(specimen_set.study)["ageing"]["end_point_value"] == 50
    assert list(technician.post(url, {"values": "1"}).context["form"].errors) == ["reason"]


def test_chosen_times_and_withdrawn_values_reach_the_curve(specimen_set, lab, browse, api):
    api.post(f"/api/v1/studies/{specimen_set.study_id}/unaged-values/", {"values": [100]})
    for readings in ({3: 70, 4: 999}, {5: 55}, {7: 45}):
        lab.measure(specimen_set, readings)
    api.post(
        f"/api/v1/specimens/{specimen_set.specimens.get(position=4).pk}/withdraw/",
        {"reason": "Slipped"},
    )
    browse("engineer").post(
        f"/sets/{specimen_set.pk}/chosen-times/", {"numbers": [2, 4], "reason": "Why"}
    )
    (result,) = lab.evaluate(specimen_set.study)["sets"]
    assert result["time_to_failure_h"] == pytest.approx(200 * 2**0.8)


def test_a_non_destructive_set_starts_unaged_and_may_add_that_later(lab, browse):
    specimen_set, technician = (
        lab.set(lab.material_study(kind="non-destructive"), size=2),
        browse("technician"),
    )
    url = f"/sets/{specimen_set.pk}/record/"
    assert technician.get(url).context["form"]["number"].value() == 0
    lab.measure(specimen_set, {1: 80, 2: 40})
    assert "was 40" in technician.get(url).text
    assert technician.get(url, {"number": 0}).context["form"]["time_h"].value() == "0"
    technician.post(url, {"number": 0, "time_h": 0, "value_1": 100, "value_2": 100})
    assert lab.evaluate(specimen_set.study)["sets"][0]["failed"] == 1


@pytest.mark.parametrize(
    ("slip", "field"), [({"value_4": "7.1"}, "value_4"), ({"time_h": "2000"}, "time_h")]
)
def test_a_likely_slip_is_questioned_once(specimen_set, browse, slip, field):
    technician, url = browse("technician"), f"/sets/{specimen_set.pk}/record/"
    typed = {"number": 2, "time_h": "200", "value_3": "70", "value_4": "71", "value_5": "72"} | slip
    form = technician.post(url, typed).context["form"]
    assert list(form.errors) == [field]
    assert technician.post(url, typed | {"confirmed": form["confirmed"].value()}).status_code == 302


def test_two_values_in_a_cell_and_numbers_among_unaged_values_are_caught(specimen_set, browse):
    technician, typed = browse("technician"), {"number": 2, "time_h": "200", "value_3": "189 187"}
    assert "Enter one value" in technician.post(f"/sets/{specimen_set.pk}/record/", typed).text
    pasted = {"values": "1\t189.6\n2\t187.2\n3\t188.6"}
    page = technician.post(f"/studies/{specimen_set.study_id}/unaged-values/", pasted)
    assert "Far from the others: 1, 2 and 3" in page.text
