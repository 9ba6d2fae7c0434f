"""A table as a workbook that is ready to be read: frozen headings, filters and widths."""

import datetime
from io import BytesIO
from typing import Any

import xlsxwriter

from frcs.diagnostics import Diagnostic
from frcs.formats.sheet.headings import MORE
from frcs.formats.sheet.writer import Value, tabulate
from frcs.model import Layout

_WIDEST = 36
_CENTRED = ("Word", "Subframe", "Superframe", "MSB", "LSB", "Signed", "Type", "Unit")


def write(layout: Layout) -> tuple[bytes, Layout, list[Diagnostic]]:
    table, meant, losses = tabulate(layout, "XLSX")
    book = xlsxwriter.Workbook(out := BytesIO(), {"in_memory": True})
    book.set_properties({"created": datetime.datetime(2000, 1, 1)})  # equal layouts, equal bytes
    bold = {"bold": True, "bg_color": "#DDE6F0", "bottom": 1}
    sheet = book.add_worksheet("Parameters")
    for c, heading in enumerate(table.header):
        values = [row[c] if c < len(row) else "" for row in table.rows]
        lengths = sorted(len(str(value)) for value in values if value != "") or [0]
        usual = lengths[-1 if heading == "Name" else len(lengths) * 19 // 20]
        # A column of text stays text when someone types 1,3 or 12-3 into it.
        is_text = heading not in ("MSB", "LSB", "Resolution", "Offset", "Min", "Max")
        align = "center" if heading in _CENTRED else "left"
        style = book.add_format(
            {"num_format": "@" if is_text else "General", "align": align, "valign": "top"}
        )
        sheet.set_column(
            c,
            c,
            _WIDEST * 2 if heading == MORE else max(len(heading) + 4, min(usual + 3, _WIDEST)),
            style,
        )
        sheet.write_string(0, c, heading, book.add_format(bold | {"align": align}))
        for r, value in enumerate(values, 1):
            _put(sheet, r, c, value)
    sheet.freeze_panes(1, 1)
    sheet.autofilter(0, 0, len(table.rows), len(table.header) - 1)
    sheet.ignore_errors({"number_stored_as_text": "A1:XFD1048576"})
    sheet.print_area(0, 0, len(table.rows), table.header.index(MORE) - 1)
    sheet.set_landscape()
    sheet.fit_to_pages(1, 0)
    sheet.repeat_rows(0)
    frame = book.add_worksheet("Frame")
    frame.set_column(0, 0, 24, book.add_format({"bold": True, "valign": "top"}))
    frame.set_column(1, 1, 90, book.add_format({"align": "left", "text_wrap": True}))
    for r, fact in enumerate(table.facts):
        for c, value in enumerate(fact):
            _put(frame, r, c, value)
    book.close()
    return out.getvalue(), meant, losses


def _put(sheet: Any, row: int, column: int, value: Value) -> None:
    if value != "":
        (sheet.write_string if isinstance(value, str) else sheet.write_number)(row, column, value)
