"""A layout that was saved from one file, applied to that file and to others."""

import json

import pytest

from endurance import DataError
from endurance.files.layout import Layout
from endurance.files.options import ReadOptions
from endurance.files.questions import AmbiguityError
from endurance.files.reading import attempt_study
from labapp.cli import main
from tests.endurance.answering import lives


class TestSavedLayouts:
    FIRST = "Pec 200\nxq,zz\n1,5\n2,7\n3,9\n4,90\nØØ,3"
    SAID = ReadOptions(
        heading={"Pec #": "temperature"},
        column={"zz": "time:d"},
        row={"6": "ignore", "ØØ": "ignore"},
    )

    @pytest.fixture
    def saved(self):
        return Layout.parse(attempt_study(self.FIRST.encode(), self.SAID).layout.as_json())

    def test_its_own_file_is_read_as_before(self, read, saved):
        assert [x[1] for x in lives(read(self.FIRST, layout=saved))] == [120, 168, 216]

    def test_the_next_file_has_its_own_temperature_and_rows(self, read, saved):
        found = read("Pec 220\nzz,xq\n1,1\n2,2\n3,3\n4,4\n5,5", layout=saved)
        assert lives(found) == [(220, 24 * n, True) for n in range(1, 6)]

    @pytest.mark.parametrize(
        ("content", "question"),
        [
            ("Pec 220\nTimes in hours\nxq,zz\n1,5", "In what unit"),
            ("Pec 220\nxq,zz\n1,50000", "In what unit"),
            ("Pec 220\nxq,zz,ww\n1,5,1\n2,6,0", "a status"),
        ],
    )
    def test_what_is_new_in_the_next_file_is_asked_about(self, read, saved, content, question):
        with pytest.raises(AmbiguityError, match=question):
            read(content, layout=saved)

    def test_a_typed_value_never_passes_to_another_file(self, read):
        attempt = attempt_study(b"Pair,Hours\n1,150", ReadOptions(given={"temperature": "392 °F"}))
        assert lives(attempt.data) == [(200, 150, True)]
        with pytest.raises(DataError, match="nothing gives the temperature"):
            read("Pair,Hours\n1,50", layout=attempt.layout)

    @pytest.mark.parametrize(
        ("old", "new"),
        [
            ('"time"', '"tim"'),
            ('"d"', '"kV"'),
            ('"index": 1', '"index": -1'),
            ('"used"', '"sued"'),
            ("{", "["),
        ],
    )
    def test_a_damaged_one_is_refused(self, saved, old, new):
        with pytest.raises(DataError):
            Layout.parse(saved.as_json().replace(old, new))

    def test_the_command_saves_and_takes_one(self, tmp_path, capsys):
        first, second, layout = (str(tmp_path / name) for name in ("a.csv", "b.csv", "layout.json"))
        (tmp_path / "a.csv").write_text("qq,zz\n200,5\n220,2")
        (tmp_path / "b.csv").write_text("qq,zz\n180,7")
        columns = ["--column", "A=temperature", "--column", "B=time:d"]
        assert main(["evaluate", first, *columns, "--save-layout", first]) == 2
        assert main(["evaluate", first, *columns, "--save-layout", layout]) == 0
        capsys.readouterr()
        assert main(["evaluate", second, "--layout", layout, "--json"]) == 0
        assert json.loads(capsys.readouterr().out)["sets"][0]["time_to_failure_h"] == 168
