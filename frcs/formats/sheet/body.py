"""The rows below a header: parameters, blanks that mean "as above", and rows that are left out."""

import re
from contextlib import suppress

from frcs.formats import codes
from frcs.formats.importing import Broken, Importer
from frcs.formats.options import SheetOptions
from frcs.formats.sheet import prose
from frcs.formats.sheet.cells import Cell, Sheet
from frcs.formats.sheet.columns import Columns, find_columns
from frcs.formats.sheet.displaced import displaced_runs
from frcs.formats.sheet.headings import BITS
from frcs.formats.sheet.lone_rows import LoneRows
from frcs.formats.sheet.marks import name_without_marks
from frcs.formats.sheet.row import Row
from frcs.formats.sheet.rows import check_remarks, read_row
from frcs.formats.sheet.tables import Table
from frcs.wording import counted, listed

_DITTO = ('"', "''", "\u3003", "ditto", "same", "as above", "same as above")
_LOCATION = ("word", "subframe", "frame", "cycle")

Cells = dict[str, Cell]


class Body:
    """Reads one table."""

    def __init__(
        self, table: Table, options: SheetOptions, own_fields: list[str] | None, importer: Importer
    ) -> None:
        self.sheet, self.importer, self.numbers = table.sheet, importer, table.rows
        self.columns = find_columns(table, self.numbers, options, own_fields)
        if not table.is_own and (displaced := self._displaced()):
            self.numbers = [r for r in self.numbers if r not in displaced]
            self.columns = find_columns(table, self.numbers, options, own_fields)
        self.above: Cells = {}

    def _displaced(self) -> set[int]:
        runs = displaced_runs(self.sheet, self.numbers, self.columns)
        for run, shift in runs:
            rows = f"{run[0] + 1} to {run[-1] + 1}"
            message = (
                f"rows {rows} lie one column too far to the {shift.side}, from here on. "
                f"These {counted(len(run), 'row')} are left out."
            )
            hint = "Move their cells under the right headings, or give them a header row."
            place = self.sheet.cell(run[0], shift.column).place
            self.importer.report(codes.not_understood, place, message, hint)
            self.importer.carry(f"Rows {rows} were out of place, and are left out.")
        return {r for run, _ in runs for r in run}

    def rows(self, lone: LoneRows) -> list[Row]:
        found: list[Row] = []
        for r in self.numbers:
            cells = {role: self.sheet.cell(r, c) for role, c in self.columns.roles.items()}
            more = [cell for c in self.columns.more if (cell := self.sheet.cell(r, c)).words]
            if r == self.numbers[-1] and _is_total(cells) and not self.columns.is_own:
                if not _is_blank(cells, *BITS):  # it may be a parameter after all
                    lone.take(r)
                break
            if not more and _is_lone(self.sheet, r, cells, is_first=not (found or self.above)):
                if not self._is_wrapped_prose(r):
                    lone.take(r)
                self.above = {}
            elif row := self._row(r, Row(cells, self.columns, more=more)):
                lone.place_in_section(row)
                if not self.columns.is_own:
                    check_remarks(row, [self.sheet.cell(r, c) for c in self.columns.remarks])
                    _check_blank_gain(row, found[-1] if found else row)
                found.append(row)
        return found

    def _is_wrapped_prose(self, r: int) -> bool:
        """A description that goes on in the next row, as in a table from a PDF."""
        cell, *others = self.sheet.filled(r)
        is_remark = cell.column > 0 and cell.column in self.columns.remarks
        return is_remark and not others and not prose.has_terms(cell.words)

    def _row(self, r: int, row: Row) -> Row | None:
        """None if it has an error."""
        placing = row.cells.keys() & {"name", *_LOCATION, *BITS}
        row.is_struck = any(row.cells[role].content.is_struck for role in placing)
        if not row.more:
            _complete(row, self.above)
        if row.is_struck:
            row.cells = {role: _unstruck(cell) for role, cell in row.cells.items()}
        self.above, name = dict(row.cells), row.cells["name"]
        first = self.sheet.cell(r, name.column)
        known_as = name.words if self.columns.is_own else name_without_marks(name.words)[0]
        with self.importer.parameter(known_as, name.place):
            if row.is_struck:
                message = f"row {r + 1} is struck out in its name or location, and is left out."
                self.importer.report(codes.not_understood, first.place, message)
                with suppress(Broken):
                    read_row(row)
                    return row
                return None
            if not name.words and not row.more:
                raise Broken(name.place, f"this cell {name.content.fault or 'gives no name'}.")
            read_row(row)
            if r in self.sheet.hidden_rows:
                row.guess(first, "this row is hidden, but is read.")
            fields = self.columns.fields.items()
            row.fields |= {
                n: text for n, c in fields if (text := self.sheet.cell(r, c).content.text.strip())
            }
            return row
        return None


def _unstruck(cell: Cell) -> Cell:
    """For a row that goes on below one that is struck out, or a variant that names that."""
    doubt = "is taken from a row that is struck out" * bool(cell.words)
    return cell._replace(content=cell.content._replace(is_struck=False, doubt=doubt))


def _is_blank(cells: Cells, *roles: str) -> bool:
    return all(cells[role].content.is_blank for role in roles if role in cells)


def _is_total(cells: Cells) -> bool:
    return cells["name"].words.lower() in ("total", "grand total")


def _is_lone(sheet: Sheet, r: int, cells: Cells, is_first: bool) -> bool:
    """A heading or a footnote; or, above the first parameter, one more row of the header."""
    has_word = re.match(r"\W*\d", cells["word"].words) or cells["word"].words.lower() in _DITTO
    if has_word or cells["word"].content.fault:
        return False
    if len(filled := sheet.filled(r)) == 1:
        return _is_blank(cells, *BITS) or bool(re.search(r"[^\W\d]{3}", filled[0].words))
    return is_first and _is_blank(cells, "name")


def _complete(row: Row, above: Cells) -> None:
    """A row with no name goes on with the parameter above. A row with bits but no word lies in
    the word above; that is a guess."""
    cells = row.cells
    roles = {role for role, cell in cells.items() if cell.words.lower() in _DITTO}
    blank = {role for role, cell in cells.items() if cell.content.is_blank}
    has_bits = not _is_blank(cells, *BITS)
    guessed: set[str] = set()
    if "name" in blank | roles:
        roles |= blank - {*BITS} if has_bits else blank
    elif "word" in blank and has_bits:
        roles |= blank & {*_LOCATION}
        guessed = {"word"}
    else:
        roles |= (guessed := blank & row.columns.as_above)
    if above:
        for role in guessed:
            row.guess(role, f"its {role} is blank, and is taken from the row above.")
        cells |= {role: above[role] for role in roles}


def _check_blank_gain(row: Row, above: Row) -> None:
    """With a unit, it has a warning already."""
    is_blank = "gain" in row.cells and _is_blank(row.cells, "gain", "unit", "type", "labels")
    if (
        is_blank
        and above.gain not in (None, 1)
        and row.width == above.width > 1
        and not row.is_spare
    ):
        row.guess(
            "gain", "its resolution is blank, and is taken to be 1, not that of the row above."
        )


def report_columns(columns: Columns, rows: list[Row], importer: Importer) -> None:
    for cell, message, hint in columns.guesses:
        importer.assume(cell.place, message, hint)
    if not columns.is_own:
        first = columns.header[min(columns.roles.values())].cell
        importer.report(codes.columns_taken, first.place, columns.summary())
    if unread := [cell for row in rows for cell in row.unread]:
        texts = listed(dict.fromkeys(f'"{cell.words[:30]}"' for cell in unread), most=4)
        message = f"ranges or labels in {counted(len(unread), 'cell')} are kept as text: {texts}."
        importer.report(codes.not_carried_over, unread[0].place, message)
