import csv
from collections import defaultdict

import pytest

from ageing.proof.models import Cycle, ProofResult
from ageing.studies.services.sets import stop_set
from tests.references import cases
from tests.wire import BATCH


@pytest.fixture
def url(lab):
    """Of the cycles of a set whose specimen 3 failed in cycle 1."""
    running = lab.set()
    lab.cycle(running, [3])
    return f"/api/v1/sets/{running.pk}/cycles/"


@pytest.mark.tour
@pytest.mark.any_database
@pytest.mark.parametrize("case", cases("wire-"))
def test_reference_case_entered_cycle_by_cycle(case, api, django_capture_on_commit_callbacks):
    def create(route, *, evaluated=True, **body):
        with django_capture_on_commit_callbacks(execute=evaluated):
            answer = api.post(f"/api/v1/{route}/", body)
        assert answer.status_code == 201, answer.json()
        return answer.json()["id"]

    batch = create("wire-batches", code="B-1", **BATCH)
    study = create(
        "studies", title="Case", wire_batch=batch, expected_ti=185, estimator=case.arguments[1]
    )
    rows_at = defaultdict(list)
    for row in csv.DictReader(case.file.read_text().splitlines()):
        rows_at[row["temperature_c"]].append({name: float(cell) for name, cell in row.items()})
    for code, rows in rows_at.items():
        survivors = list(range(1, int(rows[0]["specimens"]) + 1))
        specimen_set = create(
            "sets",
            study=study,
            temperature_c=rows[0]["temperature_c"],
            specimens=len(survivors),
            oven=create("ovens", code=code),
            holder=create("holders", code=code, capacity=len(survivors)),
        )
        for row in rows:
            failed = [survivors.pop() for _ in range(int(row["failed"]))]
            create(
                f"sets/{specimen_set}/cycles",
                number=row["cycle"],
                hours=row["hours"],
                failed=failed,
                # The others are left to the next evaluation, as when a worker lags.
                evaluated=row is rows[-1] or row["cycle"] % 5 == 1,
            )

    evaluation = api.get(f"/api/v1/studies/{study}/evaluation/").json()
    assert evaluation["stale"] is False
    case.check(evaluation)


def test_every_survivors_result_is_stored(url, api):
    cycle = api.post(url, {"number": 2, "hours": 336, "failed": [11, 1]}).json()
    assert (cycle["failed"], cycle["passed"]) == ([1, 11], [2, 4, 5, 6, 7, 8, 9, 10])
    assert ProofResult.objects.count() == 11 + 10


def test_a_repeat_stores_nothing_and_a_clash_shows_the_first_entry(url, api):
    body = {"number": 2, "hours": 336, "failed": [1, 2]}
    assert api.post(url, body).status_code == 201
    assert api.post(url, body | {"failed": [2, 1]}).status_code == 200
    clash = api.post(url, body | {"failed": []})
    assert (clash.status_code, clash.json()["recorded"]["failed"]) == (409, [1, 2])
    assert api.get(url).json()["count"] == 2


@pytest.mark.parametrize(
    ("field", "value", "words"),
    [
        ("failed", [3], "Specimen 3 failed in cycle 1"),
        ("failed", [12], "no position 12"),
        ("failed", [0], "no position 0"),
        ("failed", [4, 4], "listed twice"),
        ("failed", "4", "Expected a list"),
        ("failed", [1.5], "valid integer"),
        ("number", 3, "Cycle 2 comes next"),
        ("number", 0, "must lie between"),
        ("number", 10**30, "must lie between"),
        ("hours", 0, "must lie between"),
        ("hours", -24, "must lie between"),
        ("hours", "NaN", ""),
        ("hours", 1e9, "must lie between"),
        ("room_temperature_c", 230, "must lie between"),
        ("note", "a\0b", "Null characters"),
        ("failures", [4], "No such field"),
    ],
)
def test_nonsense_is_refused_at_its_field(url, api, field, value, words):
    answer = api.post(url, {"number": 2, "hours": 336, "failed": [], field: value})
    assert (answer.status_code, list(answer.json())) == (400, [field])
    assert words in answer.text
    assert Cycle.objects.count() == 1


@pytest.mark.parametrize("body", ["[]", "{", '{"number": 2, "hours": NaN, "failed": []}', "null"])
def test_a_body_that_is_no_cycle_is_refused(url, api, body):
    assert api.post(url, body, content_type="application/json").status_code == 400


def test_a_stopped_set_takes_no_cycle(lab, api):
    stopped = stop_set(actor=lab.engineer, specimen_set=lab.set())
    answer = api.post(f"/api/v1/sets/{stopped.pk}/cycles/", {"number": 1, "hours": 9, "failed": []})
    assert (answer.status_code, "is stopped" in answer.text) == (400, True)


def test_lists_are_filtered_and_paged(lab, api):
    study, _ = lab.valid_study(), lab.valid_study()
    page = api.get("/api/v1/cycles/", {"study": study.pk, "page_size": 20, "page": 2}).json()
    assert (page["count"], len(page["results"]), page["next"]) == (30, 10, None)
    assert api.get("/api/v1/cycles/", {"study": "x"}).status_code == 400


def test_a_post_without_its_slash_stays_a_post(url, api):
    assert api.post(url[:-1], {"number": 2, "hours": 336, "failed": []}).status_code == 308
