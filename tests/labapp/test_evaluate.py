import json

import pytest

from labapp.cli import main
from tests.pdf import text_of
from tests.references import cases

TABLE = "temperature_c,time_h\n" + "200,11172\n220,3192\n240,912\n" * 11


@pytest.fixture
def table(tmp_path):
    path = tmp_path / "lives.csv"
    path.write_text(TABLE)
    return path


@pytest.mark.parametrize("case", cases("wire-"))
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
        (["lives.csv", "--pdf", "lives.csv"], "would overwrite the data file"),
        (["lives.csv", "--pdf", "missing/out.pdf"], "cannot be written"),
    ],
)
def test_what_cannot_be_done_exits_2_with_the_cause(arguments, message, table, capsys, monkeypatch):
    monkeypatch.chdir(table.parent)
    assert main(["evaluate", *arguments]) == 2
    assert message in capsys.readouterr().err
    assert table.read_text() == TABLE
