"""Public measurements, as their authors saved them, against the figures that others report."""

import json

import pytest

from labapp.cli import main
from tests.references import published, value_at

BREAKDOWN = "--end-point 70% --curve polynomial --initial-value 16"


@pytest.mark.parametrize(
    ("name", "options", "key", "reported"),
    [
        ("class-h-motorettes.csv", "", "ti", 166.428),
        ("class-h-motorettes-wide.csv", "", "ti", 166.428),
        ("class-b-motorettes.csv", "", "likelihood.lognormal.sigma", 0.59679),
        (
            "adhesive-bond-b.csv",
            "--end-point 70% --curve polynomial --index-hours 100000",
            "ti",
            21.57,
        ),
        ("breakdown-strength.csv", BREAKDOWN, "ti", 193.27),
        ("as-found-insulation.txt", BREAKDOWN, "ti", 193.27),
        ("insulating-fluid.csv", "", "likelihood.weibull.slope", -17.7296),
        ("mylar-polyurethane.csv", "", "likelihood.lognormal.slope", -6.10035),
        # Its header calls the field a ratio.
        (
            "as-found-mylar.txt",
            "--column Ratio=voltage:kV/mm",
            "likelihood.lognormal.slope",
            -6.10035,
        ),
    ],
)
def test_a_file_loads_as_it_is(name, options, key, reported, capsys):
    assert main(["evaluate", str(published(name)), "--json", *options.split()]) == 0
    found = value_at(json.loads(capsys.readouterr().out), key)
    assert found == pytest.approx(reported, abs=10 ** -len(str(reported).partition(".")[2]))
