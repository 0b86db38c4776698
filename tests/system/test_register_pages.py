import csv
import re
from datetime import UTC, date, datetime

import pytest
from playwright.sync_api import expect
from python_calamine import CalamineWorkbook

from tests.system.pages import become_admin, press
from tests.system.processes import ROOT


def download(page, name):
    with page.expect_download() as started:
        page.get_by_role("link", name=name).click()
    return started.value.path()


@pytest.mark.any_database
def test_last_years_failed_studies_of_one_enamel_are_found_among_200_and_exported(site, window):
    page, last_year = window(site), datetime.now(UTC).year - 1
    become_admin(page, site)
    site.env |= {"PYTHONPATH": str(ROOT), "DJANGO_SETTINGS_MODULE": "labapp.settings"}
    script = f"from tests.system.many_studies import fill; fill({last_year})"
    filled = site.run("python", "-c", f"import django; django.setup(); {script}")
    assert filled.returncode == 0, filled.stderr
    site.api().fresh_evaluation(200)

    press(page, "Studies")
    expect(page.get_by_role("status")).to_contain_text("200 studies")
    expect(page.get_by_role("region", name="Needs attention")).to_contain_text("findings")
    page.get_by_role("combobox", name="Result").select_option("failed")
    page.get_by_label("Year ended").fill(str(last_year))
    page.get_by_text("More filters").click()
    page.get_by_label("Enamel, exactly").fill("polyester")
    press(page, re.compile("^Filter$"))
    press(page, re.compile("^Ended"))
    assert page.url == f"{site.url}/?result=failed&year={last_year}&enamel=polyester&sort=-ended"

    colleague = window(site, storage_state=page.context.storage_state())
    colleague.goto(page.url)
    titles = [f"Simulated {last_year}, class 200", f"Simulated {last_year}, short"]
    expect(colleague.get_by_role("rowheader")).to_have_text(titles)
    expected = [
        (titles[0], "Polyester", "below_class", "TI 191.8, below class 200"),
        (titles[1], "Polyester", "not_valid", ""),
    ]
    with download(colleague, "Export CSV").open(encoding="utf-8-sig") as file:
        from_csv = list(csv.DictReader(file))
    with download(colleague, "Export XLSX").open("rb") as file:
        header, *cells = CalamineWorkbook.from_filelike(file).get_sheet_by_index(0).to_python()
    from_workbook = [dict(zip(header, row, strict=True)) for row in cells]
    for rows in (from_csv, from_workbook):
        keys = ("title", "description", "result", "statement")
        assert [tuple(row[key] for key in keys) for row in rows] == expected
    assert [row["ended_on"] for row in from_workbook] == [date(last_year, m, 15) for m in (12, 1)]

    for title in titles:
        colleague.get_by_label(f"Tick {title}").check()
    press(colleague, "Overlay the ticked")
    expect(colleague.locator(".chosen a:first-child")).to_have_text(titles)
