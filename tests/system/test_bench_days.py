"""A planned study's first days, on a tablet, across the night when the clocks go back."""

import sys

import pytest
from playwright.sync_api import expect

from tests.system.keyboard import HAND_MS, SCANNER_MS, request_after, scan
from tests.system.pages import PASSWORD, become_admin, fill, press
from tests.system.processes import ROOT, eventually
from tests.wire import BATCH

TABLET = {"viewport": {"width": 820, "height": 1180}, "has_touch": True}


def tap(page, name):
    with page.expect_navigation():
        page.get_by_role("button", name=name).or_(page.get_by_role("link", name=name)).tap()


def enter(page, name):
    """Reaches a control by the Tab key alone."""
    target = page.get_by_role("button", name=name).or_(page.get_by_role("link", name=name))
    eventually(
        lambda: page.keyboard.press("Tab") or target.evaluate("e => e === document.activeElement")
    )
    with page.expect_navigation():
        page.keyboard.press("Enter")


@pytest.fixture
def planned(prepared_site, window):
    site = prepared_site
    site.move_clock("2025-10-23 09:00")
    site.serve(labapp=[sys.executable, ROOT / "tests/system/moved_clock.py"])
    api, page = site.api(), window(site, **TABLET)
    for n in range(1, 5):
        api.create("ovens/", code=f"OV-{n}")
        api.create("holders/", code=f"H-{n}", capacity=21)
    api.create("wire-batches/", code="B-1", **BATCH)
    become_admin(page, site)
    tap(page, "Plan a wire study")
    fill(page, {"Wire batch": "B-1", "Expected TI": 185})
    tap(page, "Propose a plan")
    tap(page, "Create this study")
    return site, api, page


@pytest.mark.embedded
def test_several_days_by_touch_and_by_keyboard(planned):
    site, api, page = planned
    tap(page, "Record a screening")
    fill(page, {"Pairs made": 105, "Rejected pairs": "7 50"})
    tap(page, "Save")
    tap(page, "Allocate pairs")
    tap(page, "Allocate at random")
    expect(page.get_by_text("19 in reserve")).to_be_visible()
    page.goto("/today/")
    for name in ("H-1 at 260", "H-2 at 240", "H-3 at 220", "H-4 at 200"):
        tap(page, f"In the oven: {name}")
    expect(page.locator(".job", has_text="H-2")).to_contain_text("On a weekend")

    site.move_clock("2025-10-24 09:30")
    page.reload()
    expect(page.locator(".job", has_text="H-1")).to_contain_text("Overdue")
    enter(page, "Out of the oven: H-1")
    enter(page, "Record cycle of H-1")
    expect(page.get_by_label("Hours in the oven")).to_have_value("24.5")
    enter(page, "Save cycle")
    site.move_clock("2025-10-24 10:00")
    enter(page, "In the oven: H-1")

    site.move_clock("2025-10-27 09:00")
    page.reload()
    scan(page, f"{site.url}/scan/holder/2/")
    tap(page, "Out of the oven: H-2")
    scan(page, f"{site.url}/scan/holder/2/")
    page.get_by_role("button", name="Position 4").tap()
    fill(page, {"Note": "Sparked"})
    expect(page.get_by_text("Not saved yet")).to_be_visible()
    page.context.clear_cookies()
    page.get_by_role("button", name="Save cycle").tap()
    tap(page, "Sign in again")
    fill(page, {"Username": "admin", "Password": PASSWORD})
    press(page, "Sign in")
    expect(page.get_by_role("button", name="Position 4")).to_have_attribute("aria-pressed", "true")
    tap(page, "Save cycle")
    expect(page.get_by_text("Not saved yet")).to_be_hidden()

    cycles = [
        (each["hours"], each["failed"], each["note"]) for each in api.get("cycles/")["results"]
    ]
    assert cycles == [(97, [4], "Sparked"), (24.5, [], "")]


@pytest.mark.embedded
def test_an_entry_survives_a_reload_a_dropped_network_and_scans(planned):
    site, api, page = planned
    page.goto("/sets/1/record/")
    failed = page.get_by_label("Failed positions")
    failed.fill("3 7")
    page.reload()
    expect(failed).to_have_value("3 7")

    page.context.set_offline(True)
    page.get_by_role("button", name="Save cycle").tap()
    expect(page.get_by_text("Not saved: the server cannot be reached")).to_be_visible()
    page.context.set_offline(False)
    for code in (f"{site.url}/scan/oven/1/", "4006381333931"):
        page.get_by_label("Note").focus()
        scan(page, code)
        page.goto("/today/")
        tap(page, "cycle 1 of H-4 at 200 °C")

    # A wireless scanner stalls now and then: after its first key, half-way, or before its Enter.
    for code, late in [("4006381333931", 1), ("4006381333931", 10), ("H-05", 4), ("012", 2)]:
        failed.focus()
        gaps = [150 if key == late else SCANNER_MS for key in range(1, len(code) + 1)]
        assert request_after(page, code, gaps).url == f"{site.url}/scan/?code={code}"
        page.goto("/sets/1/record/")
        expect(failed).to_have_value("3 7")

    page.get_by_label("Note").focus()
    gaps = [HAND_MS] * 3 + [SCANNER_MS] * 3
    assert request_after(page, "Arc012", gaps).url == f"{site.url}/scan/?code=012"
    assert api.get("cycles/")["count"] == 0

    # A quick hand rolls over two keys, and its Enter still saves.
    page.goto("/sets/1/record/")
    page.get_by_label("Note").press("End")
    request_after(page, "ing", [HAND_MS, 20, HAND_MS])
    (cycle,) = api.get("cycles/")["results"]
    assert (cycle["failed"], cycle["note"]) == ([3, 7], "Arcing")


def test_a_log_is_imported_in_the_background(site, window, tmp_path):
    oven, page = site.api().create("ovens/", code="OV-1"), window(site)
    rows = (f"2025-06-02 {n // 60:02}:{n % 60:02},200.{n % 10}" for n in range(1440))
    (tmp_path / "log.csv").write_text("\n".join(["time,temperature_c", *rows]))
    become_admin(page, site)
    page.goto(f"/ovens/{oven}/upload/")
    page.get_by_label("File").set_input_files(tmp_path / "log.csv")
    press(page, "Preview")
    press(page, "Store the readings")
    expect(page.get_by_text("1440 new readings")).to_be_visible()
    expect(page.locator(".graph")).to_contain_text("Readings")
