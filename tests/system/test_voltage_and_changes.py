import pytest
from playwright.sync_api import expect

from tests.pdf import text_of
from tests.system.pages import become_admin, fill, press


def new_study(page, tab, fields, levels):
    page.goto("/studies/new/")
    press(page, tab)
    fill(page, {"Title": tab, "Material": "M-1", "Service voltage": 5} | fields)
    press(page, "Save and add sets")
    fill(
        page, {"Lowest level": 2, "Ratio": "1,4", "Number of levels": 3, "Temperature": 23} | levels
    )
    press(page, "Show the levels")
    expect(page.get_by_text("10 · 14 · 19.6 kV")).to_be_visible()
    press(page, "Add these levels")


def record(page, voltage, times_h, first=1):
    press(page, f"Record update at {voltage} kV")
    for position, hours in enumerate(times_h, start=first):
        page.get_by_label(f"Hours of specimen {position}").fill(f"{hours:.4f}")
        page.get_by_label(f"Specimen {position} has failed").check()
    page.reload()
    expect(page.get_by_text("Your unsaved entry is restored")).to_be_visible()
    press(page, "Save")


@pytest.mark.any_database
def test_a_study_at_fixed_levels_and_one_at_rising_steps(site, window):
    page = window(site)
    site.api().create("materials/", code="M-1", description="Bars")
    become_admin(page, site)
    result = page.get_by_role("region", name="Result")
    medians_h = {voltage: 4000 * (10 / voltage) ** 10 for voltage in (10, 14, 19.6)}
    new_study(page, "Fixed voltage", {}, {"Specimens": 3})
    for voltage, median_h in medians_h.items():
        record(page, voltage, [0.8 * median_h, median_h, 1.2 * median_h])
    expect(result).to_contain_text("Valid")
    expect(result).to_contain_text("Voltage endurance coefficient k = 10.0")

    new_study(page, "Rising voltage", {"Voltage endurance coefficient": 10}, {"Specimens": 3})
    dashboard = page.url
    for voltage, median_h in medians_h.items():
        record(page, voltage, [0.8 * median_h, median_h])
        press(page, f"{voltage} kV")
        press(page, "Steps")
        expect(page.get_by_label("First step")).to_have_value(f"{round(median_h, 4):.10g}")
        press(page, "Save")
        page.goto(dashboard)
        record(page, voltage, [1.1 * median_h], first=3)
    expect(result).to_contain_text("The groups agree with the given coefficient")


@pytest.mark.any_database
def test_a_change_from_its_questions_to_its_verdict(site, window):
    page = window(site)
    site.api().create("ovens/", code="OV-1")
    become_admin(page, site)
    press(page, "Systems")
    press(page, "New system")
    fill(page, {"Code": "F1", "Class": 155, "Index": 155, "Description": "Stator", "Slope": 5212})
    fill(page, {"Ageing temperatures": "180, 200, 220", "Wire": "PEI", "Conductor": "Copper"})
    fill(page, {"Phase insulation": "Aramid", "Phase thickness": 0.25, "Resin": "Epoxy"})
    fill(page, {"Ground insulation": "Mica", "Ground thickness": 1.8})
    press(page, "Save")
    expect(page.get_by_text("suggests the wrong logarithm")).to_be_visible()
    fill(page, {"Slope": 12000})
    press(page, "Save")
    press(page, "Propose a change")
    fill(page, {"Title": "Thinner mica"})
    for name in ("Save and describe it", "Ground insulation", "but thinner"):
        press(page, name)
    expect(page.get_by_role("status")).to_contain_text("Procedure C")
    fill(page, {"Description": "Mica, 1.6 mm"})
    press(page, "Add to the change")
    press(page, "Start the test")
    fill(page, {"End point": "10 kV", "Test objects": 3, "Cycle length": 400, "Oven": "OV-1"})
    press(page, "Create the sets")
    for number, failed in enumerate(("", "", "1", "2"), start=1):
        for role in ("reference", "candidate"):
            press(page, f"Record cycle at 200 °C {role}")
            fill(page, {"Failed positions": failed})
            press(page, "Save cycle")
            if number > 1:
                expect(page.get_by_text("Is this the same entry again?")).to_be_visible()
                press(page, "Save cycle")
    expect(page.get_by_role("region", name="Result")).to_contain_text("RTE 155.0")
    press(page, "this change")
    report = page.request.get(page.get_by_role("link", name="PDF report").get_attribute("href"))
    assert "RTE 155.0 Accepted" in text_of(report.body())
