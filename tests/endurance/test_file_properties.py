import contextlib
import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from endurance import DataError, DataFile, FileKind
from endurance.files import read_content
from endurance.files.evaluate import FileOptions, evaluate_data
from endurance.files.options import ReadOptions
from endurance.files.samples import SAMPLES
from endurance.files.writing import as_csv, as_records
from tests.endurance.strategies import cycled_sets, measured_sets, timed_sets
from tests.spreadsheets import cells_of, workbook

pytestmark = pytest.mark.any_database


def files(kind, field, sets, unaged=(), /, **settings):
    own = {field: st.lists(sets, min_size=1, max_size=4), "settings": st.just(settings)}
    return st.builds(DataFile, kind=st.just(kind), unaged=st.just([*unaged]), **own)


measured = measured_sets().filter(lambda each: each.readings)
any_file = st.one_of(
    files(FileKind.CYCLE_LOG, "sets", cycled_sets(), kind="wire"),
    files(FileKind.LIFE_TABLE, "sets", timed_sets().filter(lambda each: each.lives), kind="wire"),
    files(FileKind.DESTRUCTIVE, "measured", measured, [10.0], kind="destructive", end_point="50%"),
    files(FileKind.NON_DESTRUCTIVE, "measured", measured, kind="non-destructive", end_point="5"),
)


def result(data):
    document = evaluate_data(data, FileOptions()).as_document()
    sets = [(s["temperature_c"], s["failed"], s["time_to_failure_h"]) for s in document["sets"]]
    return document["status"], document["ti"], sets, [each["code"] for each in document["findings"]]


@given(any_file)
def test_what_is_written_reads_back_to_the_same_result(data):
    records = as_records(data)
    for text in (as_csv(records), json.dumps({"data": records})):
        assert result(read_content(text.encode(), ReadOptions())) == result(data)


DAMAGE = st.binary(max_size=3) | st.sampled_from(
    [b",", b";", b"\t", b"\n", b'"', b" ", b"-", b">", b"1e999", b"nan", b"0", "²°".encode()]
)
WHOLE = [
    *(text.encode() for text in SAMPLES.values()),
    workbook(Sheet=cells_of(SAMPLES["life-table"])),
]


@settings(max_examples=500)
@given(
    st.sampled_from(WHOLE),
    st.lists(st.tuples(st.floats(0, 1), st.integers(0, 9), DAMAGE), max_size=4),
)
def test_a_mangled_file_is_refused_or_gives_plain_json(content, edits):
    for where, cut, damage in edits:
        at = int(where * len(content))
        content = content[:at] + damage + content[at + cut :]
    with contextlib.suppress(DataError):
        data = read_content(content, ReadOptions())
        options = FileOptions(
            end_point="1" if data.measured else None, exponent=10 if data.groups else None
        )
        assert json.dumps(evaluate_data(data, options).as_document(), allow_nan=False)
