"""Files that no vocabulary explains, mapped by hand in the browser."""

import pytest
from playwright.sync_api import expect

from tests.endurance.known_studies import KnownSet, known_ti
from tests.spreadsheets import workbook
from tests.system.pages import become_admin, fill, press
from tests.system.site import BATCH

SETS = [
    KnownSet(200, 672, [10, 9, 8, 8, 10, 11, 12, 9, 11, 9, 10]),
    KnownSet(220, 168, [13, 12, 13, 11, 7, 13, 8, 12, 13, 7, 10]),
    KnownSet(240, 48, [8, 8, 12, 9, 8, 9, 12, 12, 11, 11, 7]),
]


def nonsense(sets):
    """A table for each temperature: its cycle length in days, then each pair's cycle of failure."""
    return workbook(
        Blatt=[
            row
            for each in sets
            for row in (
                [f"Vorp {each.temperature_c}, snee {each.cycle_h // 24}"],
                ["Quux", "Frob"],
                *enumerate(each.failed_in, start=1),
                [],
            )
        ]
    )


def choose_file(page, url, name, content):
    page.goto(url)
    file = {"name": name, "mimeType": "application/octet-stream", "buffer": content}
    page.locator("input[type=file]").set_input_files(file)
    press(page, "Preview")


@pytest.mark.any_database
def test_a_sheet_and_a_log_of_nonsense_are_mapped_by_hand(site, window):
    page = window(site)
    become_admin(page, site)
    api = site.api()
    api.create("wire-batches/", code="B-1", **BATCH)
    choose_file(page, "/import/", "first.xlsx", nonsense(SETS))
    expect(page.get_by_role("alert")).to_contain_text("nothing gives the temperature")
    page.get_by_label("Role of column B (Frob)").select_option(label="Cycle number")
    page.get_by_label("Role of “Vorp 200”").select_option(label="Temperature, °C")
    page.get_by_label("Role of “snee 28”").select_option(label="Cycle length, d")
    press(page, "Read it again")
    page.get_by_role("link", name="The one in which it failed").click()
    expect(page.locator("main")).to_contain_text(f"{known_ti(SETS):.1f}")

    page.get_by_label("Role of row 3", exact=True).select_option(label="Not used")
    expect(page.get_by_role("button", name="Import")).to_be_disabled()
    page.reload()
    fill(page, {"Wire batch": "B-1"})
    press(page, "Import")
    expect(page.locator("main")).to_contain_text(f"{known_ti(SETS):.1f}")

    cooler = [KnownSet(x.temperature_c - 20, x.cycle_h, x.failed_in[:9]) for x in SETS]
    choose_file(page, "/import/", "second.xlsx", nonsense(cooler))
    expect(page.locator("main")).to_contain_text("It has the headers of first.xlsx")
    expect(page.locator("main")).to_contain_text(f"{known_ti(cooler):.1f}")

    ovens = [api.create("ovens/", code=code) for code in ("OV1", "OV2")]
    rows = (f"2025-06-02;10{n:02};200,{n};180,{n}" for n in range(4))
    choose_file(
        page, f"/ovens/{ovens[0]}/upload/", "log.csv", "\n".join(["qa;qb;qc;qd", *rows]).encode()
    )
    page.get_by_label("Role of column B (qb)").select_option(label="Time of day")
    press(page, "Read it again")
    page.get_by_label("Oven of qc").select_option(label="OV1")
    page.get_by_label("Oven of qd").select_option(label="OV2")
    press(page, "Read it again")
    expect(page.locator(".graph svg").first).to_be_visible()
    press(page, "Store the readings")
    expect(page.locator("#logs")).to_contain_text("4 new readings")
    page.goto(f"/ovens/{ovens[1]}/")
    expect(page.locator("#logs")).to_contain_text("4 new readings")
    assert api.get(f"ovens/{ovens[1]}/readings/")["results"][0]["temperature_c"] == 180
