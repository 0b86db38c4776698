"""Files as people save them."""

import io

import xlsxwriter


def cells_of(text):
    """The rows of a plain CSV, with its numbers as numbers."""

    def cell(text):
        try:
            return float(text)
        except ValueError:
            return text

    return [[cell(each) for each in line.split(",")] for line in text.splitlines()]


def workbook(**sheets):
    content = io.BytesIO()
    with xlsxwriter.Workbook(
        content, {"in_memory": True, "default_date_format": "yyyy-mm-dd hh:mm"}
    ) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row)
    return content.getvalue()


def delimited(rows, delimiter=",", decimal="."):
    def text(cell):
        return cell if isinstance(cell, str) else f"{cell:.12g}".replace(".", decimal)

    return "".join(delimiter.join(map(text, row)) + "\r\n" for row in rows)
