import pytest

from endurance import DataError, read_sets

LOG = "temperature_c,specimens,cycle,hours,failed\n"
TABLE = "temperature_c,time_h,status\n"


@pytest.fixture
def read(tmp_path):
    def read_content(content):
        path = tmp_path / "data.csv"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return read_sets(path)

    return read_content


@pytest.mark.parametrize(
    "content",
    [
        "temperature_c,time_h\n200,24.5\n",
        "\ufeffTime_h, Temperature_C\r\n\r\n24.5, 200\r\n",
        "temperature_c;time_h\n200;24,5",
        "temperature_c\ttime_h\n200\t24.5\n".encode("utf-16"),
    ],
)
def test_spellings_of_one_table(read, content):
    (aged,) = read(content)
    assert (aged.temperature_c, [life.hours for life in aged.lives]) == (200, [24.5])


def test_a_cycle_log_may_be_in_any_order(read):
    (aged,) = read(LOG + "200,3,2,50,1\n200,3,1,100,1\n")
    assert [(life.hours, life.failed) for life in aged.lives] == [
        (50, True),
        (125, True),
        (150, False),
    ]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "at least one row of data"),
        (b"\x89PNG\x00\xff", "not UTF-8"),
        ("a,b\n1,2", "names the columns a, b"),
        ("temperature_c,time_h,censored\n200,5,1", "“censored” is not known"),
        ("temperature_c,time_h,time_h\n200,5,6", "a column twice"),
        (TABLE + "200,24,5,failed", "Row 2 has a value in a column"),
        (TABLE + "200,,failed", "Row 2, time_h: The cell is empty"),
        (TABLE + "200,-1,failed", "Row 2, time_h: .* must lie between"),
        (TABLE + "200,5,broken", "Row 2, status: Write failed or censored"),
        ("temperature_c;time_h\n200;1.176", "mean 1176 or 1.176"),
        (LOG + "200,3,2,50,0", "has no cycle 1"),
        (LOG + "200,3,1,50,0\n200,3,1,50,0", "has cycle 1 twice"),
        (LOG + "200,3,1,50,2\n200,3,2,50,2", "2 cannot fail"),
        (LOG + "200,3,1,50,1\n200,2,2,50,0", "began with 3 specimens"),
        (LOG + "200,3,1,50,0.5", "not a whole number"),
    ],
)
def test_a_faulty_file_is_refused_with_its_cause(read, content, message):
    with pytest.raises(DataError, match=message):
        read(content)


def test_all_faulty_rows_are_listed_at_once(read):
    with pytest.raises(DataError) as refusal:
        read(TABLE + "x,1,failed\n200,1,failed\n200,y,failed")
    assert [problem[:5] for problem in refusal.value.problems] == ["Row 2", "Row 4"]
