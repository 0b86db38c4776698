import csv
import io
import math
import subprocess
import zipfile

import pytest

from ageing.studies.services.sets import exclude_set
from ageing.studies.services.specimens import withdraw_specimen
from endurance.files.opening import open_sheets
from endurance.files.samples import SAMPLES
from tests import needs
from tests.lab import VALID_TI
from tests.references import assert_agrees, case_file, value_at
from tests.system.processes import PATIENCE_S

FORMULA = "=1+1"

pytestmark = pytest.mark.any_database


def export(api, study, form):
    return api.get(f"/api/v1/studies/{study.pk}/export.{form}").content


def eventful_wire(lab):
    study = lab.valid_study(wire_batch=lab.batch(code=FORMULA))
    specimen_set = lab.set(study, temperature_c=260, cycle_h=24)
    lab.cycle(specimen_set, [7], note=FORMULA, room_temperature_c=21.5)
    withdraw_specimen(actor=lab.engineer, specimen=specimen_set.specimens.first(), reason="Dropped")
    lab.cycle(specimen_set, [4, 9], hours=25.125)
    withdraw_specimen(actor=lab.engineer, specimen=specimen_set.specimens.all()[6], reason="Nick")
    exclude_set(actor=lab.engineer, specimen_set=lab.set(study, temperature_c=230), reason="-Wet")
    return study


def measured(kind, end_point):
    def study(lab):
        item = {"material": lab.material_study().material, "property_name": "strength"}
        return lab.imported(case_file(kind).read_bytes(), {"end_point": end_point}, **item)

    return study


STUDIES = {
    "wire": eventful_wire,
    "times": lambda lab: lab.imported(SAMPLES["life-table"], {"estimator": "log-mean"}),
    "destructive": measured("measured-destructive", "50%"),
    "non-destructive": measured("measured-non-destructive", "5"),
}


def comparable(document):
    def without_ids(sets):
        return [{key: value for key, value in each.items() if key != "id"} for each in sets]

    return {key: document[key] for key in ("status", "ti", "estimator", "statistics")} | {
        "sets": without_ids(document["sets"]),
        "excluded_sets": without_ids(document["excluded_sets"]),
        "findings": [x["message"] for x in document["findings"] if "calibration" not in x["code"]],
        "deviations": [each | {"by": None} for each in document["deviations"]],
    }


@pytest.mark.parametrize("kind", STUDIES)
def test_an_export_imports_to_the_same_evaluation(kind, lab, api):
    study = STUDIES[kind](lab)
    item = {"material": study.material, "property_name": "strength"} if study.material else {}
    expected = comparable(lab.evaluate(study))
    for form in ("csv", "json", "xlsx"):
        again = lab.imported(export(api, study, form), **item)
        assert_agrees(comparable(again.evaluation.document), expected, form)


def eventful_levels(lab):
    study = lab.voltage_study(
        voltage_unit="kV/mm", estimator="mean", criterion="diagnostic", end_point="tan δ of 3 %"
    )
    for voltage, hertz, life_h in ((10, 400, 500), (14, 50, 140), (20, 50, 40)):
        lab.level(study, voltage, [life_h, life_h + 10, life_h * 2], frequency_hz=hertz, cycle_h=10)
    exclude_set(
        actor=lab.engineer, specimen_set=lab.level(study, 30, [10], cycle_h=10), reason="Arc"
    )
    return study


def steps(lab):
    study = lab.imported(
        case_file("voltage-steps").read_bytes(), {"exponent": 10}, temperature_c=23
    )
    lab.level(study, 12, [80], size=2)
    return study


def single_point(lab):
    study = lab.single_point()
    exclude_set(actor=lab.engineer, specimen_set=study.sets.last(), reason="Dropped")
    lab.age(study.sets.first())
    lab.age(lab.set(study, role="candidate", temperature_c=200, cycle_h=150), 8)
    return study


@pytest.mark.parametrize(
    ("make", "keys"),
    [
        (eventful_levels, ["settings", "power_law", "likelihood", "findings"]),
        (steps, ["settings", "groups.0.mean_voltage", "groups.1.failed", "groups.1.specimens"]),
        (single_point, ["line", "rte", "accepted", "excluded_sets.0.reason"]),
    ],
)
def test_so_do_those_of_voltage_and_of_a_changed_system(make, keys, lab, api):
    study = make(lab)
    expected = lab.evaluate(study)
    for form in ("csv", "json", "xlsx"):
        own = (
            {"choices": {"change": lab.change()}, "end_point": "10 kV"}
            if make is single_point
            else {}
        )
        again = lab.imported(export(api, study, form), **own).evaluation.document
        for key in keys:
            assert_agrees(value_at(again, key), value_at(expected, key), f"{form}: {key}")


def test_users_text_is_never_a_formula(lab, api):
    study = eventful_wire(lab)
    cells = {c for row in csv.reader(io.StringIO(export(api, study, "csv").decode())) for c in row}
    assert {"'=1+1", "'-Wet"} <= cells
    assert not [cell for cell in cells if cell.startswith(("=", "-", "+", "@"))]
    with zipfile.ZipFile(io.BytesIO(export(api, study, "xlsx"))) as book:
        assert b"<t>=1+1</t>" in book.read("xl/sharedStrings.xml")
        assert not any(b"<f>1+1" in book.read(name) for name in book.namelist())


def test_the_workbook_has_survivors_formats_the_graph_and_a_print_layout(lab, api):
    content = export(api, eventful_wire(lab), "xlsx")
    sheets = {x.name: [row for _, row in x.lines()] for x in open_sheets(content)}
    rows = [row for row in sheets["Failure times"] if row[0] == 200]
    # Five of the eleven have passed ten cycles of 1176 h.
    assert [row[2] for row in rows if "censored" in row[3]] == [11_760] * 5
    assert len(rows) == 11
    assert sum(row[0] == "Deviation" for row in sheets["About"]) == 2
    with zipfile.ZipFile(io.BytesIO(content)) as book:
        assert {"xl/charts/chart1.xml", "xl/media/image1.png"} <= set(book.namelist())
        assert b"#,##0.0" in book.read("xl/styles.xml")
        pages = [book.read(name) for name in book.namelist() if "worksheets/sheet" in name]
    assert all(b'fitToPage="1"' in each and b"<oddFooter>" in each for each in pages)


def test_a_withdrawn_time_is_exported_with_its_failure(lab, api):
    study = STUDIES["times"](lab)
    withdraw_specimen(
        actor=lab.engineer, specimen=study.sets.first().specimens.first(), reason="Cut"
    )
    expected = comparable(lab.evaluate(study))
    assert [each["code"] for each in expected["deviations"]] == ["failures_withdrawn"]
    assert_agrees(comparable(lab.imported(export(api, study, "csv")).evaluation.document), expected)


@pytest.mark.tour
@pytest.mark.any_database
@pytest.mark.parametrize(
    ("make", "row", "column", "expected"),
    [
        (eventful_wire, 9, 1, VALID_TI),
        (
            lambda lab: lab.imported(case_file("voltage-fixed").read_bytes(), temperature_c=23),
            1,
            1,
            10.15176,
        ),
        (steps, 6, 0, 11.490203),
        (single_point, 7, 1, 12_000 / (28.027560 + math.log(9.5 / 7.5)) - 273.15),
    ],
    ids=["TI", "k", "mean voltage", "RTE"],
)
def test_the_workbooks_formulas_give_the_result(make, row, column, expected, lab, api, tmp_path):
    (tmp_path / "book.xlsx").write_bytes(export(api, make(lab), "xlsx"))
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    command = [needs.program("soffice"), profile, "--headless", "--convert-to", "csv", "book.xlsx"]
    subprocess.run(command, cwd=tmp_path, check=True, capture_output=True, timeout=PATIENCE_S)
    rows = list(csv.reader((tmp_path / "book.csv").read_text(errors="replace").splitlines()))
    assert float(rows[row][column]) == pytest.approx(expected, abs=1e-3)
