import csv
import io
import shutil
import subprocess
import zipfile

import pytest

from ageing.studies.services.sets import exclude_set
from ageing.studies.services.specimens import withdraw_specimen
from endurance.files.samples import SAMPLES
from tests.lab import VALID_TI
from tests.references import assert_agrees, case_file

FORMULA = "=1+1"


def export(api, study, form):
    return api.get(f"/api/v1/studies/{study.pk}/export.{form}").getvalue()


def eventful_wire(lab):
    study = lab.valid_study(wire_batch=lab.batch(code=FORMULA))
    aged = lab.set(study, temperature_c=260, cycle_h=24)
    lab.cycle(aged, [7], note=FORMULA, room_temperature_c=21.5)
    withdraw_specimen(actor=lab.engineer, specimen=aged.specimens.first(), reason="Dropped")
    lab.cycle(aged, [4, 9], hours=25.125)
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
        "findings": [each["message"] for each in document["findings"]],
    }


@pytest.mark.parametrize("kind", STUDIES)
def test_an_export_imports_to_the_same_evaluation(kind, lab, api):
    study = STUDIES[kind](lab)
    item = {"material": study.material, "property_name": "strength"} if study.material else {}
    expected = comparable(lab.evaluate(study))
    for form in ("csv", "json", "xlsx"):
        again = lab.imported(export(api, study, form), **item)
        assert_agrees(comparable(again.evaluation.document), expected, form)


def test_users_text_is_never_a_formula(lab, api):
    study = eventful_wire(lab)
    cells = {c for row in csv.reader(io.StringIO(export(api, study, "csv").decode())) for c in row}
    assert {"'=1+1", "'-Wet"} <= cells
    assert not [cell for cell in cells if cell.startswith(("=", "-", "+", "@"))]
    with zipfile.ZipFile(io.BytesIO(export(api, study, "xlsx"))) as book:
        assert b"<t>=1+1</t>" in book.read("xl/sharedStrings.xml")
        assert not any(b"<f>1+1" in book.read(name) for name in book.namelist())


@pytest.mark.skipif(not shutil.which("soffice"), reason="LibreOffice recalculates the workbook")
def test_the_workbooks_formulas_give_the_ti(lab, api, tmp_path):
    (tmp_path / "book.xlsx").write_bytes(export(api, lab.valid_study(), "xlsx"))
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    command = [shutil.which("soffice"), profile, "--headless", "--convert-to", "csv", "book.xlsx"]
    subprocess.run(command, cwd=tmp_path, check=True, capture_output=True, timeout=120)
    rows = list(csv.reader((tmp_path / "book.csv").read_text(errors="replace").splitlines()))
    assert rows[9][0].startswith("Temperature at the index time")
    assert float(rows[9][1]) == pytest.approx(VALID_TI, abs=1e-3)
