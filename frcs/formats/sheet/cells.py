"""Tables of text, whose cells know their places."""

import re
from bisect import bisect_right
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from frcs import limits
from frcs.diagnostics import Place, Source
from frcs.errors import LayoutError
from frcs.formats import codes

SEPARATORS = ",;\t|"


@dataclass(frozen=True)
class SheetSource(Source):
    """The text of a CSV file; or a sheet of a workbook, with a line for each row."""

    starts: list[tuple[int, int, int]] = field(default_factory=list, compare=False)
    """The offset, row and column of each cell."""
    headings: dict[int, list[str]] = field(default_factory=dict, compare=False)
    """By the row that they stand in."""

    def cell(self, place: Place) -> str:
        start = self.offset(place.line, place.column)
        if not self.starts or (place[1:3] == place[3:] and not start):
            return ""
        _, row, column = self.starts[max(bisect_right(self.starts, (start + 1,)) - 1, 0)]
        above = self.headings.get(max((r for r in self.headings if r < row), default=-1), [])
        heading = "".join(f" ({text})" for text in above[column : column + 1] if text)
        return f"Row {row + 1}, column {letters(column)}{heading}."


class Cell(NamedTuple):
    text: str
    place: Place
    fault: str = ""
    """Why it has no value that can be used, in words that follow "this cell"."""
    is_number: bool = False
    """A workbook holds it as a number, so its point is a decimal point."""

    @property
    def words(self) -> str:
        """Its text without stray white space."""
        return " ".join(self.text.split())


class Table(NamedTuple):
    source: SheetSource
    rows: list[list[Cell]]
    hidden: bool = False
    separator: str = ""


def letters(column: int) -> str:
    return (letters(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)


def check_size(rows: int, columns: int, path: str) -> None:
    if rows > limits.SHEET_ROWS or columns > limits.SHEET_COLUMNS or rows * columns > limits.CELLS:
        message = (
            f"This goes past the limits for a sheet: {limits.SHEET_ROWS:,} rows, "
            f"{limits.SHEET_COLUMNS} columns and {limits.CELLS:,} cells."
        )
        raise LayoutError([codes.limit_exceeded.at(Source(path).place(), message)])


def records(text: str, separator: str) -> Iterator[list[tuple[str, int, int]]]:
    """The rows of CSV: each cell's text and span. The module csv does not give the spans."""
    end = re.escape(separator)
    cell = re.compile(rf' *"((?:[^"]|"")*+)" *(?=[{end}\n]|\Z)|[^{end}\n]*').match
    row, offset = [], 0
    while offset <= len(text) and (found := cell(text, offset)):
        row.append((found[0] if found[1] is None else found[1].replace('""', '"'), *found.span()))
        offset = found.end() + 1
        if text[offset - 1 : offset] != separator:
            yield row
            row = []


def text_table(source: Source, separator: str) -> Table:
    own = SheetSource(source.path, source.text, source.newline, source.encoding)
    rows: list[list[Cell]] = []
    for r, record in enumerate(records(source.text, separator)):
        while record and not record[-1][0]:
            record.pop()
        check_size(r + 1, len(record), source.path)
        own.starts.extend((start, r, c) for c, (_, start, _) in enumerate(record))
        rows.append([Cell(text, own.place(start, stop)) for text, start, stop in record])
    return Table(own, rows, separator=separator)


def grid_table(path: str, name: str, grid: list[list[Cell]], hidden: bool) -> Table:
    """A sheet of a workbook, whose cells have no places yet."""
    text = "\n".join(" | ".join(cell.words for cell in row) for row in grid)
    source = SheetSource(f"{path}!{name}", text, archive=path)
    for r, row in enumerate(grid):
        start = source.line_starts[r]
        for c, cell in enumerate(row):
            source.starts.append((start, r, c))
            row[c] = cell._replace(place=source.place(start, start + len(cell.words)))
            start += len(cell.words) + len(" | ")
    return Table(source, grid, hidden)
