"""Sheets of cells, and the place of each cell in its file."""

import re
from array import array
from bisect import bisect_right
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import lru_cache, partial
from typing import NamedTuple

from frcs import limits
from frcs.diagnostics import Place, Source
from frcs.errors import LayoutError
from frcs.formats import codes

SEPARATORS = ",;\t|"
NOTHING = ("", "-", "--", "na", "n/a", "n.a.", "none")
"""The ways in which a cell says that it has no value."""
_SHOWN_CHARACTERS = 60
"""Of a workbook's cell, in the excerpt under a finding."""


class Content(NamedTuple):
    """What a cell holds. Equal cells may share one, which keeps a large sheet small."""

    text: str = ""
    words: str = ""
    """The text without stray white space."""
    fault: str = ""
    """Why it has no value that can be used, in words that follow "this cell"."""
    doubt: str = ""
    """Likewise, why its value may not be all that a person sees there."""
    is_number: bool = False
    """A workbook holds it as a number, so its point is a decimal point."""
    shown: str = ""
    """The number as its format shows it, if that does more than round it."""
    is_struck: bool = False
    """All of it is struck out."""
    unstyled: str = ""
    """Its words without their fonts, if it has several."""

    @property
    def is_blank(self) -> bool:
        return not (self.words or self.fault)


BLANK = Content()


@lru_cache(maxsize=1024)
def text_content(text: str) -> Content:
    text = text.encode(errors="replace").decode()  # a workbook can spell half a character
    words = " ".join(text.split())
    return Content(text, text if words == text else words)


_Numbers = partial(array, "I")


@dataclass(frozen=True)
class SheetSource(Source):
    """The text of a CSV file; or a sheet of a workbook, with a line for each row."""

    starts: "array[int]" = field(default_factory=_Numbers, compare=False)
    stops: "array[int]" = field(default_factory=_Numbers, compare=False)
    """The offsets of each cell."""
    first_cells: "array[int]" = field(default_factory=lambda: _Numbers([0]), compare=False)
    """For each row, how many cells stand before it."""
    headings: dict[int, list[str]] = field(default_factory=dict, compare=False)
    """By the row that they stand in."""

    def add_row(self, spans: Iterable[tuple[int, int]]) -> None:
        for start, stop in spans:
            self.starts.append(start)
            self.stops.append(stop)
        self.first_cells.append(len(self.starts))

    def cell_place(self, row: int, column: int) -> Place:
        index = min(self.first_cells[row] + column, self.first_cells[row + 1] - 1)
        return self.place(self.starts[index], self.stops[index])

    def cell(self, place: Place) -> str:
        start = self.offset(place.line, place.column)
        if not self.starts or (place[1:3] == place[3:] and not start):
            return ""
        index = max(bisect_right(self.starts, start) - 1, 0)
        row = bisect_right(self.first_cells, index) - 1
        column = index - self.first_cells[row]
        above = self.headings.get(max((r for r in self.headings if r < row), default=-1), [])
        heading = "".join(f" ({text})" for text in above[column : column + 1] if text)
        return f"Row {row + 1}, column {letters(column)}{heading}."


class Cell(NamedTuple):
    content: Content
    source: SheetSource
    row: int
    column: int
    """Both count from 0."""

    @property
    def words(self) -> str:
        return self.content.words

    @property
    def place(self) -> Place:
        return self.source.cell_place(self.row, self.column)


class Sheet(NamedTuple):
    source: SheetSource
    rows: list[list[Content]]
    name: str = ""
    separator: str = ""
    hidden: bool = False
    hidden_rows: frozenset[int] = frozenset()
    hidden_columns: frozenset[int] = frozenset()
    too_large: bool = False
    """It goes past the limits, and only its start is here."""
    doubts: Sequence[str] = ()
    """Why a person may see more in it than was read."""

    def cell(self, row: int, column: int) -> Cell:
        return Cell(content_at(self.rows[row], column), self.source, row, column)

    def filled(self, row: int) -> list[Cell]:
        contents = enumerate(self.rows[row])
        return [Cell(own, self.source, row, c) for c, own in contents if not own.is_blank]


def content_at(row: list[Content], column: int) -> Content:
    return row[column] if column < len(row) else BLANK


def letters(column: int) -> str:
    return (letters(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)


def fits(rows: int, columns: int) -> bool:
    within = rows <= limits.SHEET_ROWS and columns <= limits.SHEET_COLUMNS
    return within and rows * columns <= limits.CELLS


def too_large(path: str) -> LayoutError:
    message = (
        f"This goes past the limits for a sheet: {limits.SHEET_ROWS:,} rows, "
        f"{limits.SHEET_COLUMNS} columns and {limits.CELLS:,} cells."
    )
    return LayoutError([codes.limit_exceeded.at(Source(path).place(), message)])


def records(text: str, separator: str) -> Iterator[list[tuple[str, int, int]]]:
    """The rows of CSV: each cell's text and span. The module csv does not give the spans.

    Of the cells past the limit for columns, only the last that is not empty is given.
    """
    end = re.escape(separator)
    cell = re.compile(rf' *"((?:[^"]|"")*+)" *(?=[{end}\n]|\Z)|[^{end}\n]*').match
    row: list[tuple[str, int, int]] = []
    offset = 0
    while offset <= len(text) and (found := cell(text, offset)):
        own = found[0] if found[1] is None else found[1].replace('""', '"')
        if own or len(row) < limits.SHEET_COLUMNS:
            row[limits.SHEET_COLUMNS :] = [(own, *found.span())]
        offset = found.end() + 1
        if text[offset - 1 : offset] != separator:
            yield row
            row = []


def text_sheet(source: Source, separator: str) -> Sheet:
    own = SheetSource(source.path, source.text, source.newline, source.encoding)
    rows: list[list[Content]] = []
    count = 0
    for record in records(source.text, separator):
        own.add_row(cell[1:] for cell in record)
        while record and not record[-1][0]:
            record.pop()
        rows.append([text_content(text) for text, *_ in record])
        count += len(record)
        if count > limits.CELLS or not fits(len(rows), len(record)):
            raise too_large(source.path)
    return Sheet(own, rows, separator=separator)


def workbook_source(path: str, name: str, rows: list[list[Content]]) -> SheetSource:
    """A workbook has no text, so findings quote its rows with bars between their cells."""
    width = max([1, *map(len, rows)])

    def texts(row: list[Content]) -> list[str]:
        return [own.words[:_SHOWN_CHARACTERS] for own in row] + [""] * (width - len(row))

    text = "\n".join(" | ".join(texts(row)) for row in rows)
    source, start = SheetSource(f"{path}!{name}", text, archive=path), 0
    for row in rows:
        spans = []
        for own in texts(row):
            spans.append((start, start + len(own)))
            start += len(own) + len(" | ")
        source.add_row(spans)
        start = spans[-1][1] + len("\n")
    return source
