"""Files that are faulty, too large, or open to two readings."""

from datetime import UTC, datetime

import pytest

from endurance import DataError
from endurance.files.options import ReadOptions
from endurance.files.oven_log import read_log
from endurance.files.questions import AmbiguityError
from tests.spreadsheets import cells_of, workbook

LOG = "temperature_c,specimens,cycle,hours,failed\n"
TABLE = "temperature_c,time_h,status\n"
BENCH = "220 °C\nSpecimen,1,2\nHours,96,96\n"


def test_a_cycle_log_may_be_in_any_order(read):
    (specimen_set,) = read(LOG + "200,3,2,50,1\n200,3,1,100,1\n").sets
    assert [(life.hours, life.failed) for life in specimen_set.lives] == [
        (50, True),
        (125, True),
        (150, False),
    ]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "is empty"),
        (TABLE, "no data follows"),
        (b"\x89PNG\x00\xff", "neither text nor a workbook"),
        (b"PK\x03\x04 cut short", "Is it damaged"),
        ("a,b\n200,2", "names the columns 'a, b'.* --column A=temperature"),
        ("temperature_c,time_h\n200,24,5", "Row 2 has a number beyond the named columns"),
        (TABLE + "200,,failed", r"Row 2, column B \(time_h\): The cell is empty"),
        (TABLE + "200,-1,failed", "Row 2, column B .* must lie between"),
        (TABLE + "200,5 kV,failed", "not a number with a unit of time"),
        (TABLE + "200,5,unsure", r"Column C \(status\) has the mark “unsure”"),
        (TABLE + "200,>5,failed", "the time is that of a survivor"),
        ("Temp,Specimens,Cycle,Hours\n200,3,1,50", "column of failures is not named"),
        (BENCH + "1,F,P", "Row 4, column C .* passes, after leaving"),
        (BENCH + "1,P,F\n2,P,", "Row 5, column C .* has no mark"),
        ("Specimen,1,2\nHours,96,96\n1,P,F", "nothing gives the temperature"),
        ("specimen,voltage_kv,step_h\n1,10,5\n1,9,5", "Row 3.* Steps must rise"),
        (LOG + "200,3,2,50,0", "has no cycle 1"),
        (LOG + "200,3,1,50,0\n200,3,1,50,0", "has cycle 1 twice"),
        (LOG + "200,3,1,50,2\n200,3,2,50,0\n200,3,3,50,2", "2 cannot fail"),
        (LOG + "200,3,1,50,1\n200,1,2,50,0", "began with 3 specimens"),
        (LOG + "200,3,1,50,0.5", "not a whole number"),
    ],
)
def test_a_faulty_file_is_refused_with_its_cause(read, content, message):
    with pytest.raises(DataError, match=message):
        read(content)


def test_all_faulty_cells_are_listed_at_once(read):
    with pytest.raises(DataError) as refusal:
        read(
            workbook(
                Hot=cells_of(TABLE + "x,1,failed\n240,1,failed\n240,y,failed"),
                Cool=cells_of(TABLE + "200,>1,failed"),
            )
        )
    assert [problem.partition(" (")[0] for problem in refusal.value.problems] == [
        "Sheet “Hot”, row 2, column A",
        "Sheet “Hot”, row 4, column B",
        "Sheet “Cool”, row 2, column C",
    ]


TWO_STUDIES = workbook(A=cells_of(TABLE + "200,1,F"), B=cells_of(TABLE + "200,2,F"))


@pytest.mark.parametrize(
    ("content", "flag", "answer", "last_life"),
    [
        (TABLE + "200,5,1", "--status-one failed", {"status_one": "failed"}, (5, True)),
        (TABLE + "200,5,1", "--status-one censored", {"status_one": "censored"}, (5, False)),
        ("Temp;Hours\n200;1,176", "--decimal point", {"decimal": "point"}, (1176, True)),
        ("Temp;Hours\n200;1,176", "--decimal comma", {"decimal": "comma"}, (1.176, True)),
        ("Temp\tHours\n200\t1.176", "--decimal comma", {"decimal": "comma"}, (1176, True)),
        ("Temp,Time,Life\n200,5,6", "--column B=ignore", {"column": {"B": "ignore"}}, (6, True)),
        ("Temp,Time,d1\n200,5,1\n200,6,0", "--column", {"column": {"C": "ignore"}}, (6, True)),
        (
            "Temp,Time,q\n200,5,3\n200,6,2",
            "--column C=count",
            {"column": {"q": "count"}},
            (6, True),
        ),
        (
            LOG + "200,1,1,50,0\n200,1,2,100,0\n200,1,3,150,1",
            "--cycle-hours total",
            {"cycle_hours": "total"},
            (125, True),
        ),
        pytest.param(TWO_STUDIES, "--sheet 'B'", {"sheet": "B"}, (2, True), id="sheets"),
    ],
)
def test_a_question_names_the_option_that_answers_it(read, content, flag, answer, last_life):
    with pytest.raises(AmbiguityError, match=flag):
        read(content)
    life = read(content, **answer).sets[0].lives[-1]
    assert (life.hours, life.failed) == last_life


def test_other_numbers_settle_the_decimal_mark(read):
    (specimen_set,) = read("Temp;Hours\n200;1,176\n200;0,5").sets
    assert [life.hours for life in specimen_set.lives] == [1.176, 0.5]


def test_what_is_assumed_or_left_out_is_said(read):
    notes = " ".join(read("Temp,Time,Rig\n200,5,north\n\nSee the folder").notes)
    expected = ["taken as h", "taken as °C", "Column C (Rig) is not used", "row 4"]
    assert [words for words in expected if words not in notes] == []


def test_day_and_month_are_asked_for_unless_a_later_row_shows_them(tmp_path):
    path = tmp_path / "log"
    third_of_april = datetime(2030, 4, 3, tzinfo=UTC).timestamp()
    path.write_text("Date,Temp\n03/04/2030 00:00,200")
    with pytest.raises(AmbiguityError, match="--dates day-first"):
        list(read_log(path, UTC))
    assert next(read_log(path, UTC, ReadOptions(dates="day-first")))[0] == third_of_april
    path.write_text("Date,Temp\n03/04/2030 00:00,200\n13/04/2030 00:00,200")
    assert next(read_log(path, UTC))[0] == third_of_april


class TestLimits:
    def test_size(self, read):
        with pytest.raises(DataError, match="larger than 50 MB"):
            read(b" " * 50_000_001)

    def test_rows(self, read):
        with pytest.raises(DataError, match="more than a million rows"):
            read(TABLE + "200,5,F\n" * 1_000_200)

    def test_specimens_by_count(self, read):
        with pytest.raises(DataError, match="more than a million specimens"):
            read("Temp,Hours,Count\n" + "200,5,10000\n" * 101)
