"""From a file's bytes to its sheets, whatever its format."""

from collections.abc import Sequence

from endurance.errors import DataError
from endurance.files.layout import Layout
from endurance.files.options import ReadOptions
from endurance.files.sheets import MAX_BYTES, Sheet, json_sheet
from endurance.files.survivors import with_survivors
from endurance.files.text import decode, text_sheet
from endurance.files.workbooks import is_workbook, workbook_sheets

# These two names are part of the format of an exported workbook, and must not be reworded.
DATA_SHEET = "Data"
CALCULATION_SHEET = "Calculation"


def open_sheets(content: bytes, delimiter: str | None = None) -> list[Sheet]:
    """Return the sheets of a workbook, or a text or JSON file as one sheet."""
    if len(content) > MAX_BYTES:
        raise DataError(f"The file is larger than {MAX_BYTES // 1_000_000} MB.")
    if is_workbook(content):
        return workbook_sheets(content)
    text = decode(content)
    return [json_sheet(text) if text.lstrip().startswith("{") else text_sheet(text, delimiter)]


def chosen_sheets(sheets: Sequence[Sheet], name: str | None) -> list[Sheet]:
    """Return the sheet of this name, an export's data sheet, or else all of them."""
    names = [each.name for each in sheets]
    # Beside the data, an exported workbook holds the same times again in its calculation.
    exported = DATA_SHEET in names and CALCULATION_SHEET in names
    wanted = name or (DATA_SHEET if exported else None)
    if wanted and wanted not in names:
        raise DataError(
            f"There is no sheet “{wanted[:40]}”. There are: {', '.join(names) or 'none'}."
        )
    return [each for each in sheets if wanted in (None, each.name)]


def as_answered(sheets: Sequence[Sheet], said: ReadOptions | Layout) -> list[Sheet]:
    """Return the sheets as the user said to see their hidden rows, formats and survivors."""
    answered = []
    for sheet in sheets:
        shown = sheet.without_hidden_rows() if said.hidden_rows == "skip" else sheet
        answered.append(shown.as_shown() if said.cell_formats == "read" else shown)
    return with_survivors([each.without_dittos() for each in answered], said.survivors)
