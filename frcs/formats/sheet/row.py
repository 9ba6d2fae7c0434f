"""One row of a table: its cells, what they say, and what had to be guessed."""

import re
from dataclasses import dataclass, field
from typing import Any

from frcs.diagnostics import Place
from frcs.formats.importing import Broken
from frcs.formats.sheet.cells import NOTHING, Cell
from frcs.formats.sheet.columns import WORD_BITS, Columns, Guess
from frcs.formats.sheet.marks import plain, without_marks
from frcs.formats.sheet.numbers import NumberReader, without_unit
from frcs.formats.signs import Coding
from frcs.wording import quoted

_SPARE = re.compile(r"(?i)(spares?|reserved|rsvd|unused|not used|pad)(?![a-z])")
_DATE = re.compile(r"(?i)\d+[-./ ]+[a-zä]{3}\.?|[a-z]{3}[- ]\d+|\d+[-/.]\d+[-/.]\d+")


@dataclass(slots=True)
class Row:
    """Each method that reads a cell raises `Broken` if the cell is in no known form."""

    cells: dict[str, Cell]
    """By their roles."""
    columns: Columns
    name: str = ""
    words: list[int] = field(default_factory=list)
    subframes: list[int] = field(default_factory=list)
    """None are listed for all of them; and likewise for `cycles`."""
    cycles: list[int] = field(default_factory=list)
    bits: tuple[int, int] | None = None
    rate: float | None = None
    coding: Coding = Coding.UNSIGNED
    """As its cells say."""
    applied: Coding = Coding.UNSIGNED
    """The nearest to that which goes with its other cells."""
    gain: float | None = None
    bias: float | None = None
    conversion: dict[str, Any] = field(default_factory=dict)
    """Keys of a part, in YAML."""
    meaning: dict[str, Any] = field(default_factory=dict)
    """Keys of a parameter that its samples must share."""
    notes: dict[str, Any] = field(default_factory=dict)
    """Its other keys."""
    range: list[float] | None = None
    fields: dict[str, str] = field(default_factory=dict)
    more: list[Cell] = field(default_factory=list)
    piece: tuple[int, int, int] | None = None
    """The numbers of its part, sample and component, if a parameter from frcs has several rows."""
    guesses: list[Guess] = field(default_factory=list)
    unread: list[Cell] = field(default_factory=list)
    """Ranges and labels in no known form, which are kept as text."""
    is_struck: bool = False

    @property
    def former_name(self) -> str:
        """As release 0.2.0 read it, blind to fonts and footnote marks."""
        return self.cells["name"].content.unstyled or self.cells["name"].words

    @property
    def is_spare(self) -> bool:
        return bool(_SPARE.match(self.name))

    @property
    def width(self) -> int:
        return self.bits[1] - self.bits[0] + 1 if self.bits else WORD_BITS

    @property
    def unit(self) -> str:
        return self.meaning.get("unit", "")

    def cell(self, *roles: str) -> Cell:
        return next(self.cells[role] for role in (*roles, "name") if role in self.cells)

    def place(self, *roles: str) -> Place:
        return self.cell(*roles).place

    def guess(self, at: str | Cell, message: str, hint: str = "") -> None:
        """At a cell, or at the one for a role."""
        self.guesses.append(Guess(at if isinstance(at, Cell) else self.cell(at), message, hint))

    def marked_text(self, role: str) -> str:
        """In lower case, with plain hyphens; empty if the cell says that it has nothing."""
        if (cell := self.cells.get(role)) is None or cell.content.is_struck:
            return ""
        if cell.content.fault:
            raise Broken(cell.place, f"this cell {cell.content.fault}.")
        return "" if (text := plain(cell.words)) in NOTHING else text

    def text(self, role: str) -> str:
        """Likewise, and without footnote marks."""
        text, marks = without_marks(self.marked_text(role))
        if marks:
            self.guess(role, f"the mark {marks} in its {role} is taken for a footnote.")
        return "" if text in NOTHING else text

    def number(self, role: str, text: str | None = None) -> float | None:
        """The number in a cell, or in some `text` of it."""
        if not (text := self.marked_text(role) if text is None else text):
            return None
        if (content := self.cells[role].content).is_number and text == content.words:
            return float(text)
        reader = NumberReader(self.columns.marks)
        try:
            value = reader.read(without_unit(text, self.unit))
        except ValueError:
            raise self.unexpected(role, "a number") from None
        if verdict := reader.verdict(text, value):
            self.guess(role, f"its {role} {verdict}")
        return value

    def unexpected(self, role: str, wanted: str) -> Broken:
        cell = self.cells[role]
        message = f"expected {wanted}, but found {quoted(cell.words) if cell.words else 'nothing'}."
        if _DATE.fullmatch(cell.words):
            message += " Excel has turned it into a date. Format it as text, and type it again."
        return Broken(cell.place, message)
