"""However a logger writes the same 24 readings, they are read alike or asked about."""

from dataclasses import replace
from datetime import UTC, datetime, timedelta
from zoneinfo import ZoneInfo

import pytest

from endurance import DataError
from endurance.files.options import ReadOptions
from endurance.files.oven_log import Tally, attempt_log
from endurance.files.questions import AmbiguityError
from tests.spreadsheets import workbook

START = datetime(2025, 3, 14, 22)  # noqa: DTZ001
KNOWN = [(START + timedelta(minutes=10 * n), round(219.4 + n * 7 % 11 / 10, 1)) for n in range(24)]


def log(head, row, tail=""):
    """A row may use n, the time t, and the reading as c, f, k or with a decimal comma."""
    rows = (
        row.format(
            n=n,
            odd=n % 2,
            t=t,
            east=t + timedelta(hours=1),
            minutes=10 * n,
            late=t + timedelta(days=2),
            new_day=t.date() if n in {0, 12} else "",
            first_day="" if n else t.date(),
            epoch=t.replace(tzinfo=UTC).timestamp(),
            days=(t - datetime(1899, 12, 30)) / timedelta(days=1),  # noqa: DTZ001
            c=c,
            f=round(c * 1.8 + 32, 2),
            k=round(c + 273.15, 2),
            tenths=round(10 * c),
            comma=str(c).replace(".", ","),
        )
        for n, (t, c) in enumerate(KNOWN)
    )
    return "\n".join([head, *rows, tail]).lstrip()


def read(content, options=None, oven="", tally=None):
    options = options or ReadOptions()
    found = attempt_log(content if isinstance(content, bytes) else content.encode(), options)
    readings = found.readings(found.channel_for(options.channel, oven), UTC, tally)
    return [(datetime.fromtimestamp(s, UTC).replace(tzinfo=None), round(c, 1)) for s, c in readings]


READ = [
    log("", "{t},{c}"),
    log("Date Time Temp", "{t} {c}"),
    log("Time Temp", "{t} {c}"),
    log("Datum;Uhrzeit;Temperatur;Feuchte", "{t:%d.%m.%y};{t:%H:%M};{comma};{n}"),
    log("Date,Time,Temp", "{t:%Y%m%d},{t:%H%M%S},{c}"),
    log("Date,Time,Temp", "{t:%Y-%m-%d} 00:00:00,{t:%H:%M},{c}"),
    log("Year,Month,Day,Hour,Minute,Temp", "{t.year},{t.month},{t.day},{t.hour},{t.minute},{c}"),
    log("Time,Temp", "{t:%a %b %d %H:%M:%S %Y},{c}"),
    log("Time,Temp", "{t:%y-%m-%d %H:%M},{c}"),
    log("Time,Temp", "{east} CET,{c}"),
    log("Time (+01:00),Temp", "{east},{c}"),
    log("Time zone: UTC+1\nTime,Temp", "{east},{c}"),
    log("Time (CET),Temp", "{east},{c}"),
    log("Time zone: Europe/Paris\nTime,Temp", "{east},{c}"),
    log("Time zone: +1\nTime,Temp", "{east},{c}"),
    log("Time,UTC offset,Temp", "{east},+01:00,{c}"),
    log("Time,Room (°C),Time,Oven (°C)", "{late},21.{n},{t},{c}"),
    log("Date,Time,Room,Date,Time,Oven", "{late:%F,%T},21.{n},{t:%F,%T},{c}"),
    log("Date,Time,Temp", "{new_day},{t:%T},{c}"),
    log("Date,Time,Temp", "{first_day},{t:%T},{c}"),
    log("Time,Temp", "{t:%y%m%d%H%M},{c}"),
    log("Time,Temp", "{t:%y%m%d%H%M%S},{c}"),
    log("Time,Temp", "{t},{f}", "All readings in °F"),
    log("Time,Room,Unit,Oven,Unit", "{t},21.{n},°C,{f},°F"),
    log("Local time,UTC,Temp", "{east},{t},{c}"),
    log("ts,Temp", "{epoch:.0f}000000000,{c}"),
    log("Time,Temp", "{days:.8f},{c}"),
    log("Start: 14.03.2025 22:00\nEnd: 15.03.2025 01:50\nTime (min);Temp", "{minutes};{comma}"),
    log("Date: 2025-03-14\nTime,Temp", "{t:%H:%M:%S},{c}"),
    log("Units: Fahrenheit\nTime,Temp", "{t},{f}"),
    log("Time,Temp\n,°F", "{t},{f}"),
    log("Time,Temp", "{t},{f}°F"),
    log("Time,Temp (K)", "{t},{k}"),
    log("Time,Thermocouple (K)", "{t},{c}"),
    log("Time,Channel F", "{t},{c}"),
    log("Time,Zadaná (°C),Měřená (°C)", "{t},220,{c}"),
    log("Time,CJC (°C),CH1,CH2", "{t},23.{n},9999,{c}"),
    log("Time,Temp min,Temp avg", "{t},219.{n},{c}"),
    log("Time,Temp,Vocht", "{t},{c},4{odd}", "Total,5277.3,972"),
    log("Time,Temp,Relay", "{t},{c},R{odd}"),
    log("First reading,Max\n2025-03-14 22:00:00,220.4\n\nTime,Temp", "{t},{c}", "Mean,219.9"),
    log("日時,温度(℃)", "{t.year}年{t.month}月{t.day}日 {t:%H}時{t:%M}分,{c}").encode("cp932"),
    log("时间,设定温度,实际温度", "{t},220,{c}").encode("gbk"),
    workbook(A=[["Time", "°C"], *KNOWN[:12]], B=[["Time", "°C"], *KNOWN[12:]]),
]


@pytest.mark.parametrize("content", READ, ids=range(len(READ)))
def test_it_is_read_with_no_question(content):
    assert read(content) == KNOWN


ASKED = [
    (log("Time,T1 (°C),T2 (°C)", "{t},180.{n},{c}"), "T2 (°C), about 220 °C"),
    (log("Time,Koude las (°C),Thermokoppel", "{t},23.{n},{c}"), "Thermokoppel, about 220 °C"),
    (log("Time,Kanaal,Temp", "{t},1,180.5\n{t},2,{c}"), "2, about 220 °C"),
    (log("Time,Sensor,Temp", "{t},north,180") + log("", "{t},south,{c}"), "south, about 220 °C"),
    (log("Dag,Klok,Temp", "{t:%Y-%m-%d},{t:%H%M},{c}"), "Column B (Klok)"),
    (log("Time,Oven doel,T1", "{t},230.{n},{c}"), "T1, about 220 °C"),
    (log("Time,Oven,T1", "{t},230,{c}"), "T1, about 220 °C"),
    (log("Time,Temp,Time,Temp", "{late},{c},{t},{c}"), "Temp in column D, about 220 °C"),
    (log("Gestart 2025-03-14 22:00\nTime (min),Temp", "{minutes},{c}"), "2025-03-14 22:00:00"),
    (log("Time,Temp", "{t},{tenths}"), "Tenths of a degree °C"),
    (log("Alarm at 250 °C\nShown in °F\nTime,Temp", "{t},{f}"), "°F"),
    (log("Start: 2025-03-14 22:00\nTime,Temp", "{minutes},{c}"), "Minutes"),
    (
        workbook(A=[["Time", "°C"], *([t, 180] for t, _ in KNOWN)], B=[["Time", "°C"], *KNOWN]),
        "Sheet “B”",
    ),
]


@pytest.mark.parametrize(("content", "answer"), ASKED, ids=[answer for _, answer in ASKED])
def test_a_question_offers_the_right_answer(content, answer):
    with pytest.raises(AmbiguityError) as asked:
        read(content)
    (choice,) = (each for each in asked.value.choices if each.label == answer)
    assert read(content, ReadOptions().answered(choice)) == KNOWN


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (log("Date,Temp", "{t:%Y-%m-%d},{c}"), "would all be at midnight"),
        (log("Date,Time,Temp", "{t:%Y-%m-%d},{t:%I:%M},{c}"), "neither AM nor PM"),
        (log("Time (s),Temp", "{minutes},{c}"), "nothing above it says when it started"),
        (log("Time,SV (°C)", "{t},220"), "no measured temperature of an oven"),
        (log("Time,Cold junction (°C)", "{t},23.{n}"), "no measured temperature of an oven"),
        (log("Time,Temp", "{t},{c}\n{t},22.5"), "several sensors took turns"),
        (log("Time,Temp", "{t},{comma}"), "decimal comma"),
        (log("Time,Temp (°C)", "{t},{c}") + log("Time,Temp (°F)", "{t},{f}"), "another header"),
        (log("Time (CST),Temp", "{t},{c}"), "could be one of several"),
        (log("Exported 2025-03-20 09:00\nTime (min),Temp", "{minutes},{c}"), "When did the log"),
        (log("Time,Temp", "{t:%d/%m/2568 %T},{c}"), "year 2568 cannot be right"),
        (
            "Date: 2025-03-15\nTime,Temp\n00:20,200\n00:10,201\n00:00,200\n23:50,201\n23:40,200",
            "backwards",
        ),
        (log("Time,Temp", "{t} CST,{c}"), "needs a time and a temperature"),
    ],
    ids=lambda each: each[-24:],
)
def test_it_is_not_read_unasked(content, cause):
    with pytest.raises(DataError, match=cause):
        read(content)


def test_the_channel_with_the_ovens_code_is_the_ovens():
    assert read(log("Time,OV1 (°C),OV12 (°C),OV2 (°C)", "{t},{c},180,200"), oven="OV1") == KNOWN


def test_marks_and_events_are_counted_gaps():
    tail = "".join(f"{START},{x}\n" for x in ("OPEN", -999, 999.9, "")) + "Power failure\nTime,Temp"
    tally = Tally()
    assert read(log("Time,Temp", "{t},{c}", tail), tally=tally) == KNOWN
    assert tally.gaps == 5


def test_a_bad_quality_and_a_hot_channels_zero_are_gaps():
    tail = f"{START},219,Bad [Comm Failure]\n{START},0.0,Good"
    tally = Tally()
    assert read(log("Time,Temp,Quality", "{t},{c},Good", tail), tally=tally) == KNOWN
    assert tally.gaps == 2


@pytest.mark.parametrize(
    ("named", "laboratory", "hours_ahead"),
    [
        ("CET", "Europe/Berlin", 2),
        ("CET", "Asia/Tokyo", 1),
        ("CST", "Asia/Shanghai", 8),
        ("CST", "America/Chicago", -5),
        ("CST", "Etc/GMT-8", 8),
        ("(UTC+01:00) Amsterdam", "Europe/Berlin", 2),
        ("UTC+01:00", "Europe/Berlin", 1),
        ("America/New_York", "Europe/Berlin", -4),
    ],
)
def test_a_named_zone_in_summer(named, laboratory, hours_ahead):
    content = f"Time zone: {named}\nTime,Temp\n2025-07-01 12:00,200\n2025-07-01 12:10,201"
    found = attempt_log(content.encode(), ReadOptions())
    first_s, _ = next(found.readings("B", ZoneInfo(laboratory)))
    assert datetime.fromtimestamp(first_s, UTC).hour == 12 - hours_ahead


def test_a_saved_layout_follows_its_channel_to_another_column():
    first = attempt_log(log("Time,North,South", "{t},180,{c}").encode(), ReadOptions())
    saved = replace(first.layout, channel="C")
    assert read(log("Time,South,North", "{t},{c},180"), ReadOptions(layout=saved)) == KNOWN


def test_the_hour_that_comes_twice_in_a_log_that_runs_backwards():
    times = ("03:30", "03:00", "02:30", "02:00", "02:30", "02:00", "01:30")
    content = "Time,Temp\n" + "".join(f"2025-10-26 {each},200\n" for each in times)
    found = attempt_log(content.encode(), ReadOptions())
    seconds = [at_s for at_s, _ in found.readings("B", ZoneInfo("Europe/Berlin"))]
    assert [seconds[0] - each for each in seconds] == [1800 * n for n in range(7)]
