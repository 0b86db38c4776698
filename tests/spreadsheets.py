"""Files as people save them."""

import io
import zipfile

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


def far_ods():
    """A small ODS with a table in its corner, and one cell 90 000 rows down and 1000 across."""
    cell = '<table:table-cell office:value-type="float" office:value="1"/>'
    namespaces = " ".join(
        f'xmlns:{each}="urn:oasis:names:tc:opendocument:xmlns:{each}:1.0"'
        for each in ("office", "table", "manifest")
    )
    rows = (
        f"<table:table-row>{cell}</table:table-row>"
        '<table:table-row table:number-rows-repeated="90000"><table:table-cell/></table:table-row>'
        f'<table:table-row><table:table-cell table:number-columns-repeated="1000"/>{cell}'
        "</table:table-row>"
    )
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", f"<manifest:manifest {namespaces}/>")
        archive.writestr(
            "content.xml",
            f"<office:document-content {namespaces}><office:body><office:spreadsheet>"
            f'<table:table table:name="A">{rows}</table:table>'
            "</office:spreadsheet></office:body></office:document-content>",
        )
    return content.getvalue()
