"""A survivor that only a remark, a count or an empty cell gives away never counts as failed."""

import json

import pytest

from endurance import DataError
from endurance.files.layout import Layout
from endurance.files.options import ReadOptions
from endurance.files.questions import AmbiguityError
from endurance.files.reading import attempt_study
from labapp.cli import main
from tests.endurance.answering import answered, lives
from tests.spreadsheets import workbook

KNOWN = [(200, 1500, True), (200, 2500, True), (200, 3000, False), (200, 3000, False)]
LIST = "Pair,Hours\n1,1500\n2,2500\n3,3000\n4,3000"
WIDE = "Pair,200 °C,220 °C\n1,1500,\n2,2500,\n3,3000,\n4,3000,"
NOTED = "Temp,Hours,{}\n200,1500,{}\n200,2500,{}\n200,3000,{last}\n200,3000,{last}"

HINTS = {
    "a row of failures": (f"{WIDE}\nFailed,2,", "B4:B5"),
    "a row of shares": (f"{WIDE}\nFailed,2/4,", "B4:B5"),
    "a row of survivors": (f"{WIDE}\nRunning,2,", "B4:B5"),
    "a share in a title": (f"200 °C\n2 of 4 failed\n{LIST}", "B6:B7"),
    "a share below": (f"200 °C\n{LIST}\n2 of 4 remain", "B5:B6"),
    "a sentence below": (f"{WIDE}\n\nAt 200 °C 2 pairs were still running", "B4:B5"),
    "their numbers in a sentence": (f"{WIDE}\n\nPairs 3 and 4 are still in the oven", "B4:B5"),
    "a note that begins with a number": (
        NOTED.format("Note", "", "", last="200 °C v peci"),
        "B4:B5",
    ),
    "no failure, in a sentence": (f"{WIDE}\n\nNo failure of the last pairs at 3000 h", "B4:B5"),
    "a subheading": (f"200 °C\n{LIST}".replace("\n3", "\nStill running\n3"), "B6:B7"),
    "a note": (NOTED.format("Note", "", "", last="still running"), "B4:B5"),
    "a note in unknown words": (NOTED.format("Note", "", "", last="běží"), "B4:B5"),
    "no date of failure": (NOTED.format("Date", "2024-03-13", "2024-04-24", last=""), "B4:B5"),
    "a note in a table that runs across": (
        "Temp,200,200,200,200\nHours,1500,2500,3000,3000\nNote,,,still running,still running",
        "D2, E2",
    ),
}


@pytest.mark.parametrize("case", HINTS)
def test_a_hint_leads_to_a_question_that_names_the_cells(case):
    content, cells = HINTS[case]
    assert lives(answered(content, f"Those in {cells}")) == KNOWN
    assert all(failed for _, _, failed in lives(answered(content, "None: all have failed")))


def test_a_count_under_an_unknown_label_that_matches_the_longest_lives():
    assert lives(answered(f"{WIDE}\nPoruchy,2,", "Not used", "Those in B4:B5")) == KNOWN


def test_a_sentence_that_a_comma_has_split():
    content = f"{WIDE}\n\nAt 200 °C, 2 pairs were still running"
    assert lives(answered(content, "Not used", "Those in B4:B5")) == KNOWN


def test_survivors_whose_times_are_not_listed():
    found = lives(answered(f"{WIDE}\nRunning,1,", "1 more, whose times are not listed"))
    assert found[2:] == [(200, 3000, False), (200, 3000, True), (200, 3000, True)]


def test_a_sheet_of_survivors_joins_the_set_at_its_temperature():
    header = ["Temp", "Hours"]
    sheets = {
        "Done": [header, [200, 1500], [200, 2500]],
        "Not failed": [header, *[[200, 3000]] * 2],
    }
    data = answered(workbook(**sheets), "Those in 'Not failed'!B2:B3", "They are one study")
    assert len(data.sets) == 1
    assert lives(data) == KNOWN


@pytest.mark.parametrize(
    "content", [f"{WIDE}\nFailed,4,", f"{WIDE}\nRunning,0,", f"200 °C\n4 of 4 failed\n{LIST}"]
)
def test_a_count_that_agrees_raises_no_question(read, content):
    assert len(lives(read(content))) == 4


def test_the_answer_holds_for_its_own_file_alone(read):
    content = f"{WIDE}\nFailed,2,"
    layout = attempt_study(content.encode(), ReadOptions(survivors="B4:B5")).layout
    saved = Layout.parse(layout.as_json())
    assert lives(read(content, layout=saved)) == KNOWN
    with pytest.raises(AmbiguityError, match="Which are the survivors"):
        read(content.replace("1500", "1600"), layout=saved)


def test_a_column_that_was_left_out_of_an_earlier_file_is_looked_at_again(read):
    first = NOTED.format("qq", "a", "b", last="a")
    layout = attempt_study(first.encode(), ReadOptions(column={"qq": "ignore"})).layout
    with pytest.raises(AmbiguityError, match="Which are the survivors"):
        read(NOTED.format("qq", "a", "b", last="still running"), layout=layout)


@pytest.mark.parametrize(
    ("cells", "cause"),
    [
        ("the last two", "as in B10:B12"),
        ("B40", "no survivor's time in B40"),
        ("A4:A5", "no survivor's time in A4"),
        ("B1", "no survivor's time in B1"),
    ],
)
def test_cells_that_hold_no_time_are_refused(read, cells, cause):
    with pytest.raises(DataError, match=cause):
        read(WIDE, survivors=cells)


def test_the_command_takes_the_cells(tmp_path, capsys):
    (tmp_path / "a.csv").write_text(f"{WIDE}\nFailed,2,")
    assert main(["evaluate", str(tmp_path / "a.csv")]) == 2
    assert "--survivors B4:B5" in capsys.readouterr().err
    assert main(["evaluate", str(tmp_path / "a.csv"), "--survivors", "B4:B5"]) == 0
    assert "The times in B4:B5 are taken as those of survivors." in capsys.readouterr().out


def test_a_candidates_cells_are_not_those_of_its_reference(tmp_path, capsys):
    def table(name, footer=""):
        rows = (f"{n},{8000 + n},{2000 + n},{500 + n}\n" for n in range(1, 4))
        (path := tmp_path / name).write_text(f"Pair,200 °C,220 °C,240 °C\n{''.join(rows)}{footer}")
        return str(path)

    candidate, hinted = table("candidate.csv"), table("hinted.csv", "Failed,2,3,3")
    compared = ["--survivors", "B4", "--reference", hinted, "--reference-ti", "180"]
    assert main(["evaluate", candidate, *compared]) == 2
    assert "In hinted.csv: Row 5 (Failed) suggests" in capsys.readouterr().err
    layout = str(tmp_path / "layout.json")
    assert main(["evaluate", hinted, "--survivors", "B4", "--save-layout", layout]) == 0
    capsys.readouterr()
    compared += ["--reference-layout", layout, "--json"]
    assert main(["evaluate", candidate, *compared]) == 0
    # The two files have the same medians, so the candidate gets the reference's index.
    assert json.loads(capsys.readouterr().out)["comparison"]["rti"] == pytest.approx(180)
