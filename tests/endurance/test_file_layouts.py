"""The layouts that laboratories use, and the questions that they raise."""

from datetime import date, datetime

import pytest

from endurance import DataError
from endurance.files import vocabulary
from endurance.files.options import ReadOptions
from endurance.files.questions import AmbiguityError
from endurance.files.reading import attempt_study
from endurance.files.roles import Role
from tests.endurance.answering import answered, lives

# Cycles of 100 h at 200 °C: two specimens fail in the second and third, and one lasts all three.
KNOWN = [(200, 150, True), (200, 250, True), (200, 300, False)]


READ = {
    "a log that runs across": (
        "200 °C\nCycle,1,2,3\nSpecimens,3,3,3\nHours,100,100,100\nFailed,0,1,1"
    ),
    "one survivor marked, across": "Temp,200,200,200\nHours,150,250,300\nRunning,,,x",
    "lives that run across": "Temp,200,200,200\nHours,150,250,300\nStatus,F,F,S",
    "survivors after each cycle": (
        "200 °C\n3 specimens\nCycle,Hours,Survivors\n1,100,3\n2,100,2\n3,100,1"
    ),
    "specimens counted after their test": (
        "Temp,Cycle,Hours,Specimens,Failed\n200,1,100,3,0\n200,2,100,2,1\n200,3,100,1,1"
    ),
    "no failure left empty": (
        "Temp,n,Cycle,Hours,Failed\n200,3,1,100,\n200,3,2,100,1\n200,3,3,100,1"
    ),
    "a range of positions": (
        "Temp,n,Cycle,Hours,Failed positions\n200,3,1,100,-\n200,3,2,100,#3\n200,3,3,100,1-1"
    ),
    "a mark for each specimen and cycle": "Temp,Pair,Cycle,Hours,Result\n"
    + "".join(
        f"200,{pair},{n},100,{mark}\n"
        for pair, marks in zip("ABC", ("PF", "PPF", "PPP"), strict=True)
        for n, mark in enumerate(marks, 1)
    ),
    "lettered specimens": "200 °C\nPair,1,2,3\nHours,100,100,100\nC,P,F,\nD,P,P,F\nH,P,P,P",
    "lives worked out beside marks": (
        "200 °C\nPair,1,2,3,Life (h)\nHours,100,100,100\n1,P,F,,150\n2,P,P,F,250\n3,P,P,P,"
    ),
    "a survivor in place of a cycle": (
        "Temp,Pair,Cycle length (h),Failed in cycle\n200,1,100,2\n200,2,100,3\n200,3,100,running"
    ),
    "an open interval": "Temp,From (h),To (h)\n200,100,200\n200,200,300\n200,300,",
    "survivors in a column of their own": (
        "Temp,Failed at (h),Suspended at (h)\n200,150,\n200,250,\n200,,300"
    ),
    "dates and times of day": (
        "Temp,Date in,Time in,Date out,Time out,Status\n"
        "200,2024-01-01,06:00,2024-01-07,12:00,F\n200,2024-01-01,06:00,2024-01-11,16:00,F\n"
        "200,2024-01-01,06:00,2024-01-13,18:00,S"
    ),
    "durations": "Temp,Life (h:mm)\n200,150:00\n200,250:00:00\n200,>300:00",
    "a tolerance in the title": (
        "Ageing at (200 ± 2) °C; room 23 °C\nPair,Hours\n1,150\n2,250\n3,>300"
    ),
    "readings beside a title's set point": (
        "200 °C\nPair,Oven (°C),Hours\n1,199.5,150\n2,200.5,250\n3,200,>300"
    ),
    "only survivors marked": "Temp,Hours,Status\n200,150,\n200,250,\n200,300,running",
    "yes and no by their initials": "Temperatura,Horas,Fallo\n200,150,S\n200,250,S\n200,300,N",
    "full-width characters": (
        "温度（℃）,寿命（ｈ）,判定\n２００,１５０,故障\n２００,250,故障\n200,３００,打切り"
    ),
    "Polish in its code page": (
        "Temperatura;Trwałość (godz.);Stan\n200;150;przebicie\n200;250;przebicie\n200;300;ucięta"
    ).encode("cp1250"),
    "a unit in brackets and a stray word": (
        "Oven (°C),Time at temperature (h)\n200,150\n200,250\n200,>300"
    ),
    "R's mark of a missing value": "200 °C,220 °C\n150,NA\nNA,NA\n250,NA\n>300,NA",
    "a remark after a time": "Temp,Hours\n200,150\n200,250\n200,300 (still running)",
    "a remark after a name": "200 °C\nPair,Hours\nTP1,150\nTP2,250\nTP3 (running),300",
    "ditto marks": "Temp;Hours\n200;150\n〃;250\n〃;>300",
    "captions below the tables": ("Pair,Hours\n1,150\n2,250\n3,>300\nTable 1: aged at 200 °C"),
    "a corner that names the cells": "Life (h),200 °C,220 °C\n1,150,\n2,250,\n3,>300,",
    "a corner that names its row": (
        "200 °C\nCycle length 100 h\nCycle,1,2,3\nPair 1,P,F,\nPair 2,P,P,F\nPair 3,P,P,P"
    ),
    "the unit before each time of a bench sheet": (
        "200 °C\nPair,Hour 100,Hour 200,Hour 300\n1,P,F,\n2,P,P,F\n3,P,P,P"
    ),
    "a status that names its letters": (
        "State F or S,End time (h),Temp\nF,150,200\nF,250,200\nS,300,200"
    ),
    "results and signatures below": (
        "Pair,200 °C,220 °C\n1,150,\n2,250,\n3,>300,\n\nTI (20 000 h),178.4\nHIC,10.6\n"
        "1/T,0.002\nSchválil,A. K.,2025-10-02"
    ),
    "a summary below": "Temp,Hours\n200,150\n200,250\n200,>300\n\nTemp,Median life (h)\n200,250",
}


@pytest.mark.parametrize("case", READ)
def test_it_is_read_with_no_question(read, case):
    assert lives(read(READ[case])) == KNOWN


LONG = "Temp,Hours,{}\n200,150,{}\n200,250,{}\n200,300,{}"
ASKED = {
    "marks under an unknown word": (LONG.format("Stav", "x", "x", "ok"), ["Failed or not"]),
    "unknown marks": (LONG.format("Status", "porucha", "porucha", "běží"), ["“porucha”"]),
    "two temperatures": (
        "Pec 200 °C\nTřída 180 °C\nPair,Hours\n1,150\n2,250\n3,>300",
        ["“Pec 200 °C”"],
    ),
    "only a room's temperature": (
        "Pec 200\nLaboratoř 21 °C\nPair,Hours\n1,150\n2,250\n3,>300",
        ["It is “Pec 200”"],
    ),
    "two units": ("Life in days\nTimes (h)\nTemp,Life\n200,150\n200,250\n200,>300", ["Hours"]),
    "an unknown unit": ("Temp,Life (dny)\n200,6.25\n200,10.416666666666666\n200,>12.5", ["Days"]),
    "a labelled row": (
        "200 °C\nPair,Hours\n1,150\nNapětí,1000\n2,250\n3,>300",
        ["Not used"],
    ),
    "lives equal to the cycle length": (
        "Temp,Hours,Cycle,Status\n200,100,2,F\n200,100,3,F\n200,100,3,S",
        ["Yes, and column C (Cycle) is the cycle of failure"],
    ),
    "a set's size as its count": (
        "Temp,Specimens,Hours\n200,3,150\n200,3,250\n200,3,>300",
        ["Size of the set"],
    ),
    "dates that leave too few hours": (
        "Temp,n,Cycle,Date in,Date out,Hours,Failed\n"
        + "".join(f"200,3,{n},2024-0{n}-01,2024-0{n}-02,100,{min(n - 1, 1)}\n" for n in (1, 2, 3)),
        ["The hours"],
    ),
    "a second table at the same temperature": (
        "200 °C\nPair,Hours\n1,150\n2,250\n3,>300\n\n200 °C\nPair,Hours\n1,7",
        ["Leave out the table at row 8"],
    ),
    "survivors under each temperature": (
        "Cycle,200 °C,220 °C\nCycle length (h),100,50\nSpecimens,3,3\n1,3,\n2,2,\n3,1,",
        ["Survivors after the cycle"],
    ),
    "a star after a time": ("Temp,Hours\n200,150\n200,250\n200,300*", ["Not failed"]),
    "a time in brackets": ("Temp,Hours\n200,150\n200,250\n200,(300)", ["Not failed"]),
    "a star after a name": ("200 °C\nPair,Hours\n1,150\n2,250\n3*,300", ["Not failed"]),
    "a remark that rejects a specimen": (
        "Temp,Hours,Note\n200,150,\n200,20,invalid: oven too hot\n200,250,\n200,>300,",
        ["No, leave them out"],
    ),
    "the cycles that were passed": (
        "Temp,Cycle length (h),Cycles survived\n200,100,1\n200,100,2\n200,100,>3",
        ["The last that it passed"],
    ),
    "an hour meter for each specimen": (
        "Temp,Start (h),End (h),Status\n200,1000,1150,F\n200,1000,1250,F\n200,1010,1310,S",
        ["An hour meter's readings, going in and coming out"],
    ),
    "an hour meter for each cycle": (
        "Temp,n,Cycle,Hours in,Hours out,Failed\n"
        "200,3,1,1000,1100,0\n200,3,2,1100,1200,1\n200,3,3,1250,1350,1",
        ["An hour meter's readings, going in and coming out"],
    ),
    "hundreds of hours": ("Temp,Life (×100 h)\n200,1.5\n200,2.5\n200,>3", ["Time, ×100 h"]),
    "hundreds in an unknown word": (
        "Temp,Life (stovky h)\n200,1.5\n200,2.5\n200,>3",
        ["Time, ×100 h"],
    ),
    "thousands in a title": (
        "Lives in thousands of hours\n200 °C,220 °C\n0.15,\n0.25,\n>0.3,",
        ["Time, kh"],
    ),
    "kelvins under an unknown word": (
        "qq,Hours\n473.15,150\n473.15,250\n473.15,>300",
        ["Temperature: column A (qq)", "Temperature, K"],
    ),
    "cycle lengths in the header": (
        "Pair,200 °C / 100 h,220 °C / 48 h\n1,2,\n2,3,\n3,>3,",
        ["Cycle number"],
    ),
    "a corner that could name either": (
        "200 °C\nCycle length 100 h\nCycle,1,2,3\n1,P,F,\n2,P,P,F\n3,P,P,P",
        ["Cycles"],
    ),
    "crosses for passes": (
        "200 °C\nCycle length 100 h\nPair,1,2,3\n1,X,O,O\n2,X,X,O\n3,X,X,X",
        ["“O”"],
    ),
    "passes alone": (
        "200 °C\nCycle length 100 h\nPair,1,2,3\n1,√,,\n2,√,√,\n3,√,√,√",
        ["Failed"],
    ),
    "cycles that are only planned": (
        "Temp,n,Cycle,Hours,Failed\n200,3,1,100,\n200,3,2,100,1\n200,3,3,100,1\n200,3,4,100,",
        ["No, they are only planned"],
    ),
    "a label that begins with a number": (
        "Pair,200 °C,220 °C\n1,150,\n2,250,\n3,>300,\n1/T,0.00211,0.00203",
        ["Not used"],
    ),
    "each set's cycle length in a title": (
        "Cycles to failure\n200 °C: 100 h per cycle; 220 °C: 1 day per cycle\n"
        "Pair,200 °C,220 °C\n1,2,\n2,3,\n3,>3,",
        ["100 h at 200 °C, 1 d at 220 °C"],
    ),
    "a remark in a cycle log": (
        "Temp,n,Cycle,Hours,Failed,Note\n200,3,1,100,0,rack dropped\n"
        "200,3,2,100,1,\n200,3,3,100,1,",
        ["None has left the test"],
    ),
    "nonsense": (
        "qq,zz\n200,150\n200,250\n200,>300",
        ["Temperature: column A (qq)", "Time: column B (zz)"],
    ),
}


@pytest.mark.parametrize("case", ASKED)
def test_a_question_offers_the_right_answer(case):
    content, answers = ASKED[case]
    assert lives(answered(content, *answers)) == KNOWN


@pytest.mark.parametrize(("unit", "kv"), [("Vrms", 0.8), ("VAC", 0.8), ("kVpp", 800)])
def test_a_voltages_unit_may_say_how_it_was_measured(read, unit, kv):
    assert read(f"Voltage ({unit}),Hours\n800,5").levels[0].voltage == kv


def test_a_high_voltage_under_an_unknown_word_is_asked_about():
    assert answered("Voltage (voltů),Hours\n800,5", "Voltage, V").levels[0].voltage == 0.8


def test_initials_raise_a_question_only_if_they_go_with_the_lives(read):
    def table(initials):
        return "Temp,Hours,Parafa\n" + "".join(
            f"200,{n}000,{x}\n" for n, x in enumerate(initials, 1)
        )

    assert len(lives(read(table(["JM", "AK"] * 3)))) == 6
    with pytest.raises(AmbiguityError, match="sets some rows apart"):
        read(table(["PO"] * 4 + ["BE"] * 2))


def test_each_caption_belongs_to_the_table_above_it(read):
    tables = (f"Pair,Hours\n1,{h}\n2,{h}\nAged at {c} °C" for c, h in ((200, 900), (220, 300)))
    assert {x[:2] for x in lives(read("\n\n".join(tables)))} == {(200, 900), (220, 300)}


def test_each_temperature_can_be_given_its_own_cycle_length(read):
    content = "Cycles to failure\nPair,200 °C,220 °C\n1,2,8\n2,3,9"
    with pytest.raises(DataError, match="--given cycle_length@200=N --given cycle_length@220=N"):
        read(content)
    with pytest.raises(DataError, match="Nothing gives the cycle length at 220 °C"):
        read(content, given={"cycle_length@200": "100"})
    found = lives(read(content, given={"cycle_length@200": "100", "cycle_length@220": "2 d"}))
    assert [hours for _, hours, _ in found] == [150, 250, 360, 408]


def test_a_typed_length_is_in_hours_whatever_unit_a_title_names(read):
    content = "200 °C\nAll times in days\nPair,Failed in cycle\n1,2\n2,3\n3,>3"
    assert lives(read(content, given={"cycle_length": "100"})) == KNOWN


def test_two_series_of_names_with_unlike_lives_may_be_two_items():
    rows = [f"200,{name}{n},{h + n}" for name, h in (("A", 100), ("B", 300)) for n in range(1, 6)]
    content = "\n".join(["Temp,Pair,Hours", *rows])
    assert len(lives(answered(content, "Yes"))) == 10
    found = lives(answered(content, "No, read only those like “B1”"))
    assert [hours for _, hours, _ in found] == [301, 302, 303, 304, 305]


def test_a_further_column_beside_two_that_were_given_its_role_is_not_dropped(read):
    with pytest.raises(AmbiguityError, match="Does column D"):
        read("Temp,aa,bb,Hours\n200,150,250,300", column={"B": "time", "C": "time"})


def test_specimens_that_a_title_counts_and_no_row_lists_may_be_survivors(read):
    content = "200 °C, 3 specimens\nPair;Hours\n1;150\n2;250"
    with pytest.raises(AmbiguityError, match="more specimens than are listed"):
        read(content)
    found = lives(read(content, heading={"# specimens": "specimens"}))
    assert found == [(200, 150, True), (200, 250, False), (200, 250, True)]


def test_a_column_named_censored_that_marks_the_failures_is_asked_about(read):
    rows = [f"200,{100 * n},1" for n in range(1, 9)] + ["200,1000,0"] * 3
    with pytest.raises(AmbiguityError, match="does 1 or yes mean failed"):
        read("\n".join(["Temp,Hours,Censored", *rows]))


@pytest.mark.parametrize("second", ["Voltage (V)", "Humidity (%)"])
def test_two_varying_stresses_are_refused_before_any_question(read, second):
    rows = [
        f"{c},{level},{c + level + n},{n % 2}"
        for c in (170, 180)
        for level in (50, 85)
        for n in range(4)
    ]
    with pytest.raises(DataError, match="two varying stresses") as refusal:
        read("\n".join([f"Temp,{second},Hours,Status", *rows]))
    assert not isinstance(refusal.value, AmbiguityError)


def test_only_an_unfailed_set_may_be_colder_than_an_oven(read):
    data = read("Temp,Hours\n5,>900\n200,150")
    assert lives(data) == KNOWN[:1]
    assert "The set at 5 °C has no failure, and is left out as a control." in data.notes
    with pytest.raises(DataError, match="must lie between 20"):
        read("Temp,Hours\n5,900\n200,150")


def test_dates_are_kept_as_test_dates_if_they_fit_the_hours(read):
    log = "Temp,n,Cycle,Hours,Failed,Date\n200,3,1,100,0,13.01.2024\n200,3,2,100,1,{}"
    tested = [each.tested_at for each in read(log.format("18.01.2024 14:30")).sets[0].cycles]
    assert tested == [date(2024, 1, 13), datetime(2024, 1, 18, 14, 30)]  # noqa: DTZ001
    data = read(log.format("14.01.2024"))
    assert [each.tested_at for each in data.sets[0].cycles] == [None, None]
    assert "The dates at 200 °C leave too few hours, and are not kept." in data.notes


def test_values_under_a_column_for_each_time(read):
    (measured,) = read("Unit,T (°C),100 (hr),1 000 (hr)\n1,80,0.99,0.75").measured
    assert [(x.time_h, x.value) for x in measured.readings] == [(100, 0.99), (1000, 0.75)]


def test_a_sheet_of_nonsense_can_be_said_in_full(read):
    content = "Blorp 200\nxq,1st,2nd,3rd\nzz,100,100,100\n1,+,o,\n2,+,+,o\n3,+,+,+"
    said = {
        "heading": {"Blorp #": "temperature"},
        "row": {"xq": "header", "zz": "time:h"},
        "column": {"A": "specimen", "B:D": "mark"},
        "mark": {"+": "passed", "o": "failed"},
    }
    assert lives(read(content, **said)) == KNOWN
    with pytest.raises(DataError, match="There is no row “yy”"):
        read(content, **said | {"row": {"yy": "ignore"}})


@pytest.mark.parametrize("role", Role)
def test_any_role_for_a_column_of_marks_gives_a_result_or_a_clear_error(role):
    for case in ("lives worked out beside marks", "a corner that names its row"):
        attempt = attempt_study(READ[case].encode(), ReadOptions(column={"B": role}))
        assert attempt.data or attempt.error.problems


def test_the_languages_use_only_english_keys_and_never_contradict_each_other():
    english, *others = sorted(vocabulary._languages(), key=lambda each: -len(each["concepts"]))
    assert len(others) == 9
    for language in others:
        for table, entries in language.items():
            assert entries.keys() <= {*english[table], *english["units"]}
    for table in ("units", "short_units", "marks", "months"):
        assert [term for term, keys in vocabulary.entries(table).items() if len(keys) > 1] == []
