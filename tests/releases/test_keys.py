"""Keys that programs read, and that once followed the wording of pages."""

import json
import zipfile

from django.apps import apps

from core.history import record_key
from tests.releases import FOLDER

# The `record` of each model's history, as 0.1.0 served it.
RECORD_KEYS = {
    "accounts.ApiToken": "API token",
    "accounts.User": "user",
    "attachments.Attachment": "attachment",
    "changes.InsulationSystem": "insulation system",
    "changes.Modification": "modification",
    "changes.SystemChange": "change",
    "comparisons.Comparison": "comparison",
    "issuing.Laboratory": "laboratory",
    "issuing.Submission": "submission",
    "measured.Baseline": "baseline",
    "measured.Measurement": "measurement",
    "measured.Reading": "reading",
    "ovens.Calibration": "calibration",
    "ovens.Interruption": "interruption",
    "ovens.LogImport": "log file",
    "ovens.Oven": "oven",
    "ovens.ProofTester": "proof tester",
    "planning.Allocation": "allocation",
    "planning.Screening": "screening",
    "proof.Cycle": "cycle",
    "specimens.Holder": "holder",
    "specimens.Material": "material",
    "specimens.WireBatch": "wire batch",
    "studies.Specimen": "specimen",
    "studies.SpecimenSet": "set",
    "studies.Stay": "stay",
    "studies.Study": "study",
    "timed.Lifetime": "lifetime",
    "voltage.Schedule": "schedule",
    "voltage.VoltageEvent": "log entry",
}


def test_the_history_names_each_model_as_the_first_release_did():
    keys = {label: record_key(apps.get_model(label)) for label in RECORD_KEYS}
    assert keys == RECORD_KEYS


def test_an_export_describes_its_study_in_the_words_of_the_first_release(lab, api):
    with zipfile.ZipFile(FOLDER / "0.1.0" / "demo.zip") as backup:
        table = json.loads(backup.read("manifest.json"))["tables"]["issuing.issuedreport"]
        row = json.loads(backup.open("tables/issuing.issuedreport.jsonl").readline())
    released = dict(zip(table["columns"], row, strict=True))["data"]["studies"][0]["about"]
    assert {"Maker", "Sold as class"} <= released.keys()

    batch = lab.batch(maker="M", customer="C", thermal_class=180, notes="N")
    study = lab.study(wire_batch=batch, notes="N")
    about = json.loads(api.get(f"/api/v1/studies/{study.pk}/export.json").getvalue())["about"]
    assert released.keys() <= about.keys()
    assert (about["Maker"], about["Sold as class"]) == ("M", "180")
