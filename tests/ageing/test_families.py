import math
from datetime import date, timedelta

import pytest

from ageing.families.models import Family
from ageing.studies.models import Study
from ageing.studies.services.sets import exclude_set, include_set
from core import clock
from tests.lab import VALID_CYCLE_H, VALID_TI
from tests.pdf import text_of

API = "/api/v1/"


def finished(lab, ti=190, slope_k=13_000, **batch_values):
    """A valid study without dates, whose three medians lie on this line."""
    rows = [
        f"{c},{20_000 * math.exp(slope_k * (1 / (c + 273) - 1 / (ti + 273))) * (1 + n / 50):.3f}"
        for c in (200, 220, 240)
        for n in range(-5, 6)
    ]
    study = lab.imported("\n".join(["temperature_c,time_h", *rows]))
    type(study.wire_batch).objects.filter(pk=study.wire_batch_id).update(**batch_values)
    return study


def running(lab):
    study = lab.study(wire_batch=lab.batch(thermal_class=180))
    lab.cycle(lab.set(study, temperature_c=200, cycle_h=1176))
    for temperature_c in (220, 240):
        lab.age(lab.set(study, temperature_c=temperature_c, cycle_h=VALID_CYCLE_H[temperature_c]))
    lab.evaluate(study)
    return study


def family_of(lab, *studies, **values):
    return lab.family(*(each.wire_batch for each in studies), **values)


def result(api, family):
    return api.get(f"{API}families/{family.pk}/evaluation/").json()


def give_date(api, study, day):
    route = f"{API}family-members/{study.wire_batch.membership.pk}/"
    return api.patch(route, {"tested_on": day}, format="json")


def test_batches_are_grouped_regrouped_and_dissolved_on_the_pages(lab, browse):
    engineer, (one, two, three) = browse("engineer"), (lab.batch() for _ in range(3))
    values = {"name": "<i>PEI</i>", "wire_batches": [one.pk, two.pk], "requalify_after_years": 5}
    page = engineer.post("/families/new/", values, follow=True).text
    family = Family.objects.get()
    assert (family.wire_batches, family.guides_forecasts) == ([one, two], False)
    assert ("<i>PEI" in page, page.count("No study yet")) == (False, 2)
    assert "&lt;i&gt;PEI" in engineer.get(one.get_absolute_url()).text
    assert list(engineer.get("/families/new/").context["form"]["wire_batches"].field.queryset) == [
        three
    ]
    again = engineer.post("/families/new/", {"name": "<I>pei</I>"})
    assert "Another family has this name" in again.text
    engineer.post(f"/families/{family.pk}/edit/", values | {"wire_batches": [two.pk, three.pk]})
    assert family.wire_batches == [two, three]
    assert f"Membership of batch {one} deleted" in engineer.get(family.get_absolute_url()).text
    engineer.post(f"/families/{family.pk}/dissolve/")
    assert lab.family(two).wire_batches == [two]


def test_an_edit_does_not_undo_a_colleagues(lab, browse, api):
    one, two = lab.batch(), lab.batch()
    family, engineer = lab.family(one), browse("engineer")
    url, route = f"/families/{family.pk}/edit/", f"{API}families/{family.pk}/"
    base, tag = engineer.get(url).context["base"], api.get(route)["ETag"]
    api.patch(route, {"wire_batches": [one.pk, two.pk]}, format="json")
    assert (
        engineer.post(url, {"name": "New", "wire_batches": [one.pk], "base": base}).status_code
        == 409
    )
    assert api.patch(route, {"name": "New"}, headers={"If-Match": tag}).status_code == 412
    assert family.wire_batches == [one, two]


def test_a_batch_is_in_one_family(lab, api):
    taken, free = lab.batch(), lab.batch()
    lab.family(taken, name="First")
    values = {"name": "Second", "wire_batches": [free.pk, taken.pk]}
    answer = api.post(f"{API}families/", values, format="json")
    assert "is in the family “First”" in answer.json()["wire_batches"][0]
    assert Family.objects.count() == 1


def test_a_batch_out_of_family_is_marked_and_does_not_count(lab, browse, api):
    lines = [(190, 13_000), (192, 13_000), (194, 13_000), (180, 13_000), (192, 9000), (196, 13_400)]
    studies = [finished(lab, *line) for line in lines]
    too_hot = finished(lab, 160)
    family = family_of(lab, *studies, too_hot)
    found = result(api, family)
    standings = ["founding"] * 3 + ["out_of_family"] * 2 + ["in_family", "not_valid"]
    assert [each["standing"] for each in found["studies"]] == standings
    assert (found["ti"], found["slope_k"]) == pytest.approx((193, 13_100), rel=1e-5)
    page = browse("viewer").get(family.get_absolute_url()).text
    assert all(f"The earlier batches point to a {x} of" in page for x in ("TI", "slope"))
    # Dated as the first, the weak batch is no longer the one that is new.
    for n, study in enumerate(studies[3:4] + studies[:3]):
        give_date(api, study, date(2010 + n, 1, 1))
    assert [each["standing"] for each in result(api, family)["studies"]].count("out_of_family") < 2


def test_requalification_counts_from_the_last_dated_study_that_reached_its_class(lab, browse, api):
    old, weak, undated = finished(lab), finished(lab, 185, thermal_class=190), finished(lab)
    family, viewer = family_of(lab, old, weak, undated), browse("viewer")
    assert result(api, family)["requalification_due_on"] is None
    assert "Some studies have no date" in viewer.get(family.get_absolute_url()).text
    for mistyped in (clock.today() + timedelta(days=1), "0219-05-01"):
        assert give_date(api, old, mistyped).status_code == 400
    give_date(api, old, "2020-02-29")
    give_date(api, weak, "2024-05-01")
    assert result(api, family)["requalification_due_on"] == "2025-02-28"
    assert "Requalification is overdue" in viewer.get(family.get_absolute_url()).text
    api.patch(f"{API}families/{family.pk}/", {"requalify_after_years": 8})
    page = viewer.get(family.get_absolute_url()).text
    assert ("overdue" in page, "A study that starts today is likely to end too late" in page) == (
        False,
        True,
    )


def test_a_batch_that_is_taken_out_and_put_back_keeps_its_date(lab, api):
    study = finished(lab)
    family = family_of(lab, study)
    give_date(api, study, "2020-01-01")
    for batches in ([], [study.wire_batch_id]):
        api.patch(f"{API}families/{family.pk}/", {"wire_batches": batches}, format="json")
    assert result(api, family)["studies"][0]["tested_on"] == "2020-01-01"


def test_a_study_is_dated_by_its_last_test_unless_it_was_typed_in_afterwards(lab, api):
    typed = lab.valid_study()
    with clock.moved_to(clock.now() - timedelta(days=500)):
        kept = lab.study()
    for temperature_c, cycle_h in VALID_CYCLE_H.items():
        lab.age(lab.set(kept, temperature_c=temperature_c, cycle_h=cycle_h))
    lab.evaluate(kept)
    found = result(api, family_of(lab, typed, kept))["studies"]
    assert [each["tested_on"] for each in found] == [None, str(clock.today())]


def test_the_planner_starts_from_the_familys_line(lab, browse, api):
    new, stranger = lab.batch(), lab.batch(thermal_class=155)
    lab.family(new, *(finished(lab, ti).wire_batch for ti in (190, 194)), name="PEI")
    hic = round(1 / (1 / 465 - math.log(2) / 13_000) - 465, 1)
    planned = api.get(f"{API}plan/", {"wire_batch": new.pk}).json()
    assert (
        planned["sets"] == api.get(f"{API}plan/", {"expected_ti": 192, "hic": hic}).json()["sets"]
    )
    assert planned["notes"][0] == "The TI and HIC are those of the family “PEI”."
    typed = api.get(f"{API}plan/", {"wire_batch": new.pk, "expected_ti": 170}).json()["notes"]
    assert ("The HIC is that of" in typed[0], "TI 170" in typed[1]) == (True, True)
    assert list(api.get(f"{API}plan/", {"wire_batch": stranger.pk}).json()) == ["expected_ti"]
    engineer = browse("engineer")
    page = engineer.get("/plan/", {"wire_batch": stranger.pk})
    assert (page.context["view"].proposal, 'value="155"' in page.text) == (None, True)
    url = f"/plan/?wire_batch={new.pk}"
    rows = [row for _, row in engineer.get(url).context["rows"]]
    values = {x.html_name: x.value() for row in rows for x in row if x.value()}
    engineer.post(url, values | {"title": "Next"})
    assert Study.objects.get(title="Next").expected_ti == 192


def test_the_forecast_follows_its_family_and_says_so(lab, browse, api):
    study, earlier = running(lab), finished(lab, VALID_TI, 15_200)
    alone = lab.evaluate(study)
    family = family_of(lab, study, earlier, name="#PEI *x*")
    guided = lab.evaluate(study)
    found = guided["forecast"]
    assert found["family"]["slope_k"] == pytest.approx(15_200, rel=1e-4)
    assert (
        found["ti_upper"] - found["ti_lower"]
        < alone["forecast"]["ti_upper"] - alone["forecast"]["ti_lower"] - 2
    )
    assert guided | {"forecast": None} == alone | {"forecast": None}
    said = "leans on the slope of the family “#PEI *x*”"
    assert said in browse("viewer").get(study.get_absolute_url()).text
    assert said in text_of(api.get(f"{API}studies/{study.pk}/report.pdf").content)
    route = f"{API}families/{family.pk}/"
    for change, undoing in (
        ({"guides_forecasts": False}, {"guides_forecasts": True}),
        (
            {"wire_batches": [earlier.wire_batch_id]},
            {"wire_batches": [earlier.wire_batch_id, study.wire_batch_id]},
        ),
    ):
        api.patch(route, change, format="json")
        assert lab.evaluate(study) == alone
        api.patch(route, undoing, format="json")
        assert lab.evaluate(study) == guided
    api.delete(route)
    assert lab.evaluate(study) == alone


def test_a_result_that_stops_being_valid_leaves_the_forecasts(
    lab, django_capture_on_commit_callbacks
):
    study, earlier = running(lab), finished(lab)
    family_of(lab, study, earlier)
    for service, is_guided in ((exclude_set, False), (include_set, True)):
        lab.evaluate(study)
        service(actor=lab.engineer, specimen_set=earlier.sets.first(), reason="Wrong oven")
        with django_capture_on_commit_callbacks() as callbacks:
            lab.evaluate(earlier)
        for callback in callbacks:
            callback()
        assert bool(lab.evaluate(study)["forecast"]["family"]) is is_guided


def test_a_running_batch_that_heads_out_of_family(lab, api):
    study = running(lab)
    family = family_of(lab, *(finished(lab, ti, 15_000) for ti in (214, 215, 216)), study)
    lab.evaluate(study)
    assert result(api, family)["studies"][-1]["standing"] == "heading_out"
