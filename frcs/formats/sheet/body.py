"""The rows below a header: blanks that mean "as above", rows out of place, and bad rows."""

import re
from itertools import groupby

from frcs.formats import codes
from frcs.formats.importing import Broken, Importer
from frcs.formats.sheet.cells import Cell
from frcs.formats.sheet.columns import Columns
from frcs.formats.sheet.rows import Row, RowReader
from frcs.wording import counted

_DITTO = ('"', "''", "\u3003", "ditto", "same", "as above", "same as above")
_BITS = ("bits", "lsb", "msb", "start_bit", "end_bit", "length")


def read_rows(rows: dict[int, list[Cell]], columns: Columns, importer: Importer) -> list[Row]:
    """`rows` are by their numbers in the sheet, and have no empty one."""
    found: list[Row] = []
    above: dict[str, Cell] = {}
    displaced = _displaced(rows, columns, importer)
    last = max(rows, default=0)
    for number, cells in (entry for entry in rows.items() if entry[0] not in displaced):
        own = _by_role(cells, columns)
        more = [cells[i] for i in columns.more if i < len(cells) and cells[i].words]
        filled = [cell for cell in cells if not _is_blank(cell)]
        if number == last and own["name"].words.lower() in ("total", "grand total"):
            break
        if (
            not found
            and not above
            and _is_blank(own["name"])
            and not re.search(r"\d", own["word"].words)
        ):
            continue  # a second row of headings, or of their units
        if len(filled) == 1 and not more and all(_is_blank(own.get(r)) for r in ("word", *_BITS)):
            above = {}  # a heading or a footnote
            continue
        own, copied = _completed(own, above, columns) if not more else (own, [])
        above = own
        with importer.parameter(own["name"].words, own["name"].place):
            if not own["name"].words and not more:
                raise Broken(
                    own["name"].place, f"this cell {own['name'].fault or 'gives no name'}."
                )
            row = RowReader(own, columns).whole()
            row.guesses += [
                (at.place, f"its {role} is blank, and is taken from the row above.")
                for role, at in copied
            ]
            row.fields |= {
                n: cells[i].text.strip() for n, i in columns.fields.items() if i < len(cells)
            }
            row.more = more
            found.append(row)
    return found


def _is_blank(cell: Cell | None) -> bool:
    return cell is None or not (cell.words or cell.fault)


def _by_role(cells: list[Cell], columns: Columns) -> dict[str, Cell]:
    beyond = Cell("", cells[-1].place)
    return {role: cells[i] if i < len(cells) else beyond for role, i in columns.roles.items()}


def _completed(
    own: dict[str, Cell], above: dict[str, Cell], columns: Columns
) -> tuple[dict[str, Cell], list[tuple[str, Cell]]]:
    """A row with no name goes on with the parameter above. A row with bits but no word lies in
    the word above; that is a guess, and the cells that were guessed are given too."""
    roles = {role for role, cell in own.items() if cell.words.lower() in _DITTO}
    blank = {role for role, cell in own.items() if _is_blank(cell)}
    guessed: set[str] = set()
    if "name" in blank | roles:
        roles |= blank - ({*_BITS} if own.keys() & {*_BITS} - blank else set())
    elif "word" in blank and own.keys() & {*_BITS} - blank:
        roles |= blank & {"word", "subframe", "frame", "cycle"}
        guessed = {"word"}
    else:
        roles |= (guessed := blank & columns.as_above)
    completed = own | {role: above[role] for role in roles if above}
    return completed, [(role, own[role]) for role in guessed if above]


def _is_located(cells: list[Cell], columns: Columns) -> bool:
    try:
        row = RowReader(_by_role(cells, columns), columns).location()
    except Broken:
        return False
    return max(row.subframes, default=1) <= 4 and (row.bits or (1, 1))[1] <= 12


def _shifts(cells: list[Cell], columns: Columns) -> set[tuple[int, int]]:
    """Each column from which the cells could be moved by one, and which way, to give a location."""
    blank = Cell("", cells[0].place)
    moved = {
        (i, way): [*cells[:i], blank, *cells[i:]] if way > 0 else cells[:i] + cells[i + 1 :]
        for i in range(min(len(cells), columns.roles["word"] + 1))
        for way in (1, -1)
    }
    named = columns.roles["name"]
    return {
        shift
        for shift, own in moved.items()
        if named < len(own)
        and re.search(r"[^\W\d]", own[named].words)
        and _is_located(own, columns)
    }


def _displaced(rows: dict[int, list[Cell]], columns: Columns, importer: Importer) -> set[int]:
    """The rows that were pasted a column out of place. Some of those give a location as they
    stand, which would be wrong; so a run takes in every neighbour that fits the same move."""
    wrong = {n for n, cells in rows.items() if not columns.more and not _is_located(cells, columns)}
    fits = {n: _shifts(cells, columns) for n, cells in rows.items()} if len(wrong) > 1 else {}
    found: set[int] = set()
    for shift in sorted({shift for n in wrong for shift in fits.get(n, ())}):
        for is_fit, group in groupby(rows, lambda n: shift in fits[n] and n not in found):  # noqa: B023
            run = list(group)
            if is_fit and len(wrong.intersection(run)) >= max(2, len(run) / 2):
                found.update(run)
                side = "left" if shift[1] > 0 else "right"
                message = (
                    f"rows {run[0]} to {run[-1]} lie one column too far to the {side}, from here "
                    f"on. These {counted(len(run), 'row')} are left out."
                )
                hint = "Move their cells under the right headings, or give them a header row."
                importer.report(codes.not_understood, rows[run[0]][shift[0]].place, message, hint)
                importer.carry(f"Rows {run[0]} to {run[-1]} were out of place, and are left out.")
    return found
