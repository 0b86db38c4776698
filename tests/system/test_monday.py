"""A Monday on the laboratory's shared tablet."""

import sys

import pytest
from playwright.sync_api import expect

from tests.system.keyboard import SCANNER_MS, request_after
from tests.system.pages import become_admin, fill, press
from tests.system.processes import ROOT

TABLET = {
    "viewport": {"width": 820, "height": 1180},
    "has_touch": True,
    "timezone_id": "Europe/Berlin",
}
COUNT_TAPS = """addEventListener("touchend", () => {
    sessionStorage.taps = Number(sessionStorage.taps ?? 0) + 1;
}, true)"""

pytestmark = pytest.mark.embedded


def tap(page, name):
    with page.expect_navigation():
        page.get_by_role("button", name=name).tap()


@pytest.fixture
def monday(prepared_site, window):
    """Two ovens, with four holders each that went in a week ago."""
    site = prepared_site
    site.move_clock("2026-06-01 08:00")
    site.serve(labapp=[sys.executable, ROOT / "tests/system/moved_clock.py"])
    api, page = site.api(), window(site, **TABLET)
    api.post("ovens/range/", code="OV1 to OV2")
    api.post("holders/range/", code="H5 to H12", capacity=12, columns=6)
    for n in range(4):
        study = api.study()
        for oven in (1, 2):
            place = {
                "oven": oven,
                "holder": 4 * (oven - 1) + n + 1,
                "temperature_c": 180 + 20 * oven,
            }
            api.create("sets/", study=study, specimens=11, cycle_h=168, **place)
    for oven in (1, 2):
        api.post(f"ovens/{oven}/load/", at="2026-05-25T08:00").raise_for_status()
    become_admin(page, site)
    page.goto("/today/")
    return site, api, page


def test_eight_holders_take_ten_taps(monday):
    _, api, page = monday
    page.add_init_script(COUNT_TAPS)
    page.reload()
    expect(page.get_by_text("Times here are the laboratory’s")).to_be_hidden()
    for oven, first in ((1, 5), (2, 9)):
        tap(page, f"Take out 4 and record: oven OV{oven}")
        for holder in range(first, first + 4):
            expect(page.get_by_role("heading", level=1)).to_contain_text(f"Cycle 1 of H{holder} at")
            tap(page, "Save and put back in")
    assert page.evaluate("sessionStorage.taps") == "10"
    assert [each["hours"] for each in api.get("cycles/")["results"]] == [168] * 8
    states = {(x["cycle"], x["stage"], x["due_at"]) for x in api.get("today/")["sets"]}
    assert states == {(2, "in_oven", "2026-06-08T08:00:00+02:00")}


def test_slips_of_the_hand_and_a_colleagues_work(monday, window):
    site, api, page = monday
    page.set_viewport_size({"width": 820, "height": 600})
    out = page.get_by_role("button", name="Out of the oven: H10")
    out.evaluate("button => button.scrollIntoView({block: 'center'})")
    row = page.locator(".job", has_text="H10")
    top = row.bounding_box()["y"]
    box = out.bounding_box()
    tap(page, "Out of the oven: H10")
    expect(row).to_contain_text("Waiting for its test")
    assert row.bounding_box()["y"] == pytest.approx(top, abs=1)
    assert page.evaluate("scrollY") > 0
    expect(page.get_by_text("H10 at 220 °C is out")).to_be_in_viewport()
    with page.expect_navigation():
        page.touchscreen.tap(box["x"] + box["width"] - 20, box["y"] + 20)
    expect(page.get_by_role("heading", level=1)).to_contain_text("Cycle 1 of H10")
    assert [x["holder"] for x in api.get("today/")["sets"] if x["stage"] == "cooling"] == [6]

    page.goto("/sets/1/record/")
    page.get_by_label("Failed positions").focus()
    assert "/scan/" in request_after(page, "012", [SCANNER_MS] * 3).url
    page.goto("/sets/1/record/")
    page.get_by_role("button", name="Position 4").tap()
    # The draft is now a colleague's, as if they had signed out.
    page.evaluate("""() => {
        const [name] = Object.keys(localStorage);
        const draft = localStorage[name].replace('"admin"', '"technician"');
        localStorage[name.replace(/:[0-9]+:/, ":99:")] = draft;
        delete localStorage[name];
    }""")
    page.reload()
    expect(page.get_by_text("technician began cycle 1 of H5")).to_contain_text(
        "Failed positions: 4"
    )
    page.get_by_role("button", name="Take it over").tap()
    tap(page, "Save cycle")
    (cycle,) = api.get("cycles/")["results"]
    assert cycle["failed"] == [4]

    page.goto(f"/cycles/{cycle['id']}/correct/")
    fill(page, {"Failed positions": "5", "Reason": "Misread"})
    phone = window(
        site,
        storage_state={"cookies": page.context.cookies()},
        timezone_id="Asia/Tokyo",
        viewport={"width": 360, "height": 640},
    )
    phone.goto(page.url)
    expect(phone.get_by_text("the laboratory’s, in Europe/Berlin")).to_be_visible()
    expect(phone.get_by_role("button", name="Save correction")).to_be_in_viewport(ratio=1)
    sixth, seventh = (
        phone.get_by_role("button", name=f"Position {n}").bounding_box() for n in (6, 7)
    )
    assert (seventh["x"] < sixth["x"], seventh["y"] > sixth["y"]) == (True, True)
    fill(phone, {"Failed positions": "4 6", "Reason": "One more"})
    press(phone, "Save correction")
    page.reload()
    expect(page.get_by_text("The record has been changed since")).to_be_visible()
    tap(page, "Save correction")
    expect(page.get_by_role("alert")).to_contain_text("Failed positions is now 4 6")
    assert api.get("cycles/")["results"][0]["failed"] == [4, 6]


def test_a_folded_row_is_fetched_and_tapped_and_stays_in_view(monday):
    _, api, page = monday
    api.post("holders/range/", code="H20 to H25", capacity=12)
    oven, study = api.create("ovens/", code="OV3"), api.study()
    for holder in range(9, 15):
        place = {"oven": oven, "holder": holder, "temperature_c": 240}
        api.create("sets/", study=study, specimens=11, cycle_h=48, **place)
    api.post(f"ovens/{oven}/load/", at="2026-06-01T07:00").raise_for_status()
    page.reload()
    expect(page.locator(".job")).to_have_count(8)
    page.get_by_text("6 unloadings").tap()
    expect(page.get_by_text("07:00 H25 at 240")).to_be_visible()
    page.get_by_text("1 oven with nothing to do today").tap()
    page.get_by_role("heading", name="Oven OV3").tap()
    tap(page, "Out of the oven: H22")
    expect(page.locator(".job.cooling")).to_contain_text("H22")
    expect(page.locator(".job.cooling")).to_be_in_viewport()
