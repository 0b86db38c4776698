"""An error's causes are its problems without the advice on command-line flags."""

import pytest

from endurance import DataError, OriginalLine
from endurance.files import read_content
from endurance.files.evaluate import FileOptions, evaluate_data
from endurance.files.options import ReadOptions
from endurance.files.samples import SAMPLES

LIVES = SAMPLES["life-table"]
READINGS = SAMPLES["destructive-readings"]
HALF = {"end_point": "50%"}


def refusal(content, **options):
    with pytest.raises(DataError) as raised:
        evaluate_data(read_content(content.encode(), ReadOptions()), FileOptions(**options))
    return raised.value


@pytest.mark.parametrize(
    ("content", "options", "cause", "problem"),
    [
        (
            SAMPLES["rising-voltage"],
            {},
            "Rising steps need the voltage endurance coefficient k.",
            "Rising steps need the voltage endurance coefficient k, such as --exponent 10.",
        ),
        (
            READINGS,
            {**HALF, "initial_value": 80},
            "The values at 0 h give the initial value.",
            "The values at 0 h give the initial value. Leave out --initial-value.",
        ),
        (
            LIVES,
            HALF,
            "An end point is for measured values, and the file is of the kind “life table”.",
            "--end-point is for measured values, and the file is of the kind “life table”.",
        ),
        ("", {}, "The file is empty.", "The file is empty."),
    ],
)
def test_both_wordings(content, options, cause, problem):
    error = refusal(content, **options)
    assert (error.causes, error.problems, str(error)) == ((cause,), (problem,), problem)
    assert error.code is None


@pytest.mark.parametrize(
    ("content", "options"),
    [
        ("a,b\n1,2", {}),
        ("Temp;Hours\n200;1,176", {}),
        # This question is raised within a set, and gathered with the problems of other sets.
        ("temp;specimens;cycle;hours;failed;room_temperature_c\n200;3;1;50;0;21,500", {}),
        (READINGS, {}),
        (READINGS.replace("23,0,80.5\n", ""), HALF),
        *((READINGS, {**HALF, "fit_times": [each]}) for each in ("185:1", "9:1,2", "185:1,2")),
        (LIVES, {"regression": "specimens", "material": True}),
        (LIVES, {"curve": "polynomial"}),
        (LIVES, {"exponent": 10}),
        (LIVES, {"estimator": "mean"}),
        (LIVES, {"intended_life_h": 1000}),
        (LIVES, {"index_c": 155}),
        (READINGS, {"slope_k": 12_000}),
    ],
)
def test_no_cause_names_a_flag(content, options):
    error = refusal(content, **options)
    (cause,) = error.causes
    assert "--" in str(error)
    assert "--" not in cause
    assert cause[0].isupper()
    assert cause.endswith((".", "?"))


def test_a_slope_in_the_wrong_logarithm_has_a_code():
    with pytest.raises(DataError) as raised:
        OriginalLine(slope_k=5212, index_c=155).check_logarithm()
    assert raised.value.code == "slope_suggests_wrong_logarithm"
