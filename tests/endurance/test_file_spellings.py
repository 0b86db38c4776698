"""However a table is saved, it reads as its clean form does."""

from dataclasses import replace
from datetime import UTC, datetime
from pathlib import Path

import pytest

from endurance.files.oven_log import read_log
from endurance.files.samples import SAMPLES
from tests.references import case_file
from tests.spreadsheets import cells_of, delimited, workbook

CLEAN = [
    "wire-median",
    "life-table",
    "measured-destructive",
    "measured-non-destructive",
    "voltage-fixed",
    "voltage-steps",
]
TITLE = [["Étude n° 7, März"], []]
NOTES = [[], ["Checked on a Monday"]]
SAVED = {
    "with a byte-order mark": lambda rows: delimited(rows).encode("utf-8-sig"),
    "as Unicode text": lambda rows: delimited(rows, "\t").encode("utf-16"),
    "in German Excel": lambda rows: delimited(TITLE + rows, ";", ",").encode("cp1252"),
    "with doubled and trailing tabs": lambda rows: delimited([[*r, ""] for r in rows], "\t\t"),
    "aligned by spaces": lambda rows: "\n".join(
        "".join(f"{each:<16}" for each in line.split(",")) for line in delimited(rows).split()
    ),
    "between a title and notes": lambda rows: delimited(TITLE + rows + NOTES),
    "with blank rows": lambda rows: delimited(rows).replace("\r\n", "\r\n\r\n"),
    "in capitals, backwards": lambda rows: delimited([r[::-1] for r in rows]).upper(),
    "with an extra column": lambda rows: delimited(
        [[*rows[0], "Rig"], *([*r, "north"] for r in rows[1:])]
    ),
    "as a workbook": lambda rows: workbook(Results=rows),
    "as an untidy workbook": lambda rows: workbook(
        Cover=[["Laboratory report"]], Results=TITLE + [["", *r] for r in rows] + NOTES, Empty=[]
    ),
}


@pytest.mark.parametrize("how", SAVED)
@pytest.mark.parametrize("name", CLEAN)
def test_each_kind_however_it_is_saved(read, name, how):
    clean = SAMPLES.get(name) or case_file(name).read_text()
    assert replace(read(SAVED[how](cells_of(clean))), notes=[]) == read(clean)


@pytest.mark.parametrize("suffix", ["xls", "ods"])
def test_other_workbooks(read, suffix):
    saved = Path(__file__).parents[1] / f"files/life-table.{suffix}"
    assert read(saved.read_bytes()).sets == read(SAMPLES["life-table"]).sets


def lives(data):
    return {s.temperature_c: [(x.hours, x.failed) for x in s.lives] for s in data.sets}


@pytest.mark.parametrize(
    "content",
    [
        "Temp,Hours,Status\n200,2520,F\n200,5040,S",
        "TempC,TimeH,Result\n200,2520,fail\n200,5040,pass",
        "°C;Zeit [h];Zustand\n200;2.520,0;ausgefallen\n200;5.040,0;intakt",
        "Température (°C);Durée de vie (h)\n200;2 520\n200;>5 040",
        'Celsius,Time\n200,"2,520.0"\n200,5040+',
        "Temperature (°F),Life (days)\n392,105\n392,>210",
        "Temperature (K),Weeks\n473.15,15\n473.15,>30",
        "Temperature,Time\n°C,min\n200,151200\n200,>302400",
        "Temperature,Time\n392 °F,15 weeks\n200°C,>5040 h",
        "Set at 200 °C\nSpecimen,Hours,Censored\n1,2520,0\n2,5040,1",
        "Temperature,Hours,Failed\n200,2520,1\n,5040,0",
        "Temp,Hours,Status\n200,2520,F\n200,5040,S\nMean,3780,",
        "Температура образцов\nTemp,Hours\n200,2520\n200,>5040".encode("cp1251"),
    ],
)
def test_headers_units_and_statuses(read, content):
    assert lives(read(content)) == {200: [(2520, True), (5040, False)]}


@pytest.mark.parametrize(
    "content",
    [
        "200 °C,220 °C,240 °C\n900,300,100\n>950,300,\n,310,",
        "200,220,240\n900,300,100\n>950,300,\n,310,",
        "C200   C220   C240\n900    300    100\n>950   300\n       310",
        "Temp,Hours,Count\n200,900,1\n200,>950,1\n220,300,2\n220,310,1\n240,100,1\n240,120,0",
        workbook(
            **{
                "200 °C": [["Pair", "Hours"], [1, 900], [2, ">950"]],
                "220 °C": [["Pair", "Hours"], [1, 300], [2, 300], [3, 310]],
                "240 °C": [["Pair", "Hours"], [1, 100]],
            }
        ),
    ],
    ids=["columns", "bare columns", "aligned columns", "counts", "sheets"],
)
def test_other_layouts_of_a_life_table(read, content):
    assert lives(read(content)) == {
        200: [(900, True), (950, False)],
        220: [(300, True), (300, True), (310, True)],
        240: [(100, True)],
    }


@pytest.mark.parametrize(
    "content",
    [
        SAMPLES["bench-sheet"],
        workbook(Bench=cells_of(SAMPLES["bench-sheet"])),
        "Temp;Probe;336 h;672 h;1008 h\n220;1;ok;ok;ok\n;2;ok;x;-\n;3;ok;ok;x",
        "220°C\nPair,Cycle 1,Cycle 2,Cycle 3\nDays,14,14,14\n1,✓,✓,✓\n2,✓,✗,✗\n3,✓,✓,✗",
    ],
    ids=["text", "workbook", "hours as headers", "ticks"],
)
def test_a_bench_sheet(read, content):
    assert lives(read(content)) == {220: [(1008, False), (504, True), (840, True)]}


@pytest.mark.parametrize(
    ("content", "unit"),
    [("Voltage (V),Hours\n2500,7", "kV"), ("Field,Hours\n2.5 kV/mm,7", "kV/mm")],
)
def test_voltages_are_converted(read, content, unit):
    data = read(content)
    assert (data.levels[0].voltage, data.voltage_unit) == (2.5, unit)


@pytest.mark.parametrize(
    "content",
    [
        "time,temperature_c\n2030-01-31T14:05,220.5",
        "Timestamp,Temp\n2030-01-31 15:05:00+01:00,220.5",
        "Datum;Uhrzeit;Soll °C;Ist °C\n31.01.2030;14:05;220;220,5",
        "Date,Temp (°F)\n1/31/2030 2:05 PM,428.9",
        "Date,Temp\n31/01/30 14:05,220.5",
        "Date,Temp\n31-Jan-2030 14:05:00,220.5",
        'Date,Temp\n"Thu, Jan 31, 2030 14:05",220.5',
        "Timestamp,Temp\n1896098700,220.5",
        workbook(Log=[["Time", "°C"], [datetime(2030, 1, 31, 14, 5), 220.5]]),  # noqa: DTZ001
    ],
    ids=lambda content: content[-28:] if isinstance(content, str) else "workbook",
)
def test_dates_in_an_oven_log(tmp_path, content):
    (path := tmp_path / "log").write_bytes(
        content.encode() if isinstance(content, str) else content
    )
    moment = datetime(2030, 1, 31, 14, 5, tzinfo=UTC)
    assert list(read_log(path, UTC)) == [(moment.timestamp(), 220.5)]
