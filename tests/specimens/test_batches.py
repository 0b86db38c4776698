import pytest

from specimens.models import WireBatch
from specimens.services import update_batch
from tests.refusals import refused
from tests.wire import BATCH

URL = "/api/v1/wire-batches/"


def test_a_batch_gets_its_twist_and_voltages_from_the_tables(api, browse):
    batch = api.post(URL, BATCH | {"code": "B-1", "grade": 2}).json()
    assert batch["twist"] == {"force_n": 13.5, "twists": 8}
    assert (batch["proof_voltage_v"], batch["screening_voltage_v"]) == (1000, 3000)
    page = browse("viewer").get(f"/batches/{batch['id']}/").text
    assert all(value in page for value in ("13.5 N", "1000 V", "3000 V"))


@pytest.mark.parametrize(
    "outside", [{"nominal_diameter_mm": 4}, {"diameter_increase_mm": 0.2}, {"shape": "rectangular"}]
)
def test_outside_the_tables_sets_wait_for_the_engineers_values(lab, outside):
    batch = lab.batch(**outside)
    study = lab.study(wire_batch=batch)
    with refused("Enter the laboratory's own values"):
        lab.set(study)
    own = {"entered_force_n": 150, "entered_twists": 2, "entered_proof_voltage_v": 1500}
    update_batch(actor=lab.engineer, batch=batch, **own)
    made = lab.set(study).specification
    assert (made.force_n, made.proof_voltage_v, made.twist_from_table) == (150, 1500, False)


def test_a_set_keeps_the_values_that_it_was_made_with(lab, api):
    earlier = lab.set()
    api.patch(f"{URL}{earlier.study.wire_batch_id}/", {"diameter_increase_mm": 0.05})
    later = lab.set(earlier.study)
    made = [
        api.get(f"/api/v1/sets/{each.pk}/").json()["specification"] for each in (earlier, later)
    ]
    assert [each["proof_voltage_v"] for each in made] == [1000, 500]


def test_a_new_class_reaches_the_findings(lab, api):
    study = lab.valid_study()
    api.patch(f"{URL}{study.wire_batch_id}/", {"thermal_class": 200})
    assert "below_class" in [finding["code"] for finding in lab.evaluate(study)["findings"]]


def test_a_diameter_takes_a_decimal_comma(browse):
    typed = {"code": "B-1", "shape": "round", "nominal_diameter_mm": "1,250"}
    browse("engineer").post("/batches/new/", BATCH | typed)
    assert WireBatch.objects.get().nominal_diameter_mm == 1.25


@pytest.mark.parametrize(
    ("field", "value"),
    [
        ("code", "taken"),
        ("conductor", "wood"),
        ("nominal_diameter_mm", 0),
        ("nominal_diameter_mm", "NaN"),
        ("nominal_diameter_mm", True),
        ("diameter", 1),
    ],
)
def test_a_faulty_batch_is_refused_at_its_field(lab, api, field, value):
    lab.batch(code="taken")
    answer = api.post(URL, BATCH | {"code": "new", field: value})
    assert (answer.status_code, list(answer.json())) == (400, [field])
    assert WireBatch.objects.count() == 1
