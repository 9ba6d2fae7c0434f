"""Gather the cells of a workbook's sheets, within the limits."""

from frcs import limits
from frcs.diagnostics import Source
from frcs.errors import LayoutError
from frcs.formats import codes
from frcs.formats.sheet.cells import (
    BLANK,
    NOTHING,
    Content,
    Sheet,
    content_at,
    fits,
    workbook_source,
)

MOST_CELLS = 2 * limits.CELLS
"""Of all sheets: one that is too large to be read, and one that is not."""
_COVERED = Content(doubt="is merged with one to its left")


def past_limit(path: str, limit: str) -> LayoutError:
    message = f"This workbook goes past the limit of {limit}."
    return LayoutError([codes.limit_exceeded.at(Source(path).place(), message)])


class Workbook:
    """Counts what the sheets hold together. A few bytes of a file can repeat a cell endlessly."""

    def __init__(self, path: str) -> None:
        self.path = path
        self._cells = self._characters = 0

    def count(self, cells: int, characters: int = 0) -> None:
        self._cells += cells
        self._characters += characters
        if self._cells > MOST_CELLS:
            raise past_limit(self.path, f"{MOST_CELLS:,} cells")
        if self._characters > limits.FILE_BYTES:
            raise past_limit(self.path, f"{limits.FILE_BYTES >> 20} MiB of text")


class Grid:
    """One sheet, while it is read. Rows and columns count from 0."""

    def __init__(self, book: Workbook) -> None:
        self.book = book
        self.rows: list[list[Content]] = []
        self.width = 0
        self.too_large = False
        self.hidden_rows: set[int] = set()
        self.hidden_columns: set[int] = set()
        self.doubts: list[str] = []
        self._merged: list[tuple[range, range]] = []

    def put(self, row: int, column: int, content: Content) -> None:
        if not (content.words or content.fault or content.doubt):
            return
        width = max(self.width, column + 1)
        if not fits(max(len(self.rows), row + 1), width):
            self.too_large = True
            return
        self.width = width
        self.rows.extend([] for _ in range(len(self.rows), row + 1))
        cells = self.rows[row]
        self.book.count(1, len(content.text))
        cells.extend([BLANK] * (column + 1 - len(cells)))
        cells[column] = content

    def hide(self, rows: range = range(0), columns: range = range(0)) -> None:
        rows, columns = rows[: limits.SHEET_ROWS], columns[: limits.SHEET_COLUMNS]
        self.book.count(len(rows) + len(columns))
        self.hidden_rows.update(rows)
        self.hidden_columns.update(columns)

    def merge(self, rows: range, columns: range) -> None:
        self._merged.append((rows, columns))

    def add_note(self, row: int, column: int, note: str) -> None:
        """What a spreadsheet shows when the pointer rests on a cell."""
        content = content_at(self.rows[row], column) if row < len(self.rows) else BLANK
        self.put(row, column, content._replace(doubt=f'has the note "{" ".join(note.split())}"'))

    def sheet(self, name: str, hidden: bool) -> Sheet:
        for rows, columns in self._merged:
            self._fill(rows[: max(len(self.rows) - rows.start, 0)], columns[: self.width])
        self.book.count(len(self.rows) * self.width - sum(map(len, self.rows)))
        source = workbook_source(self.book.path, name, self.rows)
        unseen = frozenset(self.hidden_rows), frozenset(self.hidden_columns)
        return Sheet(source, self.rows, name, "", hidden, *unseen, self.too_large, self.doubts)

    def _fill(self, rows: range, columns: range) -> None:
        """A value that spans rows holds for each. One that spans columns lies in the first."""
        content = content_at(self.rows[rows[0]], columns[0]) if rows and columns else BLANK
        for row in () if content.is_blank else rows:
            self.put(row, columns[0], content)
            for column in () if content.words.lower() in NOTHING else columns[1:]:
                if column < self.width:
                    self.put(row, column, _COVERED)
