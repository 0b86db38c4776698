"""Every write that can move a result makes its study stale, and asks for a new evaluation."""

from datetime import timedelta

import pytest

from tests.clock import START
from tests.labapp.records import record_in

WHY = {"reason": "Why"}
EARLIER = (START - timedelta(hours=5, minutes=30)).isoformat()
LATER = (START - timedelta(hours=4, minutes=30)).isoformat()
NEW_SET = {"temperature_c": 190, "specimens": 11}
DATES = {"calibrated_on": "2020-01-01", "due_on": "2021-01-01"}

# The study, and the requests. The last is the one under test; any before it prepare for it.
WRITES = [
    ("study", ("patch:studies/{study}/", {"estimator": "log-mean"} | WHY)),
    ("study", ("patch:wire-batches/{batch}/", {"thermal_class": 200})),
    ("study", ("post:sets/", {"study": "{study}"} | NEW_SET)),
    ("study", ("post:sets/", {"study": "{study}"} | NEW_SET), ("delete:sets/{made}/", {})),
    ("study", ("patch:sets/{set}/", {"temperature_c": 205} | WHY)),
    ("study", ("post:sets/{set}/stop/", {})),
    ("study", ("post:sets/{set}/stop/", {}), ("post:sets/{set}/resume/", {})),
    ("study", ("post:sets/{set}/stop/", {}), ("post:sets/{set}/undo-stop/", {})),
    ("study", ("post:sets/{set}/exclude/", WHY)),
    ("study", ("post:sets/{set}/exclude/", WHY), ("post:sets/{set}/include/", WHY)),
    ("study", ("post:specimens/{specimen}/withdraw/", WHY)),
    (
        "study",
        ("post:specimens/{specimen}/withdraw/", WHY),
        ("post:specimens/{specimen}/reinstate/", WHY),
    ),
    ("study", ("post:sets/{set}/cycles/", {"number": 11, "hours": 9, "failed": []})),
    ("study", ("patch:cycles/{cycle}/", {"hours": 1000} | WHY)),
    (
        "study",
        ("post:sets/{set}/cycles/", {"number": 11, "hours": 9, "failed": []}),
        ("post:cycles/{made}/strike-out/", WHY),
    ),
    ("study", ("post:sets/{set}/load/", {})),
    ("study", ("post:sets/{set}/load/", {}), ("post:sets/{set}/unload/", {})),
    ("study", ("patch:stays/{stay}/", {"loaded_at": EARLIER})),
    (
        "study",
        (
            "post:interruptions/",
            {"oven": "{oven}", "started_at": EARLIER, "ended_at": LATER, "cause": "Fuse"},
        ),
    ),
    ("study", ("patch:interruptions/{interruption}/", {"ended_at": LATER} | WHY)),
    ("study", ("post:calibrations/", {"oven": "{oven}"} | DATES)),
    (
        "study",
        ("post:calibrations/", {"oven": "{oven}"} | DATES),
        ("patch:calibrations/{made}/", {"due_on": "2022-01-01"} | WHY),
    ),
    ("study", ("post:ovens/{oven}/readings/", {"readings": [{"at": LATER, "temperature_c": 9}]})),
    ("study", ("post:ovens/{oven}/readings/remove/", {"since": EARLIER, "until": LATER} | WHY)),
    ("measured", ("patch:materials/{material}/", {"description": "Foil"})),
    (
        "measured",
        (
            "post:sets/{measured_set}/measurements/",
            {"number": 2, "time_h": 9000, "readings": [{"position": 2, "value": 70}]},
        ),
    ),
    (
        "measured",
        ("patch:measurements/{measurement}/", {"readings": [{"position": 1, "value": 8}]} | WHY),
    ),
    ("measured", ("post:measurements/{measurement}/strike-out/", WHY)),
    ("measured", ("post:sets/{measured_set}/chosen-times/", {"numbers": []} | WHY)),
    ("measured", ("post:studies/{measured}/unaged-values/", {"values": [90]} | WHY)),
    (
        "voltage",
        (
            "post:sets/{level}/times/",
            {"times": [{"position": 1, "time_h": 4, "failed": True}]} | WHY,
        ),
    ),
    ("voltage", ("post:sets/{level}/steps/", {"steps": [{"voltage": 10, "hours": 9}]})),
    ("voltage", ("post:voltage-events/", {"set": "{level}", "what": "off"})),
    ("voltage", ("post:voltage-events/{event}/strike-out/", WHY)),
    ("single_point", ("patch:changes/{change}/", {"limit_k": 6} | WHY)),
    ("single_point", ("patch:systems/{system}/", {"slope_k": 13_000} | WHY)),
]


def send(api, request, ids):
    """A value such as "{set}" in the body stands for that id."""
    target, body = request
    method, route = target.format(**ids).split(":")
    body = {name: ids.get(str(value).strip("{}"), value) for name, value in body.items()}
    answer = getattr(api, method)(f"/api/v1/{route}", body)
    assert answer.status_code < 300, answer.text
    return answer


@pytest.mark.parametrize("write", WRITES, ids=lambda write: write[-1][0])
def test_a_write_raises_the_revision_and_is_evaluated(
    write, ids, api, django_capture_on_commit_callbacks
):
    name, *preparations, request = write
    for each in preparations:
        ids["made"] = send(api, each, ids).json()["id"]
    before = record_in(ids, name).revision
    with django_capture_on_commit_callbacks(execute=True):
        send(api, request, ids)
        assert record_in(ids, name).stale
    study = record_in(ids, name)
    assert study.evaluated_revision == study.revision > before
