"""Sheets to a layout."""

import re
from collections import defaultdict
from pathlib import Path

from frcs.diagnostics import Place, Source
from frcs.errors import LayoutError
from frcs.formats import codes
from frcs.formats.assumptions import note
from frcs.formats.importing import Importer
from frcs.formats.options import NO_OPTIONS, SheetOptions
from frcs.formats.sheet import entries, headings, joins
from frcs.formats.sheet.body import Body, report_columns
from frcs.formats.sheet.cells import Cell, Sheet, text_sheet, too_large
from frcs.formats.sheet.columns import WORD_BITS, Guess, columns_line
from frcs.formats.sheet.former import note_former_names
from frcs.formats.sheet.grouping import (
    Group,
    check_continuations,
    check_samples,
    fill_rate,
    grouped,
)
from frcs.formats.sheet.lone_rows import LoneRows, fact, report_other_sheet
from frcs.formats.sheet.row import Row
from frcs.formats.sheet.tables import Table, row_roles, split
from frcs.formats.text import NoTable
from frcs.formats.yaml.emitter import scalar
from frcs.model import Layout, Parameter
from frcs.semantics.ranges import extent
from frcs.semantics.timing import retime_if_lengthened
from frcs.wording import counted, listed, number, quoted

USUAL_WORDS = (64, 128, 256, 512, 1024, 2048, 4096, 8192)
MOST_ALIKE = 20
"""A warning that holds for more parameters than this is given once, for the whole table."""


def read(source: Source, options: SheetOptions) -> Layout:
    separator = headings.separator_of(source.text, options)
    separator = separator or headings.separator_of(source.text, NO_OPTIONS, nearly=True)
    sheet = text_sheet(source, separator or ",")
    return _Reader(source.path, options).layout([sheet])


def read_workbook(data: bytes, path: str, options: SheetOptions) -> Layout:
    from frcs.formats.sheet.workbooks import sheets

    return _Reader(path, options).layout(sheets(data, path))


class _Reader:
    def __init__(self, path: str, options: SheetOptions) -> None:
        self.path, self.options = path, options
        self.importer = Importer("sheet")
        self.rows: list[Row] = []
        self.field_names: dict[str, None] = {}

    def layout(self, sheets: list[Sheet]) -> Layout:
        found = [(sheet, *split(sheet, self.options)) for sheet in sheets]
        tables = [table for sheet, _, own in found for table in own if not sheet.hidden]
        if not tables:
            raise self._refusal(sheets)
        is_own = any(table.is_own for table in tables)
        place = next(h.cell.place for h in tables[0].header if h.meaning.role == "word")
        stated = (fact(s, r) for s, rows, _ in found if not s.hidden for r in rows)
        facts = dict(filter(None, stated))
        with self.importer.frame(place):
            top = entries.frame_pairs(facts)
        own_fields = entries.listed_fields(top)
        for sheet, preamble, own in found:
            self._take(sheet, preamble, own, own_fields)
        words = self._words(facts, place, is_own)
        rows = [row for row in self.rows if not _is_sync(row)]
        groups = grouped([row for row in rows if not row.is_struck], words, self.importer)
        stems = joins.candidates(groups)
        _prepare(groups, stems, words)
        names = self._field_names(own_fields or [])

        def build(groups: dict[str, Group], importer: Importer) -> Layout:
            return entries.layout(entries.tree(top, words, names, groups, place, importer), groups)

        layout = build(groups, self.importer)
        note_former_names(layout.reading, rows, groups, words, build)
        layout.reading.lacks_rate = not is_own and "words_per_second" not in facts
        self._finish(layout, groups, words)
        joins.Joins(layout, groups, self.importer).report(stems)
        return self._with_findings(layout)

    def _refusal(self, sheets: list[Sheet]) -> LayoutError:
        for sheet in (sheet for sheet in sheets if not sheet.hidden):
            for r, row in enumerate(sheet.rows):
                if headings.is_nearly_header(row_roles(row, NO_OPTIONS)):
                    role = "name" if "word" in row_roles(row, self.options) else "word"
                    return self._lacking_heading(sheet.filled(r), role)
        hint = (
            "If this is a sheet with other headings, say what they are in a YAML file that "
            "extends it, as in columns: {Bezeichnung: name, Wort: word}"
        )
        if any(sheet.source.encoding == "cp1252" for sheet in sheets):
            hint += "\nIt is not UTF-8. From those headings frcs finds a code page such as GBK."
        message = "This is not a layout: no row has the headings Name and Word."
        return NoTable([codes.not_a_layout.at(Source(self.path).place(), message, hint)])

    def _lacking_heading(self, cells: list[Cell], role: str) -> LayoutError:
        unknown = [c for c in cells if not headings.meaning(c.words, self.options).role] or cells
        line = columns_line(self.options, {unknown[0].words: role})
        hint = f"Say which column gives it, in the YAML that extends this sheet.\n{line}"
        message = f"this header has no heading for the {role}, such as {role.title()}."
        return LayoutError([codes.not_a_layout.at(unknown[0].place, message, hint)])

    def _take(
        self, sheet: Sheet, preamble: list[int], tables: list[Table], own_fields: list[str] | None
    ) -> None:
        importer = self.importer
        if tables and sheet.hidden:
            message = "this sheet is hidden, so it is left out."
            importer.report(codes.not_understood, sheet.source.place(), message)
            return
        if not tables and (sheet.hidden or not any(fact(sheet, r) for r in preamble)):
            if preamble or sheet.too_large:
                report_other_sheet(sheet, self.options, importer)
            return
        if sheet.too_large:
            raise too_large(sheet.source.path)
        for doubt in dict.fromkeys(sheet.doubts):
            importer.assume(sheet.source.place(), f"{doubt}.")
        lone = LoneRows(sheet, self.options, {h.meaning.role for t in tables for h in t.header})
        lone.take_preamble(preamble)
        for table in tables:
            body = Body(table, self.options, own_fields, importer)
            rows = body.rows(lone)
            report_columns(body.columns, rows, importer)
            self.field_names |= dict.fromkeys(body.columns.fields)
            self.rows += rows
        lone.report(importer)

    def _field_names(self, own_fields: list[str]) -> list[str]:
        names = self.field_names | dict.fromkeys(name for row in self.rows for name in row.fields)
        return own_fields + [name for name in names if name not in own_fields]

    def _words(self, facts: dict[str, list[Cell]], place: Place, is_own: bool) -> int:
        """The rate: as stated, or else the least usual one that holds every word."""
        stated = "".join(cell.words for cell in facts.get("words_per_second", [])[:1])
        if self.options.words or re.fullmatch(r"[1-9][0-9]{0,5}", stated):
            return self.options.words or int(stated)
        last = max((word for row in self.rows for word in row.words), default=1)
        words = next((words for words in USUAL_WORDS if words >= last), USUAL_WORDS[-1])
        if not is_own and not stated:
            lines = [
                "Write a YAML file beside it with these lines, and use that file:",
                f"extends: {scalar(Path(self.path).name)}",
                "aircraft: its make and model",
                "serial_number: its serial numbers",
                f"words_per_second: {words}",
            ]
            if any(row.cycles for row in self.rows):
                lines.append("frame_counter: {word: ..., subframe: ..., lsb: ...}")
            taken = f"taken to be {words} words a second."
            message = f"the sheet does not give the rate, which is {taken}"
            self.importer.report(codes.default_rate, place, message, "\n".join(lines))
            self.importer.carry(f"The rate is {taken}")
        return words

    def _finish(self, layout: Layout, groups: dict[str, Group], words: int) -> None:
        for p in layout.parameters:
            if p.name in groups and not groups[p.name][0].columns.is_own:
                retime_if_lengthened(p, words)
                _check_range(p, groups[p.name][0])
        alike: dict[str, dict[str, Guess]] = defaultdict(dict)
        for name, group in groups.items():
            for guess in (guess for row in group for guess in row.guesses):
                alike[guess.message].setdefault(name, guess)
        for message, guesses in alike.items():
            if len(guesses) > MOST_ALIKE:
                names = f"{counted(len(guesses), 'parameter')} ({listed(guesses, most=4)})"
                first = next(iter(guesses.values()))
                self.importer.assume(
                    first.cell.place, f"for each of {names}, {message}", first.hint
                )
                continue
            for name, guess in guesses.items():
                with self.importer.parameter(name, guess.cell.place):
                    self.importer.assume(guess.cell.place, message, guess.hint)

    def _with_findings(self, layout: Layout) -> Layout:
        owners: dict[str | None, Layout | Parameter] = {p.name: p for p in layout.parameters[::-1]}
        for name, guess in self.importer.guesses:
            if name is None or name in owners:
                note(layout, owners.get(name, layout), guess)
        layout.reading.format, layout.reading.yaml = "sheet", []
        layout.reading.diagnostics += self.importer.reading.diagnostics
        layout.reading.unread += self.importer.reading.unread
        return layout


def _is_sync(row: Row) -> bool:
    """The layout gets its sync words anyway."""
    fills_first_word = row.words == [1] and row.width == WORD_BITS
    return fills_first_word and "sync" in row.name.lower() and not row.columns.is_own


def _prepare(groups: dict[str, Group], stems: dict[str, list[str]], words: int) -> None:
    """The range in the row of a part is mostly that of the whole number, so it is kept as text."""
    check_continuations({name: own for name, own in groups.items() if not own[0].columns.is_own})
    parts = {name for stem, names in stems.items() if stem not in groups for name in names}
    for name, group in groups.items():
        if not group[0].columns.is_own:
            check_samples(group)
        fill_rate(group, words)
        for row in group:
            if row.range and name in parts:
                row.fields["Stated range"] = " to ".join(map(number, row.range))
            elif row.range:
                row.notes["range"] = row.range


def _check_range(p: Parameter, row: Row) -> None:
    if p.range and p.range[0] < 0 and not p.signed and (extent(p) or [-1])[0] >= 0:
        message = (
            f"its range {quoted(' to '.join(map(number, p.range)))} has negative values, "
            "but it has no sign or offset, so the range is left out."
        )
        row.guess(row.cell("range", "min"), message, "It may lack its sign or its offset.")
        p.range = None
