"""Files that the usual reading would get wrong are questioned, or read as they are meant."""

import pytest

from endurance import DataError
from endurance.files.questions import AmbiguityError

QUESTIONED = {
    "a remark on a survivor": ("Temp,Hours,Comment\n200,900,\n200,5000,still running", "C=status"),
    "a numbering": ("N,Temp,Hours\n1,200,900\n2,200,950\n3,200,990", "A=specimen"),
    "thousands of hours": ("Temp,Life (1000 h)\n200,9", "B=time:kh"),
    "a power of ten": ("Temp,Life 10^3 h\n200,9", "B=time:kh"),
    "cycles": ("Temp,Life (cycles)\n200,9", "nothing gives the cycle length"),
    "a unit in the title": ("Report due in days\nTemp,Life\n200,9", "--time-unit d"),
    "two systems": ("System,Temp,Hours\nOld,200,900\nNew,200,950", "own file"),
}


@pytest.mark.parametrize("case", QUESTIONED)
def test_it_is_questioned(read, case):
    content, words = QUESTIONED[case]
    with pytest.raises(AmbiguityError, match=words):
        read(content)


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("kV,Hours,Result\n10,9,failed\n10,20,going strong", "the mark “going strong”"),
        ("200 °C,220 °C\n900,300\n950,320\n\n925,310", "Row 5 stands apart"),
    ],
)
def test_it_is_refused(read, content, words):
    with pytest.raises(DataError, match=words):
        read(content)


@pytest.mark.parametrize(
    "content",
    [
        "Temp,Hours,Result\n200,730.5,punctured\n200,1461,still running",
        "Temp,Life (months),Censored?\n200,1,\n200,2,x",
        "Specimen,Temp,Hours\n1,200,730.5\n2,200,>1461\nLog mean,200,1033\nCV %,200,47",
        "Temp,Specimen,Hours\n200,1,730.5\n200,2,>1461\n200,Geo. mean,1033",
    ],
)
def test_it_is_read_as_meant(read, content):
    (specimen_set,) = read(content).sets
    assert [(each.hours, each.failed) for each in specimen_set.lives] == [
        (730.5, True),
        (1461, False),
    ]


def test_failures_so_far(read):
    log = "Temp,Specimens,Cycle,Hours,Failed (cumulative)\n200,9,1,10,1\n200,9,2,10,3"
    assert [len(each.failed) for each in read(log).sets[0].cycles] == [1, 2]


def test_a_room_temperature_makes_no_thermal_study(read):
    data = read("kV,Hours,Temp\n10,90,22\n10,80,23\n12,9,24")
    assert [len(each.lives) for each in data.levels] == [2, 1]
