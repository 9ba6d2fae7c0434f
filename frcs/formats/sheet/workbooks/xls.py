"""XLS, through xlrd."""

from collections.abc import Iterator
from io import StringIO
from itertools import pairwise
from typing import Any

import xlrd

from frcs.formats.sheet.cells import BLANK, Content, Sheet
from frcs.formats.sheet.workbooks import appearance
from frcs.formats.sheet.workbooks.appearance import Font
from frcs.formats.sheet.workbooks.grid import Grid, Workbook

_POSITIONS = {1: "superscript", 2: "subscript"}


def read(data: bytes, book: Workbook) -> Iterator[Sheet]:
    options = {"formatting_info": True, "ragged_rows": True, "on_demand": True}
    opened = xlrd.open_workbook(file_contents=data, logfile=StringIO(), **options)
    for sheet in opened:
        grid = Grid(book)
        for r in range(sheet.nrows):
            for c in range(sheet.row_len(r)):
                grid.put(r, c, _content(sheet, r, c))
        for r in (r for r, about in sheet.rowinfo_map.items() if about.hidden):
            grid.hide(rows=range(r, r + 1))
        for c in (c for c, about in sheet.colinfo_map.items() if about.hidden):
            grid.hide(columns=range(c, c + 1))
        for top, bottom, left, right in sheet.merged_cells:
            grid.merge(range(top, bottom), range(left, right))
        for (r, c), note in sheet.cell_note_map.items():
            grid.add_note(r, c, note.text)
        yield grid.sheet(sheet.name, bool(sheet.visibility))
        opened.unload_sheet(sheet.number)


def _font(book: Any, index: int) -> Font:
    font = book.font_list[index]
    return Font(bool(font.struck_out), _POSITIONS.get(font.escapement, ""))


def _content(sheet: Any, row: int, column: int) -> Content:
    book, cell = sheet.book, sheet.cell(row, column)
    style = book.xf_list[cell.xf_index]
    font = _font(book, style.font_index)
    match cell.ctype:
        case xlrd.XL_CELL_TEXT if runs := sheet.rich_text_runlist_map.get((row, column)):
            starts = [(0, style.font_index), *runs, (None, 0)]
            return appearance.text(
                (cell.value[start:stop], _font(book, index))
                for (start, index), (stop, _) in pairwise(starts)
            )
        case xlrd.XL_CELL_TEXT:
            return appearance.whole_cell(cell.value, font)
        case xlrd.XL_CELL_BOOLEAN:
            return appearance.whole_cell(str(bool(cell.value)).upper(), font)
        case xlrd.XL_CELL_NUMBER:
            number_format = book.format_map[style.format_key].format_str or ""
            return appearance.number(cell.value, font, number_format)
        case xlrd.XL_CELL_DATE:
            moment = xlrd.xldate_as_datetime(cell.value, book.datemode)
            return appearance.date(str(moment).removesuffix(" 00:00:00"), font)
        case xlrd.XL_CELL_ERROR:
            return appearance.ERROR
    return BLANK
