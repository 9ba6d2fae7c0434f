"""ODS. No well-kept library reads it a row at a time with its styles, so its XML is read here."""

import re
from collections.abc import Iterator
from itertools import product
from typing import Any

from frcs import limits
from frcs.formats.sheet.cells import Content, Sheet, fits
from frcs.formats.sheet.workbooks import appearance
from frcs.formats.sheet.workbooks.appearance import PLAIN, Font
from frcs.formats.sheet.workbooks.archive import Archive, attribute, local_name
from frcs.formats.sheet.workbooks.grid import Grid, Workbook

_SPACES = {"s": " ", "tab": "\t", "line-break": "\n"}
_MOST_SPACES = 32_767
"""As many characters as Excel's cell holds."""


def read(archive: Archive, book: Workbook) -> Iterator[Sheet]:
    styles = _Styles()
    for element in archive.elements("styles.xml", "style") if "styles.xml" in archive else ():
        styles.add(element)
    table = _Table(Grid(book), styles)
    for element in archive.elements("content.xml", "style", "table-column", "table-row", "table"):
        match local_name(element):
            case "style":
                styles.add(element)
            case "table-column":
                table.add_columns(element)
            case "table-row":
                table.add_rows(element)
            case "table":
                is_hidden = attribute(element, "style-name") in styles.hidden
                yield table.grid.sheet(attribute(element, "name"), is_hidden)
                table = _Table(Grid(book), styles)


def _times(element: Any, name: str) -> int:
    return int(attribute(element, name, "1"))


def _is_hidden(element: Any) -> bool:
    return attribute(element, "visibility", "visible") != "visible"


class _Styles:
    def __init__(self) -> None:
        self.changes: dict[str, dict[str, Any]] = {}
        """The fields of a font that each style sets."""
        self.hidden: set[str] = set()

    def add(self, style: Any) -> None:
        name = attribute(style, "name")
        own = self.changes[name] = dict(self.changes.get(attribute(style, "parent-style-name"), {}))
        for properties in style:
            lines = {attribute(properties, f"text-line-through-{key}") for key in ("style", "type")}
            if any(lines):
                own["is_struck"] = "none" not in lines
            if shift := attribute(properties, "text-position").partition(" ")[0]:
                is_lower = shift.startswith(("sub", "-"))
                own["position"] = "subscript" if is_lower else "superscript" * (shift != "0%")
            if attribute(properties, "display") == "false":
                self.hidden.add(name)

    def font(self, style: str, around: Font = PLAIN) -> Font:
        return around._replace(**self.changes.get(style, {}))

    def runs(self, element: Any, around: Font) -> Iterator[tuple[str, Font]]:
        font = self.font(attribute(element, "style-name"), around)
        spaces = _SPACES.get(local_name(element), "") * min(_times(element, "c"), _MOST_SPACES)
        yield spaces + (element.text or ""), font
        for child in element:
            yield from self.runs(child, font)
            yield child.tail or "", font


class _Table:
    def __init__(self, grid: Grid, styles: _Styles) -> None:
        self.grid, self.styles = grid, styles
        self.column_styles: list[str] = []
        self.row = 0

    def add_columns(self, element: Any) -> None:
        first = len(self.column_styles)
        count = min(_times(element, "number-columns-repeated"), limits.SHEET_COLUMNS - first)
        self.column_styles += [attribute(element, "default-cell-style-name")] * count
        if _is_hidden(element):
            self.grid.hide(columns=range(first, first + count))

    def add_rows(self, element: Any) -> None:
        rows = range(self.row, self.row + _times(element, "number-rows-repeated"))
        self.row, columns = rows.stop, range(0)
        if _is_hidden(element):
            self.grid.hide(rows=rows)
        for cell in element:
            columns = range(columns.stop, columns.stop + _times(cell, "number-columns-repeated"))
            self._add_cells(cell, rows, columns)

    def _add_cells(self, cell: Any, rows: range, columns: range) -> None:
        grid, top, left = self.grid, rows.start, columns.start
        style = attribute(cell, "style-name") or "".join(self.column_styles[left : left + 1])
        content = self._content(cell, self.styles.font(style))
        if not content.is_blank and local_name(cell) == "table-cell":
            grid.too_large |= not fits(rows.stop, columns.stop)
            for row, column in product(rows, columns) if fits(rows.stop, columns.stop) else ():
                grid.put(row, column, content)
        height, width = _times(cell, "number-rows-spanned"), _times(cell, "number-columns-spanned")
        if height * width > 1:
            grid.merge(range(top, top + height), range(left, left + width))
        for note in cell.iterfind("{*}annotation"):
            grid.add_note(top, left, " ".join("".join(p.itertext()) for p in note.iterfind("{*}p")))

    def _content(self, cell: Any, font: Font) -> Content:
        kinds = [value for name, value in cell.items() if name.endswith("}value-type")]
        runs = [
            run for p in cell.iterfind("{*}p") for run in (("\n", font), *self.styles.runs(p, font))
        ][1:]
        self.grid.book.count(0, sum(len(own) for own, _ in runs))
        shown = "".join(own for own, _ in runs)
        match kinds:
            case [*_, "error"]:
                return appearance.ERROR
            case [] if attribute(cell, "formula") and not runs:
                return appearance.UNCALCULATED
            case ["date" | "time", *_]:
                return appearance.date(shown, font)
            case ["boolean", *_]:
                return appearance.whole_cell(attribute(cell, "boolean-value").upper(), font)
            case ["float" | "percentage" | "currency", *_]:
                value = float(attribute(cell, "value"))
                return appearance.number(value, font, _number_format(shown))
        if len({own for text, own in runs if text}) > 1:
            return appearance.text(runs)
        font = next((own for text, own in runs if text), font)
        return appearance.whole_cell(shown or attribute(cell, "string-value"), font)


def _number_format(shown: str) -> str:
    """ODS stores a number as it is shown. This is Excel's format for the text around its digits."""
    around = re.split(r"[-(]?[.,]?[0-9](?:[0-9.,/\s]*[0-9])?(?:E[-+]?[0-9]+)?\)?", shown)
    return "0".join(re.sub(r"([^%])", r"\\\1", own) for own in around) if shown else ""
