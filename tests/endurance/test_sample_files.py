"""Made-up sheets and logger exports that are laid out as real ones are, with their results."""

import json
from datetime import UTC, datetime
from pathlib import Path

import pytest

from endurance.files.evaluate import FileOptions, evaluate_file
from endurance.files.options import ReadOptions
from endurance.files.oven_log import read_log
from endurance.files.questions import AmbiguityError

FOLDER = Path(__file__).parents[1] / "files/samples"
EXPECTED = json.loads((FOLDER / "expected.json").read_text(encoding="utf-8"))
# Every other file is read with no question.
ANSWERS = {
    "filtered-rows.xlsx": "Leave them out",
    "filtered-rows-no-note.ods": "Leave them out",
    "format-days.xlsx": "As the cells show it",
}


def named(reader):
    return [name for name, case in EXPECTED.items() if case["reader"] == reader]


@pytest.mark.parametrize("name", named("evaluate"))
def test_a_sheet(name):
    options = ReadOptions()
    if name in ANSWERS:
        with pytest.raises(AmbiguityError) as asked:
            evaluate_file(FOLDER / name, FileOptions())
        (choice,) = (each for each in asked.value.choices if each.label == ANSWERS[name])
        options = options.answered(choice)
    ti = evaluate_file(FOLDER / name, FileOptions(), options).ti
    assert ti == pytest.approx(EXPECTED[name]["expected"]["ti"], abs=1e-4)


@pytest.mark.parametrize("name", named("oven-log"))
def test_a_log(name):
    readings = [
        [f"{datetime.fromtimestamp(at_s, UTC):%Y-%m-%dT%H:%M:%SZ}", round(value_c, 2)]
        for at_s, value_c in read_log(FOLDER / name, UTC)
    ]
    found = {"count": len(readings), "first": readings[0], "last": readings[-1]}
    assert found == EXPECTED[name]["expected"]
