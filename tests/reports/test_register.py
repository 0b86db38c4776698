import csv
import io
from datetime import date, timedelta

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from python_calamine import CalamineWorkbook

from ageing.families.services import date_batch
from ageing.proof.services.cycles import correct_cycle
from ageing.studies.models import RegisterEntry
from ageing.studies.services.archive import archive_study, restore_study
from ageing.studies.services.sets import exclude_set, stop_set
from ageing.studies.services.stays import load
from core import clock
from reports.issuing import services as issuing
from reports.register.query import COLUMNS
from reports.register.tasks import catch_up_register
from tests.clock import START
from tests.lab import VALID_CYCLE_H, VALID_TI


def numbers(client, **query):
    return [row.number for row in client.get("/", query).context["rows"]]


def entry(study):
    return RegisterEntry.objects.get(study=study)


def exported(client, **query):
    text = client.get("/register.csv", query).content.decode("utf-8-sig")
    return list(csv.DictReader(io.StringIO(text)))


def not_valid_study(lab, **values):
    study = lab.study(**values)
    for temperature_c, cycle_h in VALID_CYCLE_H.items():
        lab.age(lab.set(study, temperature_c=temperature_c, cycle_h=cycle_h), median_cycle=5)
    lab.evaluate(study)
    return study


def test_the_stage_follows_a_study_through_its_life_and_back(
    lab, django_capture_on_commit_callbacks
):
    study = lab.study()

    def stage():
        with django_capture_on_commit_callbacks(execute=True):
            lab.evaluate(study)
        return entry(study).stage

    sets = [lab.set(study, temperature_c=c, cycle_h=h) for c, h in VALID_CYCLE_H.items()]
    assert stage() == "planned"
    load(actor=lab.technician, specimen_set=lab.set(other := lab.study(), oven=lab.oven()))
    lab.evaluate(other)
    lab.cycle(sets[0])
    assert stage() == entry(other).stage == "running"
    for number in range(2, 11):
        lab.cycle(sets[0], [1, 2, 3, 4, 5, 6] if number == 10 else [])
    for each in sets[1:]:
        lab.age(each)
    assert stage() == "finished"
    issuing.withdraw(actor=lab.engineer, submission=lab.submitted(study), reason="Too soon")
    assert stage() == "finished"
    lab.submitted(study, customer="First customer")
    assert stage() == "submitted"
    correct_cycle(actor=lab.technician, cycle=sets[0].cycles.last(), hours=1170, reason="Misread")
    assert (stage(), entry(study).customer) == ("finished", "")
    report = lab.issued(study)
    assert (stage(), entry(study).report_numbers) == ("issued", "2027-0001")
    archive_study(actor=lab.engineer, study=study, reason="Done")
    assert stage() == "archived"
    restore_study(actor=lab.engineer, study=study, reason="Asked for again")
    assert stage() == "issued"
    assert entry(study).report_numbers == "2027-0001"
    correct_cycle(actor=lab.technician, cycle=sets[0].cycles.last(), hours=2000, reason="Misread")
    assert (stage(), entry(study).report_numbers) == ("issued", "2027-0001, records changed since")
    issuing.withdraw_report(actor=lab.engineer, report=report, reason="Wrong item")
    assert (stage(), entry(study).report_numbers) == ("finished", "2027-0001, withdrawn")
    lab.set(study, temperature_c=180, cycle_h=2000)
    assert stage() == "running"


def test_page_and_api_filter_alike(lab, browse, api, django_capture_on_commit_callbacks):
    passed = lab.valid_study(wire_batch=lab.batch(thermal_class=180, maker="Müller & Co"))
    below = lab.valid_study(wire_batch=lab.batch(thermal_class=200, enamel="Polyurethane"))
    not_valid = not_valid_study(lab, external_reference="LIMS-7")
    deviating = lab.set(lab.material_study())
    exclude_set(actor=lab.engineer, specimen_set=deviating, reason="Dropped")
    lab.evaluate(deviating.study)
    lab.issued(passed, customer="Motor Works\n1 Coil Lane")
    viewer = browse("viewer")
    for query, expected in [
        ({"result": "passed"}, [passed]),
        ({"result": "below_class"}, [below]),
        ({"result": "not_valid"}, [not_valid]),
        ({"result": "failed"}, [not_valid, below]),
        ({"result": "failed", "enamel": "polyurethane"}, [below]),
        ({"stage": "issued"}, [passed]),
        ({"maker": "& co"}, [passed]),
        ({"customer": "motor"}, [passed]),
        ({"customer": "lane"}, []),
        ({"thermal_class": 200}, [below]),
        ({"deviations": "true"}, [deviating.study]),
        ({"kind": "destructive"}, [deviating.study]),
        ({"external_reference": "LIMS-7"}, [not_valid]),
        ({"responsible": "admin"}, []),
    ]:
        listed = [each["id"] for each in api.get("/api/v1/studies/", query).json()["results"]]
        assert numbers(viewer, **query) == listed == [each.pk for each in expected], query
    with django_capture_on_commit_callbacks(execute=True):
        api.patch(f"/api/v1/holders/{below.sets.first().holder_id}/", {"code": "Renamed"})
    for words, study in [
        ("works motor", passed),
        ("MÜLLER", passed),
        ("2027-0001", passed),
        (f"#{not_valid.pk}", not_valid),
        ("lims-7", not_valid),
        ("renamed polyure", below),
    ]:
        assert numbers(viewer, q=words) == [study.pk], words
    assert "No study matches" in viewer.get("/", {"q": "%"}).text
    assert "TI 191.8, below class 200" in viewer.get(below.wire_batch.get_absolute_url()).text
    assert "Without it:" in viewer.get(deviating.study.material.get_absolute_url()).text


@pytest.mark.parametrize(
    "query", [{"year": "last"}, {"stage": "done"}, {"q": "\0"}, {"ended_to": "1.2"}]
)
def test_a_filter_that_cannot_be_read_lists_and_exports_nothing(lab, browse, query):
    lab.study()
    page = browse("viewer").get("/register.csv", query, follow=True)
    assert page.context["rows"] == []
    assert 'role="alert"' in page.text


def test_the_address_keeps_only_what_was_asked(browse):
    assert browse("viewer").get("/?q=&stage=issued&year=").url == "/?stage=issued"


def test_each_column_sorts_both_ways_with_blanks_last(lab, browse):
    blank = lab.study(title="b", wire_batch=lab.batch(code="B-10"))
    low = lab.valid_study(title="C", index_h=40_000, wire_batch=lab.batch(code="B-9", maker="z"))
    high = lab.valid_study(title="a", wire_batch=lab.batch(code="B-100", maker="Y"))
    viewer = browse("viewer")
    for sort, expected in {
        "": [blank, high, low],
        "title": [high, blank, low],
        "item": [low, blank, high],
        "result": [low, high, blank],
        "-result": [high, low, blank],
        "maker": [high, low, blank],
        "-maker": [low, high, blank],
        "-stage": [high, low, blank],
    }.items():
        assert numbers(viewer, sort=sort or "unknown") == [each.pk for each in expected], sort
    assert all(len(numbers(viewer, sort=way + key)) == 3 for key in COLUMNS for way in ("", "-"))
    page = viewer.get("/", {"sort": "-result", "stage": "finished", "page": 1}).text
    assert '<a class="descending" href="?stage=finished&amp;sort=result">' in page


def test_dates_are_those_of_the_tests_and_never_of_typing_them_in(
    lab, browse, django_capture_on_commit_callbacks
):
    began = START - timedelta(days=400)
    with clock.moved_to(began - timedelta(days=9)):
        kept = lab.set(oven=lab.oven(), cycle_h=336)
    lab.stay(kept, began, hours=336)
    with clock.moved_to(began + timedelta(days=15)):
        lab.cycle(kept)
    lab.evaluate(kept.study)
    assert (entry(kept.study).started_on, entry(kept.study).ended_on) == (date(2025, 12, 9), None)
    stop_set(actor=lab.engineer, specimen_set=kept)
    lab.evaluate(kept.study)
    assert entry(kept.study).ended_on == date(2025, 12, 24)

    stated = lab.set(cycle_h=336)
    lab.cycle(stated, tested_at=began)
    stop_set(actor=lab.engineer, specimen_set=stated)
    lab.evaluate(stated.study)
    assert entry(stated.study).ended_on == date(2025, 12, 9)

    typed, imported = (
        lab.valid_study(),
        lab.imported("temperature_c,time_h\n200,9000\n220,3000\n240,900"),
    )
    assert {(entry(x).started_on, entry(x).ended_on) for x in (typed, imported)} == {(None, None)}
    page = browse("viewer").get("/", {"year": 2025})
    assert [row.number for row in page.context["rows"]] == [stated.study_id, kept.study_id]
    assert "This leaves out 2 studies" in page.text
    membership = lab.family(imported.wire_batch).members.get()
    with django_capture_on_commit_callbacks(execute=True):
        date_batch(actor=lab.engineer, membership=membership, tested_on=date(2012, 5, 4))
    assert numbers(browse("viewer"), ended_to="2012-05-04") == [imported.pk]


def test_exports_hold_every_row_as_text_and_only_a_valid_figure(lab, browse):
    valid = lab.valid_study(title="=1+1", wire_batch=lab.batch(maker="@maker"))
    not_valid, stale = not_valid_study(lab), lab.valid_study()
    correct_cycle(
        actor=lab.technician, cycle=stale.sets.first().cycles.last(), hours=9, reason="Why"
    )
    for _ in range(25):
        lab.study()
    viewer = browse("viewer")
    assert [len(numbers(viewer, page=n)) for n in (1, 2, 99)] == [20, 8, 8]
    rows = {int(row["number"]): row for row in exported(viewer)}
    assert len(rows) == 28
    assert (rows[valid.pk]["title"], rows[valid.pk]["manufacturer"]) == ("'=1+1", "'@maker")
    assert float(rows[valid.pk]["ti"]) == pytest.approx(VALID_TI, abs=1e-3)
    figures = [
        [rows[x.pk][key] for key in ("status", "statement", "ti")] for x in (not_valid, stale)
    ]
    assert figures == [["Not valid", "", ""], ["Result waiting", "", ""]]
    assert viewer.get("/", {"q": f"#{stale.pk}"}).text.count("191.8") == 0
    book = CalamineWorkbook.from_filelike(io.BytesIO(viewer.get("/register.xlsx?q==1").content))
    header, cells = book.get_sheet_by_name("Register").to_python()
    row = dict(zip(header, cells, strict=True))
    assert (row["title"], row["ti"]) == ("=1+1", pytest.approx(VALID_TI, abs=1e-3))
    assert viewer.get("/register.csv?q=nothing").content.decode("utf-8-sig").startswith("number,")


def test_the_queries_do_not_grow_with_the_rows(lab, browse):
    viewer = browse("viewer")

    def queries():
        with CaptureQueriesContext(connection) as made:
            for url in ("/?sort=item", "/register.xlsx", "/attention/"):
                assert viewer.get(url).status_code == 200
        return len(made)

    lab.submitted(lab.valid_study())
    queries()
    few = queries()
    lab.issued(lab.valid_study())
    lab.submitted(not_valid_study(lab), justification="Asked for")
    lab.evaluate(lab.level(lab.voltage_study(), 10, [5, 6, 7]).study)
    lab.calibration(oven=lab.oven())
    assert queries() == few


def test_the_blank_entry_that_an_upgrade_leaves_is_filled_in(lab, browse, api):
    study = lab.valid_study()
    RegisterEntry.objects.update(stage=None, revision=None)
    assert "Result waiting" in browse("viewer").get("/").text
    assert api.get(f"/api/v1/studies/{study.pk}/").json()["stage"] is None
    catch_up_register()
    assert "TI 191.8" in browse("viewer").get("/").text
