"""What one row of a table says."""

import re
from dataclasses import dataclass, field
from typing import Any
from unicodedata import normalize

from frcs.diagnostics import Place
from frcs.formats.importing import Broken
from frcs.formats.sheet.cells import Cell
from frcs.formats.sheet.columns import EVERY, Columns
from frcs.formats.yaml import values
from frcs.formats.yaml.nodes import Malformed, Scalar
from frcs.wording import number, quoted

NOTHING = ("", "-", "--", "na", "n/a", "n.a.", "none")
_NO_LABEL = (*NOTHING, "coded", "tbd")
_SIGNED = r"s|y|yes|true|x|1|signed|sgn|\+/?-|±|2'?s?[ -]?(c|comp\w*)|two'?s[ -]complement|tc"
_UNSIGNED = r"u|n|no|false|0|unsigned|uns|\+"
_SPARE = re.compile(r"(?i)(spares?|reserved|rsvd|unused|not used|pad)(?![a-z])")
_NUMBER = r"[-+]?(?:\d[\d.,]*|[.,]\d+)(?:e[-+]?\d+)?"


@dataclass
class Row:
    name: str
    cells: dict[str, Cell]
    """By their roles."""
    words: list[int] = field(default_factory=list)
    subframes: list[int] = field(default_factory=list)
    """None are listed for all of them; and likewise for `cycles`."""
    cycles: list[int] = field(default_factory=list)
    bits: tuple[int, int] | None = None
    rate: float | None = None
    conversion: dict[str, Any] = field(default_factory=dict)
    """Keys of a part, in YAML."""
    meaning: dict[str, Any] = field(default_factory=dict)
    """Keys of a parameter that its samples must share."""
    notes: dict[str, Any] = field(default_factory=dict)
    """Its other keys."""
    fields: dict[str, str] = field(default_factory=dict)
    more: list[Cell] = field(default_factory=list)
    guesses: list[tuple[Place, str]] = field(default_factory=list)

    @property
    def is_spare(self) -> bool:
        return bool(_SPARE.match(self.name))

    @property
    def width(self) -> int:
        return self.bits[1] - self.bits[0] + 1 if self.bits else 12

    def keep_range_as_text(self) -> None:
        if ends := self.notes.pop("range", None):
            self.fields["Stated range"] = " to ".join(map(number, ends))

    def place(self, *roles: str) -> Place:
        return next(self.cells[role].place for role in (*roles, "name") if role in self.cells)


class RowReader:
    """Each method raises `Broken` for a cell that it cannot read."""

    def __init__(self, cells: dict[str, Cell], columns: Columns) -> None:
        self.cells, self.columns = cells, columns
        self.row = Row(cells["name"].words, cells)

    def text(self, role: str) -> str:
        """In lower case, with plain hyphens; empty if the cell says that it has nothing."""
        if (cell := self.cells.get(role)) is None:
            return ""
        if cell.fault:
            raise Broken(cell.place, f"this cell {cell.fault}.")
        text = re.sub("[\u2212\u2013\u2014]", "-", normalize("NFKC", cell.words).lower())
        text = re.sub(r"^(\d+)\.0$", r"\1", text)  # as pandas writes whole numbers
        return "" if text in NOTHING else text

    def unexpected(self, role: str, wanted: str) -> Broken:
        cell = self.cells[role]
        date = re.fullmatch(
            r"(?i)\d+[-./ ]+[a-zä]{3}\.?|[a-z]{3}[- ]\d+|\d+[-/.]\d+[-/.]\d+", cell.words
        )
        cause = " Excel has turned it into a date. Format it as text, and type it again." * bool(
            date
        )
        found = quoted(cell.words) if cell.words else "nothing"
        return Broken(cell.place, f"expected {wanted}, but found {found}.{cause}")

    def guess(self, role: str, message: str) -> None:
        self.row.guesses.append((self.cells[role].place, message))

    def integers(self, role: str, wanted: str) -> list[int]:
        text = self.text(role)
        if role == "subframe":  # 13 and 1.3 can only be lists
            text = {"odd": "1,3", "even": "2,4"}.get(text, text)
            text = (
                ",".join(text.replace(".", ""))
                if re.fullmatch(r"(1\.?)?2?\.?3?\.?4?", text)
                else text
            )
        text = re.sub(r"^(\d+)[.,]0$", r"\1", re.sub(r" ?(-|to|\.\.) ?", "-", text))
        if re.fullmatch(r"\d+\.\d+", text):
            raise Broken(
                self.cells[role].place,
                f"{text} is no whole number. Excel may have made it of a list.",
            )
        if not text or text in EVERY:
            return []
        items = re.split(r" ?(?:[,;/&+]|and) ?| ", text)
        try:
            if all(re.fullmatch(r"\d{1,9}([-:]\d{1,9}){0,2}", item) for item in items):
                return [
                    n for n, _ in values.numbers(Scalar(self.cells[role].place, ",".join(items)))
                ]
        except Malformed:
            pass
        raise self.unexpected(role, wanted)

    def bit(self, role: str) -> int | None:
        if (text := self.text(role)) and not re.fullmatch(r"\d\d?([.,]0)?", text):
            raise self.unexpected(role, "a bit number")
        return int(re.split("[.,]", text)[0]) if text else None

    def real(self, role: str, text: str | None = None) -> float | None:
        if not (text := self.text(role) if text is None else text):
            return None
        text = re.sub(r"^\(([\d.,]+)\)$|^([\d.,]+)-$", r"-\1\2", text)  # as in accounts
        cell, mark = self.cells[role], self.columns.decimal
        grouped = re.fullmatch(r"[-+]?[1-9]\d{0,2}([.,])\d{3}(\1\d{3})*([.,]\d+)?", text)
        if grouped and not cell.is_number:
            certain, likely = grouped[2] or grouped[3], mark or self.columns.likely_decimal
            if certain or grouped[1] != likely:
                text = text.replace(grouped[1], "")
            if not certain and grouped[1] != mark and "," in (likely, grouped[1]):
                self.guess(role, f"{cell.words} is taken to be {text.replace(',', '.')}.")
        try:
            return values.real(Scalar(cell.place, text.replace(",", ".").replace(" ", "")))
        except Malformed:
            raise self.unexpected(role, "a number") from None

    def location(self) -> Row:
        row, first = self.row, self.columns.first
        row.words = self.integers("word", "word numbers")
        if not row.words:
            raise self.unexpected("word", "a word number")
        subframes, frames = (self.integers(r, f"{r} numbers") for r in ("subframe", "frame"))
        if subframes != [0] or "subframe" in first:
            row.subframes = [n + ("subframe" in first) for n in subframes]
        if frames != [0] or "frame" in first:
            row.cycles = [n - ("frame" not in first) for n in frames]
        if not all(0 <= cycle < 16 for cycle in row.cycles):
            raise self.unexpected("frame", "frames from 1 to 16")
        row.cycles = row.cycles or self.integers("cycle", "values of the counter")
        if bits := self._bits():
            row.bits = bits[0] + ("bits" in first), bits[1] + ("bits" in first)
        self._is_signed()  # of all the cells after the name, this shows a displaced row first
        return row

    def _bits(self) -> tuple[int, int] | None:
        if text := self.text("bits"):
            if text in EVERY:
                return None
            if not re.fullmatch(r"\d\d?( ?(-|:|\.\.|to) ?\d\d?)?", text):
                raise self.unexpected("bits", "a bit, or a range such as 12-3")
            ends = [int(n) for n in re.findall(r"\d+", text)]
            return min(ends), max(ends)
        low, high, length = self.bit("lsb"), self.bit("msb"), self.bit("length")
        if ends := [n for n in (self.bit("start_bit"), self.bit("end_bit")) if n is not None]:
            low, high = min(ends), max(ends) if len(ends) > 1 else None
        if low is None and high is None:
            if length not in (None, 12):
                raise Broken(
                    self.cells["length"].place, "there is a length, but no bit to start at."
                )
            return None
        if low is not None and high is not None and low > high:
            raise Broken(
                self.row.place("msb"), f"its highest bit, {high}, is below its lowest, {low}."
            )
        if low is None and high is not None:
            low = high - (length or 1) + 1
        assert low is not None
        if high is None and length is None and not {"msb", "length", "end_bit"} & self.cells.keys():
            high = 12
        high = low + (length or 1) - 1 if high is None else high
        if length not in (None, high - low + 1):
            raise self.unexpected("length", f"{high - low + 1}, for bits {low} to {high}")
        return low, high

    def _is_signed(self) -> bool | None:
        if not (text := self.text("sign")):
            return None
        if not re.fullmatch(f"{_SIGNED}|{_UNSIGNED}", text):
            raise self.unexpected("sign", "S, yes or no")
        return bool(re.fullmatch(_SIGNED, text))

    def whole(self) -> Row:
        row = self.row
        if self.text("word") or not self.columns.more:
            self.location()
        self._describe()
        self._convert()
        rate = self.text("rate").removesuffix("hz")
        row.rate = self.real("rate", rate) if re.fullmatch(r"[\d.,/ ]+", rate) else None
        return row

    def _convert(self) -> None:
        row, kind = self.row, self.text("type")
        gain, bias, signed = self.real("gain"), self.real("bias"), self._is_signed()
        if signed is None and re.search(r"^[su]-?bnr|signed|complement|^u?int", kind):
            signed = not re.search(r"^u|unsigned", kind)
        elif signed is None and "sign" not in self.cells and row.notes.get("range", [0])[0] < 0:
            signed = not bias and (gain or 1) > 0 and "bcd" not in kind
            if signed:
                self.guess("word", "its range is partly negative, so it is taken to be signed.")
        if "bcd" in kind:
            row.conversion["bcd"] = True
        elif re.search("ascii|char|iso|text|string", kind) and row.width in (7, 8):
            row.meaning["type"] = "string"
        elif kind and not re.search(
            r"bnr|bin|dis|^[dsub]$|bool|signed|compl|int|analog|linear|num|coded|enum", kind
        ):
            self.guess("type", f"the type {quoted(kind)} is not known; it is read as binary.")
        if gain == 0 and (row.is_spare or row.width == 1):
            gain = None
        if (
            gain is None
            and "gain" in self.cells
            and "unit" in row.meaning
            and row.width > 1
            and not self.columns.more
        ):
            self.guess("gain", "it has a unit but no resolution, which is taken to be 1.")
        if self.text("described"):
            row.conversion["described"] = self.cells["described"].words
            self.guess("described", "its formula is kept as words, so it decodes to raw counts.")
        given = {"gain": gain, "bias": bias or None, "sign": signed or None}
        row.conversion |= {key: value for key, value in given.items() if value is not None}

    def _describe(self) -> None:
        row, cells = self.row, self.cells
        for role in ("mnemonic", "comments", "quantity", "unit"):
            if role in cells and cells[role].words.lower() not in NOTHING:
                text = cells[role].text.strip() if role == "comments" else cells[role].words
                (row.meaning if role == "unit" else row.notes)[role] = text
        for roles, key, read in (
            (("range", "min", "max"), "range", self._range),
            (("labels", "zero", "one"), "labels", self._labels),
        ):
            try:
                found = read()
            except Broken:
                found = None
            if found:
                (row.meaning if key == "labels" else row.notes)[key] = found
            else:  # it is only documentation, so what cannot be read is kept as text
                own = (r for r in roles if r in cells and cells[r].words.lower() not in _NO_LABEL)
                row.fields |= {
                    self.columns.header[self.columns.roles[r]].words: cells[r].words for r in own
                }

    def _range(self) -> list[float] | None:
        ends = [self.real("min"), self.real("max")]
        text = re.sub(r"[()\[\] ]", "", self.text("range"))
        if found := re.fullmatch(rf"(?:\+/?-|±)({_NUMBER})", text):
            ends = [self.real("range", f"-{found[1]}"), self.real("range", found[1])]
        elif found := re.fullmatch(
            rf"({_NUMBER})(?:-|to|/|;)({_NUMBER})", text.replace("..", "to")
        ):
            ends = [self.real("range", end) for end in found.groups()]
        known = sorted(end for end in ends if end is not None)
        return known if len(known) == 2 else None

    def _labels(self) -> dict[int, str] | None:
        states = [self.cells[r].words if r in self.cells else "" for r in ("zero", "one")]
        if self.row.width == 1 and states[0] != states[1]:
            return {n: text for n, text in enumerate(states) if text.lower() not in _NO_LABEL}
        text = self.cells["labels"].text.strip() if self.text("labels") else ""
        lead, *pairs = re.split(r"(?:^|[;,/\n])\s*(-?\d+)\s*[=:]\s*", text)
        numbers = pairs[::2]
        is_binary = any(re.match(r"0\d", n) for n in numbers)  # as in 00, 01 and 10
        if lead or (is_binary and re.search("[^01]", "".join(numbers))):
            return None
        return {
            int(n, 2 if is_binary else 10): label.strip()
            for n, label in zip(numbers, pairs[1::2], strict=True)
        }
