"""Inputs whose results were computed by other means."""

import json
import os
from dataclasses import dataclass
from pathlib import Path

import pytest

from endurance.validation import CASES_FOLDER
from tests import needs

_FOLDER = CASES_FOLDER


@dataclass(frozen=True)
class Case:
    """A simulated input, with the results that tests/oracle reproduces."""

    file: Path
    arguments: list
    expected: dict

    def check(self, document):
        errors = {f["code"] for f in document["findings"] if f["severity"] == "error"}
        assert_agrees(document | {"error_codes": sorted(errors)}, self.expected)


def case_file(name):
    return _FOLDER / f"{name}.csv"


def cases(prefix):
    found = sorted(_FOLDER.glob(f"{prefix}*.json"))
    assert found
    return [
        pytest.param(Case(path.with_suffix(".csv"), **json.loads(path.read_text())), id=path.stem)
        for path in found
    ]


def assert_agrees(found, expected, path="result"):
    """`found` may have more keys than `expected`."""
    if isinstance(expected, dict):
        for key, value in expected.items():
            assert_agrees(found[key], value, f"{path}.{key}")
    elif isinstance(expected, list):
        assert len(found) == len(expected), path
        for n, (one, other) in enumerate(zip(found, expected, strict=True)):
            assert_agrees(one, other, f"{path}[{n}]")
    elif isinstance(expected, float):
        assert found == pytest.approx(expected, rel=1e-6), path
    else:
        assert found == expected, path


def value_at(document, path):
    for step in path.split("."):
        document = document[int(step) if step.isdigit() else step]
    return document


def published(name):
    """Public measurements, which their licences keep out of this repository."""
    if not (folder := os.environ.get("LABAPP_REFERENCE_DATA")):
        needs.missing("LABAPP_REFERENCE_DATA does not name the folder of public measurements")
    return Path(folder, name)
