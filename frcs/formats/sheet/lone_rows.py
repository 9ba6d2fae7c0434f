"""Rows and sheets that hold no parameter: facts of the frame, sections, titles and footnotes."""

import re

from frcs.formats import codes
from frcs.formats.importing import Importer
from frcs.formats.options import SheetOptions
from frcs.formats.sheet import prose
from frcs.formats.sheet.cells import Cell, Sheet
from frcs.formats.sheet.columns import EVERY, FRAMES, SUBFRAMES, columns_line
from frcs.formats.sheet.headings import FIELD, MORE, TICKS, given_role, meaning
from frcs.formats.sheet.locations import integers, subframe_list
from frcs.formats.sheet.marks import plain
from frcs.formats.sheet.row import Row
from frcs.wording import listed, quoted

FACTS = {
    "Aircraft": "aircraft",
    "Serial number": "serial_number",
    "Words per second": "words_per_second",
    "Frame counter (YAML)": "frame_counter",
    MORE: "",
}
"""The labels of rows, outside any table, that say something of the whole frame."""
CONTINUED = "\u2026"
"""It starts a cell that goes on with the YAML of the cell before."""

_KEY_CHARACTERS = 60
"""So much of a row's text names it in `columns`."""
_SECTION = re.compile(r"(?:(all|odd|even) )?(sub-? ?frame|sf|super-? ?frame)s? ?#?(.*?):?")
_IN_YAML = "If it has no bearing on values, say so in the YAML that extends this sheet."


def fact(sheet: Sheet, r: int) -> tuple[str, list[Cell]] | None:
    """The key and the cells of a row that states one."""
    label, *rest = sheet.filled(r)
    key = {text.lower(): key for text, key in FACTS.items()}.get(label.words.rstrip(":").lower())
    if key is None or not rest:
        return None
    return key, rest[:1] + [cell for cell in rest[1:] if cell.content.text.startswith(CONTINUED)]


def _section(text: str) -> tuple[str, list[int]] | None:
    """What a heading such as SUBFRAME 2 says: a role, and its numbers."""
    if not (found := _SECTION.fullmatch(plain(text).strip(" -=*"))) or bool(found[1]) == bool(
        found[3]
    ):
        return None
    role, last = ("frame", FRAMES) if "super" in found[2] else ("subframe", SUBFRAMES)
    if (given := found[1] or found[3]) in EVERY:
        return role, []
    numbers = integers(subframe_list(given) if role == "subframe" else given)
    return (role, list(numbers)) if numbers and 0 < min(numbers) <= max(numbers) <= last else None


class LoneRows:
    """Accounts for those of one sheet, in their order."""

    def __init__(self, sheet: Sheet, options: SheetOptions, roles: set[str]) -> None:
        """`roles` are those of the sheet's columns."""
        self.sheet, self.options, self.roles = sheet, options, roles
        self.sections: dict[str, list[int]] = {}
        self.unread: list[int] = []
        self._takes_name = self._enter(sheet.name)

    def _text(self, r: int) -> str:
        return " ".join(cell.words for cell in self.sheet.filled(r))

    def _key(self, r: int) -> str:
        return self._text(r)[:_KEY_CHARACTERS].strip()

    def _is_plain(self, r: int) -> bool:
        marked = (cell.content.is_struck or cell.content.doubt for cell in self.sheet.filled(r))
        return r not in self.sheet.hidden_rows and not any(marked)

    def _enter(self, text: str) -> bool:
        """Whether it starts a section, which holds for the rows below."""
        found = None if given_role(text[:_KEY_CHARACTERS], self.options) else _section(text)
        self.sections.update([found] if found else [])
        return found is not None

    def _may_bear(self, title: str) -> bool:
        has_subframes = not self.roles.isdisjoint(("subframe", *TICKS))
        return prose.has_terms(title) or (prose.may_name_subframe(title) and not has_subframes)

    def take_preamble(self, rows: list[int]) -> None:
        """Its first row may be a title."""
        for r in rows:
            filled, stated = self.sheet.filled(r), fact(self.sheet, r)
            is_title = r == rows[0] and len(filled) == 1 and not self._may_bear(filled[0].words)
            is_fact = stated and len(stated[1]) + 1 == len(filled) and self._is_plain(r)
            if not (is_title or is_fact):
                self.take(r)

    def take(self, r: int) -> None:
        text = self._text(r)
        is_known = (self._is_plain(r) and self._enter(text)) or prose.is_document_line(text)
        is_rule = not re.search(r"\w", text) and text
        if not (is_known or is_rule or given_role(self._key(r), self.options) == FIELD):
            self.unread.append(r)

    def place_in_section(self, row: Row) -> None:
        for role, numbers in self.sections.items():
            own = row.subframes if role == "subframe" else row.cycles
            wanted = [n - (role == "frame") for n in numbers]
            if not own and not row.marked_text(role):
                own += wanted
            elif wanted and not (own and set(own) & set(wanted)):
                row.guess(
                    role, f"it stands under {role} {listed(numbers)}, but its own cell counts."
                )

    def report(self, importer: Importer) -> None:
        sheet, name = self.sheet, self.sheet.name
        if self.unread:
            keys = dict.fromkeys(map(self._key, self.unread), FIELD)
            rows = "row" + "s" * (len(self.unread) > 1) + f" {listed(r + 1 for r in self.unread)}"
            message = f"the text in {rows} is not read: {listed(map(quoted, keys), most=4)}."
            hint = f"{_IN_YAML}\n{columns_line(self.options, keys)}"
            importer.report(
                codes.not_understood, sheet.filled(self.unread[0])[0].place, message, hint
            )
            importer.carry(message)
        is_explained = self._takes_name or meaning(name).role in self.roles
        if self._may_bear(name) and not is_explained:
            _report_sheet(
                sheet, f"the name of the sheet {quoted(name)} is not read.", self.options, importer
            )


def report_other_sheet(sheet: Sheet, options: SheetOptions, importer: Importer) -> None:
    """For one that has no table."""
    lacks = "has no row with the headings Name and Word"
    message = f"the sheet {quoted(sheet.name)} {lacks}, so it is not read."
    texts = (content.words for row in sheet.rows for content in row)
    if sheet.hidden or prose.is_document_sheet(sheet.name, texts):
        importer.report(codes.not_carried_over, sheet.source.place(), message)
    else:
        _report_sheet(sheet, message, options, importer)


def _report_sheet(sheet: Sheet, message: str, options: SheetOptions, importer: Importer) -> None:
    if given_role(key := f"sheet {sheet.name}", options) != FIELD:
        hint = f"{_IN_YAML}\n{columns_line(options, {key: FIELD})}"
        importer.report(codes.not_understood, sheet.source.place(), message, hint)
        importer.carry(message)
