"""The expected values of the validation cases follow from their inputs, without the product."""

import ast
import json
import sys
from pathlib import Path

import pytest

from endurance.validation import CASES_FOLDER, SINGLE_POINT_EXPECTED, SINGLE_POINT_INPUT, run_cases
from tests.oracle import cases, single_point

CASES = sorted(CASES_FOLDER.glob("*.json"))
# The expected values are stored to eight digits.
TOLERANCE = 2e-7


def assert_reproduces(found, expected, path="expected"):
    if isinstance(expected, dict):
        for key, value in expected.items():
            assert_reproduces(found[key], value, f"{path}.{key}")
    elif isinstance(expected, list):
        assert len(found) == len(expected), path
        for n, value in enumerate(expected):
            assert_reproduces(found[n], value, f"{path}.{n}")
    elif isinstance(expected, float):
        assert found == pytest.approx(expected, rel=TOLERANCE), path
    else:
        assert found == expected, path


@pytest.mark.parametrize("path", CASES, ids=lambda path: path.stem)
def test_the_oracle_reproduces_every_expected_value(path):
    case = json.loads(path.read_text(encoding="utf-8"))
    found = cases.calculate(path.with_suffix(".csv"), case["arguments"])
    assert_reproduces(found, case["expected"])


def test_the_oracle_reproduces_the_single_point_case():
    # Its steps were rounded to six decimals, which leaves fewer digits than the other cases have.
    found = single_point.evaluate(**SINGLE_POINT_INPUT)
    assert found == pytest.approx(SINGLE_POINT_EXPECTED, rel=1e-6)


def test_no_case_escapes_the_oracle():
    assert {case.name for case in run_cases()} == {"single-point", *(path.stem for path in CASES)}


def test_only_cases_with_a_variance_analysis_say_that_its_formulas_are_recalled():
    results = run_cases()
    analysed = {case.name for case in results if "statistics.tc" in (c.name for c in case.checks)}
    assert len(analysed) == 4
    assert {case.name for case in results if "recalled" in case.origin} == analysed


def test_the_oracle_imports_only_itself_numpy_scipy_and_the_standard_library():
    imported = set()
    for path in set(Path(__file__).parent.glob("*.py")) - {Path(__file__)}:
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import):
                imported |= {alias.name for alias in node.names}
            elif isinstance(node, ast.ImportFrom):
                imported.add(node.module)
    assert imported - sys.stdlib_module_names == {"numpy", "scipy", "tests.oracle"}
