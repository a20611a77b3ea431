"""A table, as rows of text and numbers, saved in the ways that people save one."""

import csv
import io
import re

import openpyxl
import xlsxwriter
import xlwt
from odf import opendocument, table, text


def delimited(rows, separator=",", number=str, line_end="\n", encoding="utf-8", **options):
    saved = io.StringIO()
    writer = csv.writer(saved, delimiter=separator, lineterminator=line_end, **options)
    writer.writerows([cell if isinstance(cell, str) else number(cell) for cell in row] for row in rows)
    return saved.getvalue().encode(encoding)


def grouped(group, decimal):
    return lambda value: f"{value:,}".translate({ord(","): group, ord("."): decimal})


def _saved(save):
    file = io.BytesIO()
    save(file)
    return file.getvalue()


def xlsx(sheets, change=lambda sheet: None):
    """By openpyxl. `sheets` are rows by name, and `change` is given each sheet once it is filled."""
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
        change(sheet)
    return _saved(book.save)


def xlsx_by_xlsxwriter(sheets):
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True}) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for k, row in enumerate(rows):
                sheet.write_row(k, 0, row)
    return file.getvalue()


def xls(sheets, change=lambda sheet: None):
    book = xlwt.Workbook()
    for name, rows in sheets.items():
        sheet = book.add_sheet(name, cell_overwrite_ok=True)
        for k, row in enumerate(rows):
            for column, cell in enumerate(row):
                sheet.write(k, column, cell)
        change(sheet)
    return _saved(book.save)


def _ods_cell(cell):
    """A dict gives the attributes of a cell, and the text that it shows."""
    if not isinstance(cell, dict):
        kind = (
            {"valuetype": "string"} if isinstance(cell, str) else {"valuetype": "float", "value": repr(cell)}
        )
        cell = kind | {"shown": str(cell)}
    element = table.TableCell(**{name: value for name, value in cell.items() if name != "shown"})
    if cell.get("shown"):
        element.addElement(text.P(text=cell["shown"]))
    return element


def ods(sheets, change=lambda sheet: None):
    book = opendocument.OpenDocumentSpreadsheet()
    for name, rows in sheets.items():
        sheet = table.Table(name=name)
        for row in rows:
            sheet.addElement(element := table.TableRow())
            for cell in row:
                element.addElement(_ods_cell(cell))
        change(sheet)
        book.spreadsheet.addElement(sheet)
    return _saved(book.write)


def respelt(rows, spelling):
    """With each "name [unit]" of the header in another form, like r"\\1 (\\2)"."""
    return [[re.sub(r"(.+) \[(.+)\]", spelling, name) for name in rows[0]], *rows[1:]]


def _units(rows):
    return [name.partition("[")[2].rstrip("]") for name in rows[0]]


def _units_in_cells(rows, spelling):
    body = [
        [f"{c} {unit}" if unit else c for c, unit in zip(row, _units(rows), strict=True)] for row in rows[1:]
    ]
    return [respelt(rows, spelling)[0], *body]


def _cased(rows, case):
    return [[case(cell) if k == 0 else cell for cell in row] for k, row in enumerate(rows)]


def _east_asian(rows, encoding):
    return delimited([[name.replace("°C", "℃") for name in rows[0]], *rows[1:]], encoding=encoding)


# Each gives the same table in other rows.
LAYOUTS = {
    "plain": lambda rows: rows,
    "titles": lambda rows: [["Cell 2, week 19"], [], ["Operator", "AB"], ["Bath", 50.5], [], *rows],
    "gaps": lambda rows: [rows[0], [], rows[1], [""] * len(rows[0]), *rows[2:], [], []],
    "repeated header": lambda rows: [*rows[:2], rows[0], *rows[2:]],
    "trailing cells": lambda rows: [[*row, "", ""] for row in rows],
    "an empty first column": lambda rows: [["", *row] for row in rows],
    "remarks": lambda rows: [[*rows[0], "Remarks"], [*rows[1], "leak; tightened, ok"], *rows[2:]],
    "reversed columns": lambda rows: [row[::-1] for row in rows],
    "capitals": lambda rows: _cased(rows, str.upper),
    "small letters": lambda rows: _cased(rows, str.lower),
    "a row of units": lambda rows: [respelt(rows, r"\1")[0], _units(rows), *rows[1:]],
    "a row of dashes": lambda rows: [rows[0], ["-"] * len(rows[0]), *rows[1:]],
    "a row of groups": lambda rows: [["Conditions", *[""] * (len(rows[0]) - 2), "Results"], *rows],
    "units in cells": lambda rows: _units_in_cells(rows, r"\1"),
    "units in cells and header": lambda rows: _units_in_cells(rows, r"\1 [\2]"),
    "numbers as text": lambda rows: [[str(cell) for cell in row] for row in rows],
    **{
        spelling: lambda rows, spelling=spelling: respelt(
            rows, spelling.replace("P", r"\1").replace("bar", r"\2")
        )
        for spelling in ("P (bar)", "P/bar", "P / bar", "P_bar", "P bar", "P, bar", "P[bar]")
    },
}
# Each gives the bytes of a file.
CONTAINERS = {
    "csv": delimited,
    "tabs": lambda rows: delimited(rows, "\t"),
    "semicolons and decimal commas": lambda rows: delimited(rows, ";", grouped("", ",")),
    "xlsx": lambda rows: xlsx({"Sheet1": rows}),
    "xls": lambda rows: xls({"Sheet1": rows}),
    "ods": lambda rows: ods({"Sheet1": rows}),
}
OTHER_CONTAINERS = {
    **{
        encoding: lambda rows, encoding=encoding: delimited(rows, encoding=encoding)
        for encoding in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252", "cp1250", "cp1251")
    },
    **{
        encoding: lambda rows, encoding=encoding: _east_asian(rows, encoding)
        for encoding in ("cp932", "gbk", "cp950", "cp949")
    },
    "windows line ends": lambda rows: delimited(rows, line_end="\r\n"),
    "old mac line ends": lambda rows: delimited(rows, line_end="\r"),
    "excel's unicode text": lambda rows: delimited(rows, "\t", line_end="\r\n", encoding="utf-16"),
    "all in quotes": lambda rows: delimited(rows, quoting=csv.QUOTE_ALL),
    "a sep line": lambda rows: b"sep=;\r\n" + delimited(rows, ";"),
    "bars": lambda rows: delimited(rows, "|"),
    "spaces": lambda rows: delimited(rows, "\t").replace(b"\t", b"    "),
    "decimal commas in quotes": lambda rows: delimited(rows, ",", grouped("", ",")),
    "commas for thousands": lambda rows: delimited(rows, ",", grouped(",", ".")),
    "points for thousands": lambda rows: delimited(rows, ";", grouped(".", ",")),
    "spaces for thousands": lambda rows: delimited(rows, ";", grouped("\u00a0", ",")),
    "apostrophes for thousands": lambda rows: delimited(rows, ";", grouped("'", ".")),
    "exponents": lambda rows: delimited(
        rows, number=lambda v: f"{v:.9E}" if isinstance(v, float) else str(v)
    ),
    "xlsx by xlsxwriter": lambda rows: xlsx_by_xlsxwriter({"Sheet1": rows}),
    "xlsx with a cover sheet": lambda rows: xlsx({"Read me": [["Week 19"]], "Data": rows, "Empty": []}),
}
