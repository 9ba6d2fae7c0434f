"""Rows that were pasted one column out of place."""

import re
from itertools import groupby
from typing import NamedTuple

from frcs.formats.importing import Broken
from frcs.formats.sheet.cells import BLANK, Cell, Content, Sheet, content_at
from frcs.formats.sheet.columns import SUBFRAMES, WORD_BITS, Columns
from frcs.formats.sheet.conversions import stated_sign
from frcs.formats.sheet.locations import read_location
from frcs.formats.sheet.row import Row


class Shift(NamedTuple):
    column: int
    side: str
    """To which the cells from that column on have slipped."""

    def undone(self, row: list[Content]) -> list[Content]:
        head = row[: self.column]
        return (
            [*head, BLANK, *row[self.column :]]
            if self.side == "left"
            else head + row[self.column + 1 :]
        )


def displaced_runs(
    sheet: Sheet, rows: list[int], columns: Columns
) -> list[tuple[list[int], Shift]]:
    """Some such rows give a location as they stand, which would be wrong. So a run takes in every
    neighbour that fits the same shift, if at least two of its rows, and half, give none."""

    def is_located(r: int, shift: Shift | None = None) -> bool:
        own = shift.undone(sheet.rows[r]) if shift else sheet.rows[r]
        cells = {k: Cell(content_at(own, c), sheet.source, r, c) for k, c in columns.roles.items()}
        is_named = not shift or re.search(r"[^\W\d]", cells["name"].words)
        return bool(is_named) and _is_located(Row(cells, columns))

    wrong = {r for r in rows if len(sheet.filled(r)) > 1 and not is_located(r)}
    runs: list[tuple[list[int], Shift]] = []
    shifts = [
        Shift(c, side) for c in range(columns.roles["word"] + 1) for side in ("right", "left")
    ]
    for shift in shifts:
        if sum(is_located(r, shift) for r in wrong) < 2:
            continue
        taken = {r for run, _ in runs for r in run}
        fitting = {r for r in rows if r not in taken and is_located(r, shift)}
        for fits, group in groupby(rows, fitting.__contains__):
            run = list(group)
            if fits and len(wrong.intersection(run)) >= max(2, len(run) / 2):
                runs.append((run, shift))
                wrong -= set(run)
    return runs


def _is_located(row: Row) -> bool:
    try:
        read_location(row)
        stated_sign(row)  # of all the cells after the name, this shows a displaced row first
    except Broken:
        return False
    return max(row.subframes, default=1) <= SUBFRAMES and (row.bits or (1, 1))[1] <= WORD_BITS
