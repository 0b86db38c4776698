import json

import pytest

from labapp.cli import main
from tests.pdf import text_of
from tests.references import case_file, cases

TABLE = "temperature_c,time_h\n" + "200,11172\n220,3192\n240,912\n" * 11
DESTRUCTIVE = str(case_file("measured-destructive"))


@pytest.fixture
def table(tmp_path):
    path = tmp_path / "lives.csv"
    path.write_text(TABLE)
    return path


@pytest.mark.parametrize("case", cases(""))
def test_reference_case(case, capsys):
    assert main(["evaluate", str(case.file), "--json", *case.arguments]) == 0
    case.check(json.loads(capsys.readouterr().out))


@pytest.mark.parametrize("case", cases("wire-"))
def test_only_a_valid_result_is_printed_as_a_ti(case, capsys):
    main(["evaluate", str(case.file), *case.arguments])
    first_line = capsys.readouterr().out.splitlines()[0]
    if case.expected["status"] == "valid":
        assert first_line == f"VALID   TI {case.expected['ti']:.1f}"
    else:
        assert first_line.startswith(case.expected["status"].replace("_", " ").upper())
        assert "  TI " not in first_line


def test_a_report_can_be_written(table, tmp_path):
    assert main(["evaluate", str(table), "--pdf", str(tmp_path / "out.pdf")]) == 0
    assert "TI 191.8" in text_of((tmp_path / "out.pdf").read_bytes())


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["missing.csv"], "cannot be opened: No such file"),
        (["lives.csv", "--index-hours", "nan"], "The index time must lie between"),
        (["lives.csv", "--end-point", "50%"], "--end-point is for measured values"),
        (["lives.csv", "--reference-ti", "180"], "needs both --reference and --reference-ti"),
        (["lives.csv", "--life-at", "200", "--percentile", "100"], "A percentile must lie"),
        ([DESTRUCTIVE], "need an end point"),
        ([DESTRUCTIVE, "--end-point", "half"], "is not a number"),
        ([DESTRUCTIVE, "--end-point", "100%"], "is the initial value"),
        ([DESTRUCTIVE, "--end-point", "50%", "--initial-value", "80"], "Leave out --initial-value"),
        ([DESTRUCTIVE, "--end-point", "50%", "--fit-times", "165:1,2"], "no values after 1 h"),
        (["lives.csv", "--pdf", "lives.csv"], "would overwrite the data file"),
        (["lives.csv", "--pdf", "missing/out.pdf"], "cannot be written"),
    ],
)
def test_what_cannot_be_done_exits_2_with_the_cause(arguments, message, table, capsys, monkeypatch):
    monkeypatch.chdir(table.parent)
    assert main(["evaluate", *arguments]) == 2
    assert message in capsys.readouterr().err
    assert table.read_text() == TABLE


def test_further_results_are_printed_and_reported(tmp_path, capsys):
    further = ["--life-at", "150", "--reference", DESTRUCTIVE, "--reference-ti", "140"]
    command = ["evaluate", DESTRUCTIVE, "--end-point", "50%", *further]
    main([*command, "--pdf", str(tmp_path / "out.pdf")])
    expected = ["TI (HIC): 152 (11)", "RTI = 140, HIC = 11", "50 % to fail at 150 °C", "Weibull"]
    for text in (capsys.readouterr().out, text_of((tmp_path / "out.pdf").read_bytes())):
        assert [words for words in expected if words not in text] == []
    main([*command, "--json"])
    assert json.loads(capsys.readouterr().out)["comparison"]["rte"] == pytest.approx(140)
