"""Tables to a layout."""

import re
from itertools import pairwise, zip_longest
from pathlib import Path

from frcs.diagnostics import Source
from frcs.formats import codes
from frcs.formats.assumptions import note
from frcs.formats.importing import Importer
from frcs.formats.options import SheetOptions
from frcs.formats.sheet import entries
from frcs.formats.sheet.body import read_rows
from frcs.formats.sheet.cells import Cell, Table, text_table
from frcs.formats.sheet.columns import find_columns
from frcs.formats.sheet.grouping import Group, fill_rate, grouped
from frcs.formats.sheet.headings import MORE, is_header, role_of, separator_of
from frcs.formats.sheet.rows import Row
from frcs.formats.text import refusal
from frcs.formats.yaml.emitter import scalar
from frcs.formats.yaml.reader import read_tree
from frcs.model import Layout, Parameter
from frcs.semantics.ranges import extent
from frcs.semantics.timing import retime_if_lengthened
from frcs.wording import number, quoted

FACTS = {
    "Aircraft": "aircraft",
    "Serial number": "serial_number",
    "Words per second": "words_per_second",
    "Frame counter (YAML)": "frame_counter",
    MORE: "",
}
"""The labels of rows, outside any table, that say something of the whole frame."""


def read(source: Source, options: SheetOptions) -> Layout:
    separator = separator_of(source.text, options) or ","
    return _Reader(source.path, options).layout([text_table(source, separator)])


def read_workbook(data: bytes, path: str, options: SheetOptions) -> Layout:
    from frcs.formats.sheet.workbooks import tables

    return _Reader(path, options).layout(tables(data, path))


def _with_subheadings(header: list[Cell], below: list[Cell], options: SheetOptions) -> list[Cell]:
    """A heading such as Bits may stand over two columns, which the next row calls MSB and LSB."""
    if any(re.search(r"\d", cell.words) for cell in below):
        return header
    paired = ("msb", "lsb", "start_bit", "end_bit", "length", "min", "max")
    return [
        low if low and role_of(low.words, options)[0] in paired else top or low
        for top, low in zip_longest(header, below)
    ]


class _Reader:
    def __init__(self, path: str, options: SheetOptions) -> None:
        self.path, self.options = path, options
        self.importer = Importer("sheet")
        self.rows: list[Row] = []
        self.facts: dict[str, list[Cell]] = {}
        self.headers: list[Cell] = []
        self.field_names: dict[str, None] = {}
        self.is_own = False
        """frcs wrote it, so it is taken exactly as it stands."""

    def layout(self, tables: list[Table]) -> Layout:
        for table in tables:
            self._take(table)
        if not self.headers:
            hint = (
                "If this is a sheet with other headings, say what they are in a YAML file that "
                "extends it, as in columns: {Bezeichnung: name, Wort: word}"
            )
            raise refusal(
                self.path, "This is not a layout: no row has the headings Name and Word.", hint
            )
        rows = [row for row in self.rows if self.is_own or not self._is_sync(row)]
        words = self._words()
        groups = grouped(rows, words, self.importer)
        for group in groups.values():
            fill_rate(group, words)
        names = list(self.field_names | dict.fromkeys(name for row in rows for name in row.fields))
        root = entries.tree(self.facts, words, names, groups, self.headers[0].place, self.importer)
        layout = read_tree(root)
        layout.reading.lacks_rate = not self.is_own and "words_per_second" not in self.facts
        for p in layout.parameters:
            if p.name in groups:
                self._finish(p, groups[p.name], words)
        for name, guess in self.importer.guesses:
            if name is None or name in layout:
                note(layout, layout[name] if name else layout, guess)
        layout.reading.format, layout.reading.yaml = "sheet", []
        layout.reading.diagnostics += self.importer.reading.diagnostics
        layout.reading.unread += self.importer.reading.unread
        return layout

    def _take(self, table: Table) -> None:
        """A sheet may hold several tables, each under its own header."""
        rows = table.rows
        starts = [r for r, row in enumerate(rows) if self._is_header(row)]
        if table.hidden:
            if starts:
                message = "this sheet is hidden, so it is left out."
                self.importer.report(codes.not_understood, table.source.place(), message)
            return
        for row in rows[: starts[0] if starts else None]:
            filled = [cell for cell in row if cell.words]
            label = filled[0].words.rstrip(":").lower() if len(filled) > 1 else ""
            given = filled[1:2] + [c for c in filled[2:] if c.text.startswith(entries.CONTINUED)]
            self.facts |= {key: given for text, key in FACTS.items() if text.lower() == label}
        if (
            not starts
            and table.source.archive
            and sum(map(any, ([c.words for c in row[2:]] for row in rows))) > 3
        ):
            message = "this sheet has no row with the headings Name and Word, so it is not read."
            self.importer.report(codes.not_carried_over, table.source.place(), message)
        for start, stop in pairwise([*starts, len(rows)]):
            if stop == start + 1 < len(rows):
                continue  # the upper of two rows of headings, whose merged cells fill both
            header = _with_subheadings(
                rows[start], rows[start + 1] if stop > start + 1 else [], self.options
            )
            body = {
                r + 1: rows[r]
                for r in range(start + 1 + (header[: len(rows[start])] != rows[start]), stop)
                if any(c.words or c.fault for c in rows[r])
            }
            table.source.headings[start] = [cell.words for cell in header]
            columns = find_columns(header, list(body.values()), self.options, self.importer)
            columns.likely_decimal = "," if table.separator == ";" else "."
            self.headers.append(header[columns.roles["word"]])
            self.field_names |= dict.fromkeys(columns.fields)
            self.is_own |= bool(columns.more)
            self.rows += read_rows(body, columns, self.importer)

    def _is_header(self, row: list[Cell]) -> bool:
        texts = [cell.words for cell in row]
        has_numbers = any(re.fullmatch(r"[2-9]|\d\d+", text) for text in texts)
        is_data = bool(self.is_own) or has_numbers
        return not is_data and is_header(texts, self.options)

    def _is_sync(self, row: Row) -> bool:
        """The layout gets its sync words anyway."""
        return row.words == [1] and row.width == 12 and "sync" in row.name.lower()

    def _words(self) -> int:
        """The rate: as stated, or else the least usual one that holds every word."""
        stated = "".join(cell.words for cell in self.facts.get("words_per_second", [])[:1])
        if self.options.words or re.fullmatch(r"[1-9]\d{0,5}", stated):
            return self.options.words or int(stated)
        last = max((word for row in self.rows for word in row.words), default=1)
        words = min(max(64, 1 << (last - 1).bit_length()), 8192)
        if not self.is_own and not stated:
            lines = [
                f"extends: {scalar(Path(self.path).name)}",
                "aircraft: its make and model",
                "serial_number: its serial numbers",
                f"words_per_second: {words}",
            ]
            if any(row.cycles for row in self.rows):
                lines.append("frame_counter: {word: ..., subframe: ..., lsb: ...}")
            message = (
                f"the sheet does not give the rate, which is taken to be {words} words a second."
            )
            hint = "Write a YAML file beside it with these lines, and use that file:\n" + "\n".join(
                lines
            )
            self.importer.report(codes.default_rate, self.headers[0].place, message, hint)
            self.importer.carry(f"The rate is taken to be {words} words a second.")
        return words

    def _finish(self, p: Parameter, group: Group, words: int) -> None:
        with self.importer.parameter(p.name, p.place()):
            for place, guess in (guess for row in group for guess in row.guesses):
                self.importer.assume(place, guess)
            if self.is_own:
                return
            retime_if_lengthened(p, words)
            if p.range and p.range[0] < 0 and not p.signed and (extent(p) or [-1])[0] >= 0:
                message = (
                    f"its range {quoted(' to '.join(map(number, p.range)))} has negative values, "
                    "but it has no sign or offset, so the range is left out."
                )
                self.importer.assume(
                    p.place("range"), message, "It may lack its sign or its offset."
                )
                p.range = None
