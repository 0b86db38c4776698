"""From a text file to a sheet: its encoding, and what separates its cells."""

import codecs
import csv
import re
from collections.abc import Callable, Iterator
from functools import partial
from itertools import islice

import charset_normalizer

from endurance.errors import DataError
from endurance.files.sheets import Line, Sheet, check_rows

_SPACE = " "
_DELIMITERS = ("\t", ";", "|", ",", _SPACE)
_SAMPLE_LINES = 80
# A unit, bracketed or not, belongs to the word before it.
_SPACED_CELL = re.compile(
    r'"[^"]*"|\S+(?: (?:in )?(?:[(\[][^)\]]*[)\]]|(?:°[CF]|h|min|kV|K)(?!\S)))*'
)
_BOMS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}


def decode(content: bytes) -> str:
    """Decode a text file by its byte-order mark, as UTF-8, or else by a guessed encoding."""
    encoding = next((name for bom, name in _BOMS.items() if content.startswith(bom)), "utf-8-sig")
    start = content[:200]
    if encoding == "utf-8-sig" and start.count(0) > len(start) / 3:
        encoding = "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
    try:
        text = content.decode(encoding)
    except UnicodeDecodeError:
        # Lone accents and degree signs are too little for a detector, and nearly always Western.
        other_script = re.search(rb"[\x80-\xff]{3}", content)
        guess = charset_normalizer.from_bytes(content[:100_000]).best() if other_script else None
        text = content.decode(guess.encoding if guess else "cp1252", errors="replace")
    if "\0" in text.rstrip("\0"):
        raise DataError("The file is neither text nor a workbook. Save it as CSV or XLSX.")
    return text.rstrip("\0\x1a").replace("\ufeff", "")


def text_sheet(text: str, header_score: Callable[[Sheet], int]) -> Sheet:
    """Return text as a sheet, split by the common delimiter that gives the best header."""
    check_rows(max(text.count("\n"), text.count("\r")))
    sample = [
        line for line in islice(_physical_lines(text), _SAMPLE_LINES) if re.search(r"\d", line)
    ]
    stated = re.match(r'"?sep=(.)', text)
    common = [
        d
        for d in _DELIMITERS
        if 2 * sum(d in line.strip("\r\n ") for line in sample) >= len(sample)
    ]
    sheets = [
        Sheet("", partial(_lines, text, d), d) for d in ([stated[1]] if stated else common or [","])
    ]
    return max(sheets, key=header_score)


def _physical_lines(text: str) -> Iterator[str]:
    return (match[0] for match in re.finditer(r"[^\r\n]*(\r\n?|\n|$)", text))


def _lines(text: str, delimiter: str) -> Iterator[Line]:
    if delimiter == _SPACE:
        yield from _aligned_lines(text)
        return
    reader = csv.reader(_physical_lines(text), delimiter=delimiter, skipinitialspace=True)
    try:
        for cells in reader:
            if any(stripped := [cell.strip() for cell in cells]):
                yield reader.line_num, stripped
    except csv.Error as error:
        raise DataError(f"Row {reader.line_num} cannot be read: {error}.") from None


def _aligned_lines(text: str) -> Iterator[Line]:
    """Split rows at spaces, and place a short row's cells under those of the last full row."""
    full: list[re.Match[str]] = []
    wide_gaps = r"\S+(?: \S+)*"
    for number, line in enumerate(_physical_lines(text), start=1):
        is_header = "  " in line.strip() and not re.search(r"(?<!\S)[\d.,]+(?!\S)", line)
        found = list(re.finditer(wide_gaps, line) if is_header else _SPACED_CELL.finditer(line))
        cells = [each[0].strip('"') for each in found]
        if cells and len(found) < len(full) and re.fullmatch(r"[\d\s.,>+]+", line):
            cells = _placed(found, full) or [" ".join(cells) + " (in which column?)"]
        elif cells:
            full = found
        if cells:
            yield number, cells


def _placed(found: list[re.Match[str]], full: list[re.Match[str]]) -> list[str] | None:
    cells = [""] * len(full)
    for each in found:
        under = [
            n
            for n, above in enumerate(full)
            if each.start() < above.end() and above.start() < each.end()
        ]
        if len(under) != 1 or cells[under[0]]:
            return None
        cells[under[0]] = each[0]
    return cells
