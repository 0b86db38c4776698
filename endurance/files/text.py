"""From a text file to a sheet: its encoding, and what separates its cells."""

import codecs
import csv
import re
from collections.abc import Iterator
from functools import partial
from itertools import islice
from statistics import mode

import charset_normalizer

from endurance.errors import DataError
from endurance.files import vocabulary
from endurance.files.sheets import MAX_COLUMNS, Line, Sheet, check_rows, text_of

_SPACE = " "
_DELIMITERS = ("\t", ";", "|", ",", _SPACE)
# Spaces also stand within dates and units, and commas within numbers.
_WEIGHTS = {",": 0.8, _SPACE: 0.4}
_SAMPLE_LINES = 400
_NUMBER = re.compile(r"[>≥+−-]? ?[\d.,][\d.,:'’ ]*(?:[eE][+-]?\d+)? ?[^\d\s,;]{0,8}")
_CODE_PAGES = ("cp1252", "cp1250", "cp1254", "gb18030", "cp932", "cp950")
# A unit, bracketed or not, belongs to the word before it.
_SPACED_CELL = re.compile(
    r'"[^"]*"|\S+(?: (?:in )?(?:[(\[][^)\]]*[)\]]|(?:°[CF]|h|min|kV|K)(?!\S)))*'
)
_DATED_CELL = re.compile(rf"\S+ +\d\d?:\d\d\S*(?: [AP]M)?|{_SPACED_CELL.pattern}")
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
        text = content.decode(_legacy_encoding(content[:100_000]), errors="replace")
    if "\0" in text.rstrip("\0"):
        raise DataError("The file is neither text nor a workbook. Save it as CSV or XLSX.")
    return text.rstrip("\0\x1a").replace("\ufeff", "")


def _legacy_encoding(start: bytes) -> str:
    """Return the code page in which most words are known, as a header is little for a detector."""
    pieces = dict.fromkeys(re.findall(rb"[^\0-\x1f,;]*[\x80-\xff][^\0-\x1f,;]*", start))
    sample = list(islice(pieces, 60))

    def known_words(encoding: str) -> int:
        texts = (each.decode(encoding, errors="replace") for each in sample)
        return sum(len(vocabulary.known_words(x)) + len(re.findall("℃|°[CF]", x)) for x in texts)

    best = max(_CODE_PAGES, key=known_words)
    # Lone accents and degree signs are nearly always Western.
    if best != _CODE_PAGES[0] or not re.search(rb"[\x80-\xff]{3}", start):
        return best
    guess = charset_normalizer.from_bytes(start).best()
    return guess.encoding if guess and known_words(guess.encoding) >= known_words(best) else best


def text_sheet(text: str, delimiter: str | None = None) -> Sheet:
    """Return text as a sheet, split by the delimiter that is given or that makes the best table."""
    check_rows(max(text.count("\n"), text.count("\r")))
    stated = re.match(r'"?sep=([^"\r\n])', text)
    delimiter = delimiter or (stated[1] if stated else _delimiter(text))
    return Sheet("", partial(_lines, text, delimiter), delimiter)


def _delimiter(text: str) -> str:
    sample = "".join(islice(_physical_lines(text), _SAMPLE_LINES))

    def tidiness(delimiter: str) -> float:
        """Count the rows in which this delimiter sets a number apart, if a header is split too."""
        try:
            rows = [
                [text_of(x) for x in cells if x != ""] for _, cells in _lines(sample, delimiter)
            ]
        except DataError:
            return 0
        split = [cells for cells in rows if len(cells) > 1]
        # A decimal comma splits numbers, but leaves the real delimiter within the cells.
        stronger = _DELIMITERS[: _DELIMITERS.index(delimiter)]
        clean = [cells for cells in split if not any(d in x for x in cells for d in stronger[:3])]
        numeric = sum(any(_NUMBER.fullmatch(x) for x in cells) for cells in clean)
        has_header = any(sum(bool(re.search(r"[^\W\d]", x)) for x in cells) > 1 for cells in split)
        return (
            (numeric + len(clean) / 100) * (1 if has_header else 0.6) * _WEIGHTS.get(delimiter, 1)
        )

    best = max(_DELIMITERS, key=tidiness)
    return best if tidiness(best) else ";"


def _physical_lines(text: str) -> Iterator[str]:
    return (match[0] for match in re.finditer(r"[^\r\n]*(\r\n?|\n|$)", text))


def _lines(text: str, delimiter: str) -> Iterator[Line]:
    if delimiter == _SPACE:
        yield from _aligned_lines(text)
        return
    reader = csv.reader(_physical_lines(text), delimiter=delimiter, skipinitialspace=True)
    try:
        for cells in reader:
            if any(cells[MAX_COLUMNS:]):
                raise DataError(f"Row {reader.line_num} has more than {MAX_COLUMNS} columns.")
            if any(stripped := [cell.strip() for cell in cells]):
                yield reader.line_num, stripped
    except csv.Error as error:
        raise DataError(f"Row {reader.line_num} cannot be read: {error}.") from None


def _aligned_lines(text: str) -> Iterator[Line]:
    """Split rows at spaces, and place a short row's cells under those of the last full row."""
    full: list[re.Match[str]] = []
    wide_gaps = r"\S+(?: \S+)*"
    width = _usual_width(text)
    for number, line in enumerate(_physical_lines(text), start=1):
        is_header = "  " in line.strip() and not re.search(r"(?<!\S)[\d.,]+(?!\S)", line)
        found = list(islice(_SPACED_CELL.finditer(line), MAX_COLUMNS))
        # A header's names may have spaces in them, unless it then has too few for the data.
        if is_header and len(found) != width:
            found = list(islice(re.finditer(wide_gaps, line), MAX_COLUMNS))
        elif len(found) > len(full) > 0 and ":" in line:
            # A date and its time of day may stand under one name.
            dated = list(islice(_DATED_CELL.finditer(line), MAX_COLUMNS))
            found = dated if len(dated) == len(full) else found
        cells = [each[0].strip('"') for each in found]
        if cells and len(found) < len(full) and re.fullmatch(r"[\d\s.,>+]+", line):
            cells = _placed(found, full) or [" ".join(cells) + " (in which column?)"]
        elif cells:
            full = found
        if any(cells):
            yield number, cells


def _usual_width(text: str) -> int:
    lines = (x for x in islice(_physical_lines(text), _SAMPLE_LINES) if re.match(r"\s*\d", x))
    return mode([len(_SPACED_CELL.findall(line)) for line in lines] or [0])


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
