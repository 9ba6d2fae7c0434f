"""A table as a workbook that is ready to be read on screen, and printed."""

import datetime
import textwrap
from collections.abc import Sequence
from io import BytesIO
from typing import Any

import xlsxwriter

from frcs.diagnostics import Diagnostic
from frcs.formats.sheet.headings import MORE, PIECE
from frcs.formats.sheet.writer import HEADINGS, Sheet, Value, tabulate
from frcs.model import Layout

_WIDEST = {"Name": 28, "Description": 34, PIECE: 14, "Word": 15, "Resolution": 14, MORE: 70}
_USUAL_WIDEST = 26
"""Widths are in digits. Longer text wraps, so that a landscape page holds the printed columns."""
_LETTER_WIDTH = 1.1
"""The mean in a text of capitals and spaces."""
_LINE_POINTS, _TALLEST = 15, 409
_A4_WIDTH = 180
"""A wider table would be too small to read on A4, so it is set on A3."""
_NUMBERS = ("MSB", "LSB", "Resolution", "Offset", "Min", "Max")
_CENTRED = ("Word", "Subframe", "Superframe", "MSB", "LSB", "Signed", "Type", "Unit")
_LINE = "#A6A6A6"
_LEGEND = "Parts are added, or spell a text. Components are joined, least significant first."
_A3, _A4 = 8, 9


def write(layout: Layout) -> tuple[bytes, Layout, list[Diagnostic]]:
    table, meant, losses = tabulate(layout, "XLSX")
    book = xlsxwriter.Workbook(out := BytesIO(), {"in_memory": True})
    book.set_properties({"created": datetime.datetime(2000, 1, 1)})  # equal layouts, equal bytes
    for sheet in (_parameters(book, table), _frame(book, table)):
        title = "".join(filter(str.isprintable, layout.header.aircraft[:80])).replace("&", "&&")
        sheet.set_header(f"&L {title}&R&A")
        sheet.set_footer(f"&L{_LEGEND * (PIECE in table.header)}&RPage &P of &N")
        sheet.set_landscape()
        sheet.set_margins(left=0.4, right=0.4, top=0.7, bottom=0.7)
        sheet.fit_to_pages(1, 0)
    book.close()
    return out.getvalue(), meant, losses


def _parameters(book: Any, table: Sheet) -> Any:
    sheet = book.add_worksheet("Parameters")
    printed = sum(heading in HEADINGS for heading in table.header)
    widths = []
    for c, heading in enumerate(table.header):
        values = [row[c] if c < len(row) else "" for row in table.rows]
        widths.append(_width(heading, values))
        align = {"align": "center" if heading in _CENTRED else "left", "valign": "top"}
        # A column of text stays text when someone types 1,3 or 12-3 into it.
        style = align | {"num_format": "General" if heading in _NUMBERS else "@"}
        sheet.set_column(c, c, widths[c], book.add_format(style))
        bold = {"bold": True, "bg_color": "#DDE6F0", "bottom": 1, "text_wrap": True}
        sheet.write_string(0, c, heading, book.add_format(align | bold))
        ruled = book.add_format(style | {"text_wrap": True, "border": 1, "border_color": _LINE})
        for r, value in enumerate(values, 1):
            _put(sheet, r, c, value, ruled if c < printed else None)
    sheet.set_row(0, _height(table.header, widths[:printed]))
    for r, row in enumerate(table.rows, 1):
        sheet.set_row(r, _height(row, widths[:printed]))
    sheet.set_paper(_A4 if sum(widths[:printed]) <= _A4_WIDTH else _A3)
    sheet.freeze_panes(1, 1)
    sheet.autofilter(0, 0, len(table.rows), len(table.header) - 1)
    sheet.ignore_errors({"number_stored_as_text": "A1:XFD1048576"})
    sheet.print_area(0, 0, len(table.rows), printed - 1)
    sheet.repeat_rows(0)
    return sheet


def _width(heading: str, values: list[Value]) -> int:
    """Room for its longest value, and for each word of its heading beside the filter's button."""
    longest = max((len(str(value)) for value in values), default=0)
    widest = _WIDEST.get(heading, _USUAL_WIDEST)
    return max(max(map(len, heading.split())) + 3, min(int(longest * _LETTER_WIDTH) + 2, widest))


def _height(row: Sequence[Value], widths: list[int]) -> int:
    """LibreOffice does not fit a row to its text when it opens a file."""
    lines = (
        sum(len(textwrap.wrap(line, int(width / _LETTER_WIDTH))) for line in value.split("\n"))
        for value, width in zip(row, widths, strict=False)
        if isinstance(value, str) and (len(value) * _LETTER_WIDTH > width or "\n" in value)
    )
    return min(max(lines, default=1) * _LINE_POINTS, _TALLEST)


def _frame(book: Any, table: Sheet) -> Any:
    sheet = book.add_worksheet("Frame")
    widths = [24, 100]
    sheet.set_column(0, 0, widths[0], book.add_format({"bold": True, "valign": "top"}))
    sheet.set_column(
        1, 1, widths[1], book.add_format({"align": "left", "valign": "top", "text_wrap": True})
    )
    sheet.set_paper(_A4)
    for r, fact in enumerate(table.facts):
        sheet.set_row(r, _height(fact, widths))
        for c, value in enumerate(fact):
            _put(sheet, r, c, value)
    return sheet


def _put(sheet: Any, row: int, column: int, value: Value, style: Any = None) -> None:
    if value == "":
        sheet.write_blank(row, column, None, style)
    elif isinstance(value, str):
        sheet.write_string(row, column, value, style)
    else:
        sheet.write_number(row, column, value, style)
