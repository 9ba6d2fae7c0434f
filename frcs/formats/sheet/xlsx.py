"""A table as a workbook that is ready to be read on screen, and printed."""

import datetime
from io import BytesIO
from typing import Any

import xlsxwriter

from frcs.diagnostics import Diagnostic
from frcs.formats.sheet.headings import DETAILS, MORE, PIECE
from frcs.formats.sheet.writer import HEADINGS, Sheet, Value, tabulate
from frcs.model import Layout

_WIDEST = {"Name": 30, "Description": 38, "Word": 17, "Superframe": 12, DETAILS: 28, MORE: 70}
_USUAL_WIDEST = 24
"""In characters. Longer text wraps, so that a landscape page holds all the printed columns."""
_NUMBERS = ("MSB", "LSB", "Resolution", "Offset", "Min", "Max")
_CENTRED = ("Word", "Subframe", "Superframe", "MSB", "LSB", "Signed", "Type", "Unit")
_LINE = "#A6A6A6"
_LEGEND = "Parts are added. Components are joined, least significant first. Bit 1 is the lowest."
_A4 = 9


def write(layout: Layout) -> tuple[bytes, Layout, list[Diagnostic]]:
    table, meant, losses = tabulate(layout, "XLSX")
    book = xlsxwriter.Workbook(out := BytesIO(), {"in_memory": True})
    book.set_properties({"created": datetime.datetime(2000, 1, 1)})  # equal layouts, equal bytes
    for sheet in (_parameters(book, table), _frame(book, table)):
        title = "".join(filter(str.isprintable, layout.header.aircraft[:80])).replace("&", "&&")
        sheet.set_header(f"&L {title}&R&A")
        sheet.set_footer(f"&L{_LEGEND * (PIECE in table.header)}&RPage &P of &N")
        sheet.set_paper(_A4)
        sheet.set_landscape()
        sheet.set_margins(left=0.4, right=0.4, top=0.7, bottom=0.7)
        sheet.fit_to_pages(1, 0)
    book.close()
    return out.getvalue(), meant, losses


def _parameters(book: Any, table: Sheet) -> Any:
    sheet = book.add_worksheet("Parameters")
    printed = sum(heading in HEADINGS for heading in table.header)
    for c, heading in enumerate(table.header):
        values = [row[c] if c < len(row) else "" for row in table.rows]
        align = {"align": "center" if heading in _CENTRED else "left", "valign": "top"}
        # A column of text stays text when someone types 1,3 or 12-3 into it.
        style = align | {"num_format": "General" if heading in _NUMBERS else "@"}
        sheet.set_column(c, c, _width(heading, values), book.add_format(style))
        bold = {"bold": True, "bg_color": "#DDE6F0", "bottom": 1, "text_wrap": True}
        sheet.write_string(0, c, heading, book.add_format(align | bold))
        ruled = book.add_format(style | {"text_wrap": True, "border": 1, "border_color": _LINE})
        for r, value in enumerate(values, 1):
            _put(sheet, r, c, value, ruled if c < printed else None)
    sheet.freeze_panes(1, 1)
    sheet.autofilter(0, 0, len(table.rows), len(table.header) - 1)
    sheet.ignore_errors({"number_stored_as_text": "A1:XFD1048576"})
    sheet.print_area(0, 0, len(table.rows), printed - 1)
    sheet.repeat_rows(0)
    return sheet


def _width(heading: str, values: list[Value]) -> int:
    """Room for its longest value, and for each word of its heading beside the filter's button."""
    longest = max((len(f"{v:.9g}" if isinstance(v, float) else str(v)) for v in values), default=0)
    return max(
        max(map(len, heading.split())) + 3, min(longest + 2, _WIDEST.get(heading, _USUAL_WIDEST))
    )


def _frame(book: Any, table: Sheet) -> Any:
    sheet = book.add_worksheet("Frame")
    sheet.set_column(0, 0, 24, book.add_format({"bold": True, "valign": "top"}))
    sheet.set_column(1, 1, 100, book.add_format({"align": "left", "text_wrap": True}))
    for r, fact in enumerate(table.facts):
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
