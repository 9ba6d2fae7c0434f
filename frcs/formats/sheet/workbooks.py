"""XLSX, XLS and ODS files as tables.

calamine reads the values. It gives an error, and a formula without a value, as an empty cell, and
it would fill memory for a lone cell far out; so each sheet is surveyed first.
"""

import datetime
import posixpath
import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from io import BytesIO, StringIO
from itertools import product
from typing import Any
from zipfile import ZipFile

import python_calamine as calamine
from lxml import etree

from frcs import limits
from frcs.diagnostics import NOWHERE
from frcs.errors import LayoutError
from frcs.formats.sheet.cells import Cell, Table, check_size, grid_table
from frcs.formats.text import refusal

_UNCALCULATED = "has a formula with no stored value. Open the file in Excel, and save it"
_ERROR = "has an error in place of a value"
_ODS = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"

At = tuple[int, int]


@dataclass
class _Survey:
    faults: dict[At, str] = field(default_factory=dict)
    merged: list[tuple[At, At]] = field(default_factory=list)
    size: At = (0, 0)

    def reach(self, row: int, column: int, path: str) -> None:
        self.size = max(self.size[0], row + 1), max(self.size[1], column + 1)
        check_size(*self.size, path)


def tables(data: bytes, path: str) -> list[Table]:
    try:
        surveys = _survey(data, path)
        book = calamine.CalamineWorkbook.from_filelike(BytesIO(data))
        return [
            _table(book, sheet, surveys[sheet.name], path)
            for sheet in book.sheets_metadata
            if sheet.typ == calamine.SheetTypeEnum.WorkSheet
        ]
    except (LayoutError, KeyboardInterrupt):
        raise
    except BaseException as error:  # a damaged file may raise anything, even a panic of Rust's
        message = "This workbook cannot be read: it is damaged, or has a password."
        raise refusal(path, message) from error


def _table(book: Any, about: Any, survey: _Survey, path: str) -> Table:
    sheet = book.get_sheet_by_name(about.name)
    values = sheet.to_python(skip_empty_area=False) if survey.size[0] else []
    cells = {(r, c): _cell(v) for r, row in enumerate(values) for c, v in enumerate(row) if v != ""}
    cells |= {at: Cell("", NOWHERE, fault) for at, fault in survey.faults.items()}
    height, width = (max((at[i] + 1 for at in cells), default=0) for i in (0, 1))
    for first, last in [*survey.merged, *(sheet.merged_cell_ranges or [])]:
        # A title that spans columns is one cell. A value that spans rows holds for each.
        for row in range(first[0], min(last[0] + 1, height)) if first in cells else ():
            cells[row, first[1]] = cells[first]
    blank = Cell("", NOWHERE)
    grid = [[cells.get((r, c), blank) for c in range(width)] for r in range(height)]
    return grid_table(path, about.name, grid, about.visible != calamine.SheetVisibleEnum.Visible)


def _cell(value: object) -> Cell:
    if isinstance(value, datetime.date | datetime.time | datetime.timedelta):
        return Cell(
            str(value),
            NOWHERE,
            "was turned into a date or a time. Format it as text, and type it again",
        )
    if isinstance(value, float):
        return Cell(repr(value).removesuffix(".0"), NOWHERE, is_number=True)
    return Cell(str(value).upper() if isinstance(value, bool) else str(value), NOWHERE)


def _survey(data: bytes, path: str) -> dict[str, _Survey]:
    surveys: dict[str, _Survey] = defaultdict(_Survey)
    if not data.startswith(b"PK"):
        _survey_xls(data, path, surveys)
        return surveys
    archive = ZipFile(BytesIO(data))
    if sum(member.file_size for member in archive.infolist()) > limits.FILE_BYTES:
        raise refusal(path, f"Unpacked, this is past the limit of {limits.FILE_BYTES >> 20} MiB.")
    (_survey_ods if "content.xml" in archive.namelist() else _survey_xlsx)(archive, path, surveys)
    return surveys


def _elements(archive: ZipFile, member: str, tag: str) -> Iterator[Any]:
    for _, element in etree.iterparse(archive.open(member), tag=tag, resolve_entities=False):
        yield element
        element.clear()


def _survey_xlsx(archive: ZipFile, path: str, surveys: dict[str, _Survey]) -> None:
    links = _elements(archive, "xl/_rels/workbook.xml.rels", "{*}Relationship")
    members = {e.get("Id"): posixpath.join("xl", e.get("Target")).lstrip("/") for e in links}
    # A program that cannot calculate may store 0 for each formula, and ask Excel to do it.
    stale = any(e.get("fullCalcOnLoad") for e in _elements(archive, "xl/workbook.xml", "{*}calcPr"))
    for sheet in _elements(archive, "xl/workbook.xml", "{*}sheet"):
        link = next(value for name, value in sheet.items() if name.endswith("}id"))
        survey, r = surveys[sheet.get("name")], -1
        for row in _elements(archive, members[link], "{*}row"):
            r, c = int(row.get("r", r + 2)) - 1, -1
            for cell in row:
                r, c = _position(cell.get("r")) if cell.get("r") else (r, c + 1)
                if len(cell):
                    survey.reach(r, c, path)
                value = cell.findtext("{*}v")
                empty = not value and cell.get("t") != "str"
                if cell.get("t") == "e":
                    survey.faults[r, c] = _ERROR
                elif cell.find("{*}f") is not None and (empty or (stale and value == "0")):
                    survey.faults[r, c] = _UNCALCULATED


def _position(reference: str) -> At:
    _, name, row = re.split("([A-Z]+)", reference.upper())
    return int(row) - 1, sum((ord(c) - 64) * 26**i for i, c in enumerate(reversed(name))) - 1


def _survey_ods(archive: ZipFile, path: str, surveys: dict[str, _Survey]) -> None:
    for table in _elements(archive, "content.xml", f"{_ODS}table"):
        survey, r = surveys[table.get(f"{_ODS}name")], 0
        for row in table.iter(f"{_ODS}table-row"):
            rows, c = int(row.get(f"{_ODS}number-rows-repeated", 1)), 0
            for cell in row:
                columns = int(cell.get(f"{_ODS}number-columns-repeated", 1))
                kinds = [value for name, value in cell.items() if name.endswith("}value-type")]
                lacking = cell.get(f"{_ODS}formula") and not kinds and not len(cell)
                if kinds or lacking or len(cell):
                    survey.reach(r + rows - 1, c + columns - 1, path)
                if lacking or "error" in kinds:
                    each = product(range(r, r + rows), range(c, c + columns))
                    survey.faults |= dict.fromkeys(each, _UNCALCULATED if lacking else _ERROR)
                if span := cell.get(f"{_ODS}number-rows-spanned"):
                    survey.merged.append(((r, c), (r + int(span) - 1, c)))
                c += columns
            r += rows


def _survey_xls(data: bytes, path: str, surveys: dict[str, _Survey]) -> None:
    import xlrd

    book = xlrd.open_workbook(file_contents=data, ragged_rows=True, logfile=StringIO())
    for sheet in book.sheets():
        surveys[sheet.name].reach(sheet.nrows - 1, sheet.ncols - 1, path)
        for r in range(sheet.nrows):
            wrong = (c for c, kind in enumerate(sheet.row_types(r)) if kind == xlrd.XL_CELL_ERROR)
            surveys[sheet.name].faults |= {(r, c): _ERROR for c in wrong}
