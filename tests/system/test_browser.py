import pytest
from playwright.sync_api import expect

from tests.lab import FILM_TEST, VALID_CYCLE_H
from tests.pdf import text_of
from tests.system.pages import become_admin, fill, press

GRAPH = "document.querySelector('[data-figure=endurance]')"

pytestmark = pytest.mark.any_database


def plan_study(page):
    press(page, "Add the ovens")
    fill(page, {"Code": "OV1 to OV3"})
    press(page, "Save")
    page.goto("/")
    press(page, "Add the holders")
    fill(page, {"Code": "H1 to H3", "Capacity": 21})
    press(page, "Save")
    page.goto("/")
    press(page, "batch of wire")
    fill(page, {"Code": "B-1", "Enamel": "Polyesterimide", "Grade": 2, "Conductor": "Copper"})
    fill(page, {"Nominal diameter": "1,0", "Increase in diameter": "0,075"})
    press(page, "Save")
    page.goto("/")
    press(page, "New study")
    fill(page, {"Title": "Approval", "Wire batch": "B-1", "Expected TI": 185})
    press(page, "Save and add sets")
    for n, (c, cycle_h) in enumerate(VALID_CYCLE_H.items(), start=1):
        fill(page, {"Temperature": c, "Specimens": 11, "Oven": f"OV{n}", "Holder": f"H{n}"})
        expect(page.get_by_text(f"Table II proposes {cycle_h} h")).to_be_visible()
        press(page, "Save and add another")


def record(page, temperature_c, failed=""):
    page.goto("/")
    press(page, "Approval")
    press(page, f"Record cycle at {temperature_c} °C")
    if failed:
        fill(page, {"Failed positions": failed})
    press(page, "Save cycle")


def zoom_in(page):
    box = page.locator("[data-figure=endurance] .nsewdrag").bounding_box()
    page.mouse.move(box["x"] + 60, box["y"] + 40)
    page.mouse.down()
    page.mouse.move(box["x"] + 360, box["y"] + 240, steps=5)
    page.mouse.up()
    page.wait_for_function(f"{GRAPH}.layout.xaxis.autorange === false")


def ranges(page):
    return page.evaluate(f"[{GRAPH}._fullLayout.xaxis.range, {GRAPH}._fullLayout.yaxis.range]")


def test_from_an_empty_laboratory_to_a_valid_ti_and_its_report(site, window):
    bench = window(site)
    become_admin(bench, site)
    plan_study(bench)
    bench.goto("/sets/1/past-cycles/")
    for n, cycle_h in enumerate(VALID_CYCLE_H.values(), start=1):
        for number in range(1, 10):
            bench.get_by_label(f"Hours of cycle {number}", exact=True).fill(str(cycle_h))
        press(bench, "Save, and go on" if n < 3 else "Save cycles")
    record(bench, 240, "1 2 4-7")
    record(bench, 220, "6-11")

    office = window(site, storage_state=bench.context.storage_state())
    office.goto(bench.url)
    result = office.get_by_role("region", name="Result")
    expect(result).to_contain_text("Provisionally")
    zoom_in(office)
    zoomed = ranges(office)
    record(bench, 200, "1-6")
    expect(result).to_contain_text("TI 191.8")
    expect(result).to_contain_text("Valid")
    assert "TI 191.8" in office.evaluate(f"{GRAPH}.layout.annotations[0].text")
    assert ranges(office) == zoomed

    report = office.request.get(office.get_by_role("link", name="PDF report").get_attribute("href"))
    assert "TI 191.8" in text_of(report.body())


def test_a_cycle_by_keyboard_alone_and_by_touch(site, window):
    api = site.api()
    _, specimen_set = api.study_with_set()
    desk = window(site)
    become_admin(desk, site)
    desk.goto(f"/sets/{specimen_set}/record/")
    expect(desk.get_by_label("Failed positions")).to_be_focused()
    desk.keyboard.type("3 7-8")
    expect(desk.get_by_text("3 failed, 8 passed")).to_be_visible()
    for key in ("Shift+Tab", "ArrowRight", "Space", "Tab"):
        desk.keyboard.press(key)
    with desk.expect_navigation():
        desk.keyboard.press("Enter")

    size = {"width": 800, "height": 1200}
    tablet = window(site, storage_state=desk.context.storage_state(), has_touch=True, viewport=size)
    tablet.goto(f"/sets/{specimen_set}/record/")
    expect(tablet.get_by_role("button", name="Position 3, failed in cycle 1")).to_be_disabled()
    for position in (4, 5, 4):
        tablet.get_by_role("button", name=f"Position {position}").tap()
    press(tablet, "Save cycle")
    expect(tablet.get_by_text("Is this the same entry again?")).to_be_visible()
    with tablet.expect_navigation():
        tablet.get_by_role("button", name="Save cycle").dblclick()

    cycles = api.get(f"sets/{specimen_set}/cycles/")["results"]
    assert [cycle["failed"] for cycle in cycles] == [[2, 3, 7, 8], [5]]


def test_pages_ask_no_other_host_and_say_when_they_are_cut_off(site, window):
    study, _ = site.api().study_with_set()
    page, asked = window(site), []
    page.on("request", lambda request: asked.append(request.url))
    become_admin(page, site)
    page.goto("/api/v1/docs/")
    expect(page.get_by_text("/api/v1/attachments/").first).to_be_visible()
    page.goto(f"/studies/{study}/")
    expect(page.locator("[data-figure=endurance] .nsewdrag")).to_be_visible()
    # A proxy answers 502 or 504 for a server that is down.
    answers = {502: "cannot be reached", 500: "reports an error", 504: "cannot be reached"}
    for status, words in answers.items():
        page.route("**/live/**", lambda route, _, status=status: route.fulfill(status=status))
        expect(page.get_by_role("alert")).to_contain_text(words)
    page.unroute_all()
    expect(page.get_by_text("cannot be reached")).to_be_hidden()
    site.processes["web"].kill()
    expect(page.get_by_role("alert")).to_contain_text("cannot be reached")
    assert [url for url in asked if url.startswith("http") and not url.startswith(site.url)] == []


def test_a_new_study_keeps_its_title_and_material_when_its_kind_changes(site, window):
    page, title = window(site), "Film & <b>foil</b> #2"
    material = site.api().create("materials/", code="M-1", description="Film")
    become_admin(page, site)
    page.goto("/studies/new/?kind=destructive")
    fill(page, {"Title": title, "Material": "M-1"})
    tabs = page.get_by_role("navigation", name="Kind of study").get_by_role("link")
    tabs.first.click()
    expect(page.get_by_role("link", name="New batch")).to_be_visible()
    tabs.last.click()
    expect(page.get_by_label("Title")).to_have_value(title)
    expect(page.get_by_label("Material")).to_have_value(str(material))


def test_a_group_of_values_by_keyboard_and_by_pasting(site, window):
    api, page = site.api(), window(site, permissions=["clipboard-read", "clipboard-write"])
    material = api.create("materials/", code="M-1", description="Film")
    study = api.create("studies/", title="Film", material=material, group_size=3, **FILM_TEST)
    specimen_set = api.create("sets/", study=study, temperature_c=185, specimens=30)
    become_admin(page, site)
    page.goto(f"/sets/{specimen_set}/record/")
    expect(page.get_by_label("Specimen 1", exact=True)).to_be_focused()
    page.keyboard.type("80\n81,5\n83\n")
    expect(page.get_by_text("3 values, mean 81.5")).to_be_visible()
    press(page, "Save measurement")

    page.goto(f"/sets/{specimen_set}/record/")
    page.evaluate(r"navigator.clipboard.writeText('70\n71\n72\n73\n')")
    page.keyboard.press("ControlOrMeta+V")
    expect(page.get_by_label("Specimen 7", exact=True)).to_have_value("73")
    press(page, "Save measurement")
    expect(page.get_by_text("Is this the same entry again?")).to_be_visible()
    press(page, "Save measurement")
    expect(page.locator("[data-figure=progress]")).to_contain_text("Tensile strength, MPa")
    taken = api.get(f"sets/{specimen_set}/measurements/")["results"]
    assert [[each["value"] for each in m["readings"]] for m in taken] == [
        [80, 81.5, 83],
        [70, 71, 72, 73],
    ]
