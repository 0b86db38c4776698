"""What a workbook hides or adds, and the limits within which it is parsed."""

import io
import re
import zipfile
from pathlib import Path

import pytest
import xlsxwriter

from endurance import DataError
from endurance.files import sheets, workbooks
from endurance.files.questions import AmbiguityError
from tests.spreadsheets import cells_of, far_ods, workbook

FILES = Path(__file__).parents[1] / "files"
LIVES = workbook(A=cells_of("Temp,Hours\n200,5"))


def written(rows, change):
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        sheet = book.add_worksheet("A")
        for number, row in enumerate(rows):
            sheet.write_row(number, 0, row)
        change(book, sheet)
    return content.getvalue()


def lives(data):
    return [(s.temperature_c, x.hours, x.failed) for s in data.sets for x in s.lives]


@pytest.mark.parametrize("suffix", ["xlsx", "xls", "ods"])
def test_hidden_rows_and_formats_are_asked_about_in_every_format(read, suffix):
    """Lives of 9 days, over 20 days by its format, and 7 days in a hidden row."""
    content = (FILES / f"hidden-and-formatted.{suffix}").read_bytes()
    with pytest.raises(AmbiguityError, match="1 of its 3 rows of results are hidden"):
        read(content)
    with pytest.raises(AmbiguityError, match="shows 9 as “9 days”"):
        read(content, hidden_rows="skip")
    assert lives(read(content, hidden_rows="skip", cell_formats="read")) == [
        (200, 216, True),
        (200, 480, False),
    ]
    assert [x[1] for x in lives(read(content, hidden_rows="read", cell_formats="ignore"))] == [
        9,
        20,
        7,
    ]


def test_a_hidden_title_and_a_format_that_repeats_the_unit_raise_no_question(read):
    def change(book, sheet):
        sheet.set_row(0, options={"hidden": True})
        sheet.write(2, 1, 9, book.add_format({"num_format": '0" h"'}))

    assert lives(read(written([["Draft"], ["Temp", "Life (h)"], [200]], change))) == [
        (200, 9, True)
    ]


def test_a_format_with_an_unknown_word_asks_for_the_unit(read):
    def change(book, sheet):
        sheet.write(1, 1, 9, book.add_format({"num_format": '0" dnů"'}))

    with pytest.raises(AmbiguityError, match=r"adds “dnů”.* B=time:d"):
        read(written([["Temp", "Life"], [200]], change))


def test_a_hidden_level_or_sheet_is_asked_about(read):
    rows = [["200 °C", "220 °C", "240 °C"], [900, 300, 100]]
    hidden_column = written(rows, lambda _, sheet: sheet.set_column(2, 2, options={"hidden": True}))
    with pytest.raises(AmbiguityError, match=r"Column C \(240 °C\) is hidden"):
        read(hidden_column)
    assert len(read(hidden_column, column={"C": "ignore"}).sets) == 2

    def add_hidden_sheet(book, _):
        old = book.add_worksheet("Old")
        old.write_column(0, 0, ["260 °C", "Hours", 30])
        old.hide()

    with pytest.raises(AmbiguityError, match=r"Old.* hidden"):
        read(written(rows, add_hidden_sheet))


class TestLimits:
    def test_unpacked_size(self, read, monkeypatch):
        monkeypatch.setattr(sheets, "MAX_UNPACKED_BYTES", 2_000_000)
        content = io.BytesIO(LIVES)
        with zipfile.ZipFile(content, "a", zipfile.ZIP_DEFLATED) as archive:
            archive.writestr("xl/padding.xml", b" " * 2_000_000)
        with pytest.raises(DataError, match="unpacks to more than 2 MB"):
            read(content.getvalue())

    def test_one_far_cell(self, read):
        content = io.BytesIO()
        with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
            sheet = book.add_worksheet()
            sheet.write("A1", "Temp")
            sheet.write("XFD900000", 1)
        with pytest.raises(DataError, match="too large an area"):
            read(content.getvalue())

    def test_one_far_cell_in_an_ods(self, read):
        assert len(far_ods()) < 2000
        with pytest.raises(DataError, match="too large an area"):
            read(far_ods())

    def test_the_cells_of_an_old_workbook(self, read, monkeypatch):
        monkeypatch.setattr(sheets, "MAX_CELLS", 10)
        with pytest.raises(DataError, match="too large an area"):
            read((FILES / "life-table.xls").read_bytes())

    def test_memory_if_the_cells_were_not_counted(self, read, monkeypatch):
        pytest.importorskip("resource")
        monkeypatch.setattr(sheets, "MAX_CELLS", 10**12)
        monkeypatch.setattr(workbooks, "MAX_MEMORY_BYTES", 300_000_000)
        with pytest.raises(DataError, match="cannot be read in 300 MB of memory"):
            read(far_ods())

    def test_time(self, read, monkeypatch):
        monkeypatch.setattr(workbooks, "MAX_SECONDS", 0)
        with pytest.raises(DataError, match=re.escape("cannot be read in 0 seconds")):
            read(LIVES)

    def test_one_long_text_in_many_cells(self, read, monkeypatch):
        monkeypatch.setattr(sheets, "MAX_UNPACKED_BYTES", 2_000_000)
        with pytest.raises(DataError, match="unpacks to more than 2 MB"):
            read(workbook(A=[["x" * 30_000]] * 100))
