"""Stored evaluations read back into their dataclasses, and the registry of kinds."""

import json
import zipfile
from dataclasses import dataclass, replace
from datetime import date
from pathlib import Path

import pytest

from endurance import (
    DataFile,
    Deviation,
    Evaluation,
    FileKind,
    Kind,
    Level,
    Life,
    Status,
    Step,
    SteppedGroup,
    SteppedLife,
    evaluate_steps,
    evaluate_voltage,
    evaluate_wire,
    kinds,
    lives_at,
    plan_cooler_set,
    relative_index,
)
from endurance.documents import as_document, from_document
from endurance.files.evaluate import FileOptions, evaluate_file
from endurance.files.writing import as_csv, as_records
from endurance.findings import Finding
from endurance.forecast.results import Forecast
from endurance.validation import flattened
from tests.endurance.sets import timed, valid_sets

BACKUP = Path(__file__).parents[1] / "releases" / "0.1.0" / "demo.zip"


@pytest.fixture(scope="module")
def stored():
    with zipfile.ZipFile(BACKUP) as backup:
        rows = backup.read("tables/studies.storedevaluation.jsonl").splitlines()
    return [cell for row in rows for cell in json.loads(row) if isinstance(cell, dict)]


def test_every_evaluation_of_the_first_release_reads_back_whole(stored):
    assert len(stored) == 221
    for document in stored:
        again = kinds.read_evaluation(document).as_document()
        # As text, so that 200 and 200.0 differ.
        assert _leaves(document).items() <= _leaves(again).items()
        assert document.keys() <= again.keys()


def _leaves(document):
    return {path: json.dumps(value) for path, value in flattened(document)}


def test_included_sets_and_early_warnings_of_each_kind(stored):
    assert {each["kind"] for each in stored} == set(Kind) - {Kind.TIMES, Kind.PROOF}
    for document in stored:
        evaluation = kinds.read_evaluation(document)
        sets = [each for key in ("sets", "levels", "groups") for each in document.get(key, [])]
        sets += filter(None, map(document.get, ("reference", "candidate")))
        warnings = document.get("forecast", {"warnings": []})["warnings"]
        assert [each.id for each in evaluation.included_sets] == [each["id"] for each in sets]
        assert [each.code for each in evaluation.early_warnings] == [w["code"] for w in warnings]


def test_an_evaluation_equals_itself_read_back():
    evaluation = evaluate_wire(valid_sets(), thermal_class=200)
    again = from_document(Evaluation, evaluation.as_document())
    assert again == evaluation
    assert again.status is Status.VALID
    assert hash(again) == hash(evaluation)


def test_dates_are_read_as_dates():
    assert from_document(Forecast, {"finishes_on": "2030-01-31"}).finishes_on == date(2030, 1, 31)


def test_excluded_voltage_sets_keep_the_fields_of_their_subclass():
    level = Level(voltage=10, lives=(Life(hours=5),), exclusion_reason="Flashover")
    life = SteppedLife(steps=(Step(voltage=10, hours=5),))
    group = SteppedGroup(lives=(life,), exclusion_reason="Flashover")
    for evaluation in (evaluate_voltage([level]), evaluate_steps([group], exponent=10)):
        assert kinds.read_evaluation(evaluation.as_document()) == evaluation


def test_public_functions_take_an_answer_of_the_api():
    evaluation = evaluate_wire([timed(c, h, 1.1 * h) for c, h in {200: 9000, 220: 2000}.items()])
    answer = evaluation.as_document() | {"stale": False, "revision": 3}
    assert lives_at(answer, 190) == lives_at(evaluation, 190)
    assert plan_cooler_set(answer) == plan_cooler_set(evaluation)
    assert relative_index(answer, answer, reference_ti=180) == relative_index(
        evaluation, evaluation, reference_ti=180
    )


def test_fits_and_laws_can_be_looked_up():
    levels = [
        Level(voltage=v, lives=(Life(hours=h), Life(hours=2 * h)))
        for v, h in {10: 900, 12: 100, 14: 20}.items()
    ]
    voltage = evaluate_voltage(levels)
    for law in ("power", "threshold", "exponential"):
        assert voltage.fitted_law(law) is getattr(voltage, f"{law}_law")
    for likelihood in (voltage.likelihood, evaluate_wire(valid_sets()).likelihood):
        assert likelihood.fit("lognormal") is likelihood.lognormal
        assert likelihood.fit("weibull") is likelihood.weibull


def test_a_kind_has_a_line_exactly_if_it_ends_in_a_thermal_evaluation():
    for kind in Kind:
        assert kind.has_line == (kinds.evaluation_type(kind) is Evaluation)


def test_an_unknown_kind_is_named():
    with pytest.raises(kinds.UnknownKindError, match="no kind of test “damp”"):
        kinds.read_evaluation({"kind": "damp"})


def test_a_key_cannot_be_registered_twice():
    with pytest.raises(ValueError, match="already registered"):
        kinds.register("wire", evaluation_type=Evaluation, evaluate_file=_count)


@dataclass(frozen=True, kw_only=True)
class _Count:
    kind: str = "count"
    specimens: int
    findings: tuple[Finding, ...] = ()
    deviations: tuple[Deviation, ...] = ()
    notes: tuple[str, ...] = ()


def _count(data, options):
    return _Count(specimens=sum(len(each.lives) for each in data.sets))


@pytest.fixture
def export(tmp_path):
    data = DataFile(kind=FileKind.LIFE_TABLE, sets=[timed(200, 900, 1000), timed(220, 300)])

    def written_as(kind):
        path = tmp_path / "export.csv"
        path.write_text(as_csv(as_records(replace(data, settings={"kind": kind}))))
        return path

    return written_as


def test_an_export_is_evaluated_by_the_further_kind_that_it_names(export):
    assert evaluate_file(export("count"), FileOptions()).kind == "wire"
    kinds.register("count", evaluation_type=_Count, evaluate_file=_count)
    try:
        evaluation = evaluate_file(export("count"), FileOptions())
        assert evaluation == _Count(specimens=3)
        assert kinds.read_evaluation(as_document(evaluation)) == evaluation
    finally:
        kinds.unregister("count")


def test_options_outrank_a_built_in_kind_that_an_export_names(export):
    assert evaluate_file(export("wire"), FileOptions(material=True)).kind == "proof"
