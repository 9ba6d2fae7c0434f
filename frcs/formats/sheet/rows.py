"""Read all the cells of one row."""

import re
from collections.abc import Callable
from typing import Any

from frcs.formats.importing import Broken
from frcs.formats.sheet import prose
from frcs.formats.sheet.cells import NOTHING, Cell
from frcs.formats.sheet.codings import BCD, SIGNED
from frcs.formats.sheet.conversions import read_conversion
from frcs.formats.sheet.headings import BITS
from frcs.formats.sheet.locations import read_location
from frcs.formats.sheet.marks import name_without_marks, plain
from frcs.formats.sheet.numbers import DECIMAL, without_unit
from frcs.formats.sheet.row import Row
from frcs.formats.signs import Coding
from frcs.wording import number, quoted

_NO_LABEL = (*NOTHING, "coded", "tbd")
_END = rf"[(\[]?([-+]? ?{DECIMAL})[)\]]?"
_RANGE = re.compile(rf"[(\[]?{_END} ?(?:-|to|\.\.\.?|/|;) ?{_END}[)\]]?")
_SYMMETRIC = re.compile(rf"[(\[]?(?:\+ ?/? ?-|±) ?{_END}")
_PIECE = re.compile(r"(?:part (\d{1,6}))?(?:,? ?sample (\d{1,6}))?(?:,? ?component (\d{1,6}))?")
_MARK_IN_NAME = re.compile(r"(?<=\w) ?(\*+)$")
"""It stays in the name, of which it may be a part."""
_FACTOR = re.compile(r"^(?!1$|1 ?/ ?[^\d ])[-+]?[.,]?\d|(\b[xX]|[×*/]) ?(?!1$)[.,]?\d")
"""In a unit, as in 100 ft or deg/10; but 1/s has none."""
_DESCRIPTIONS = ("mnemonic", "comments", "quantity", "item", "unit")


def read_row(row: Row) -> None:
    """Fill in a row that has only its cells."""
    _describe(row)
    _check_appearance(row)
    if text := row.text("piece"):
        if not (found := _PIECE.fullmatch(text)):
            raise row.unexpected("piece", "a text such as part 1, component 2")
        part, sample, component = map(int, found.groups("0"))
        row.piece = part, sample, component
    if row.text("word") or not row.columns.is_own:
        read_location(row)
    elif any(row.text(role) for role in ("subframe", "frame", *BITS)):
        row.guess("word", "it has no word, so its subframe, frame and bits are not used.")
    row.range = _documentation(row, _range, "range", "min", "max")
    if labels := _documentation(row, _labels, "labels", "zero", "one"):
        row.meaning["labels"] = labels
    read_conversion(row)
    row.rate = _rate(row)


def _describe(row: Row) -> None:
    row.name = row.cells["name"].words
    for role in _DESCRIPTIONS:
        content = row.cells[role].content if role in row.cells else None
        if content and content.words.lower() not in NOTHING and not content.is_struck:
            text = content.text.strip() if role == "comments" else content.words
            (row.meaning if role == "unit" else row.notes)[role] = text
    if "item" in row.notes:
        row.notes["item"] = re.split(r" ?[,;] ?", row.notes["item"].removesuffix(".0"))
    if not row.columns.is_own:
        row.name, mark = name_without_marks(row.name)
        if mark := mark or "".join(_MARK_IN_NAME.findall(row.name)):
            row.guess("name", f"the mark {mark} after its name is taken for a footnote.")
        if _FACTOR.search(row.unit):
            row.guess("unit", f"the number in its unit, {row.unit}, has no effect on values.")


def _check_appearance(row: Row) -> None:
    """Warn of what a person sees in a cell, and the value does not hold."""
    for role, cell in row.cells.items():
        content = cell.content
        if role in ("mnemonic", "comments", "quantity"):
            continue
        if content.is_struck:
            row.guess(role, f"its {role}, {quoted(cell.words)}, is struck out, and is left out.")
        elif content.doubt:
            row.guess(role, f"the cell for its {role} {content.doubt}.")
        if content.shown and (shown := without_unit(plain(content.shown), row.unit)) != cell.words:
            taken = cell.words
            if row.unit == "%" and shown == content.shown.removesuffix("%").strip():
                taken = shown  # Excel stores a typed 0.125% as 0.00125
                row.cells[role] = cell._replace(content=content._replace(words=shown))
            said = f"its {role} is shown as {quoted(content.shown)}, but stored as {cell.words}"
            row.guess(role, f"{said}. It is taken to be {taken}.")


def _documentation(row: Row, read: Callable[[Row], Any], *roles: str) -> Any:
    """These cells change no number, so what cannot be read of them is kept as text."""
    try:
        found = read(row)
    except Broken:
        found = None
    for cell in (row.cells[role] for role in roles if role in row.cells and not found):
        if cell.words.lower() not in _NO_LABEL:
            row.fields[row.columns.header[cell.column].text] = cell.words
            row.unread.append(cell)
    return found


def _range(row: Row) -> list[float] | None:
    ends = [row.number("min"), row.number("max")]
    text = re.sub(r"(?<=\d) (?=\d{3}\b)", "", without_unit(row.marked_text("range"), row.unit))
    if found := _SYMMETRIC.fullmatch(text):
        ends = [row.number("range", f"-{found[1]}"), row.number("range", found[1])]
    elif found := _RANGE.fullmatch(text.replace("...", "to").replace("..", "to")):
        ends = [row.number("range", end) for end in found.groups()]
    known = sorted(end for end in ends if end is not None)
    return known if len(known) == 2 else None


def _labels(row: Row) -> dict[int, str] | None:
    states = [row.cells[role].words if role in row.cells else "" for role in ("zero", "one")]
    if row.width == 1 and states[0] != states[1]:
        return {n: text for n, text in enumerate(states) if text.lower() not in _NO_LABEL}
    text = row.cells["labels"].content.text.strip() if row.marked_text("labels") else ""
    lead, *pairs = re.split(r"(?:^|[;,/\n])\s*(-?[0-9]{1,20})\s*[=:]\s*", text)
    numbers = pairs[::2]
    is_binary = any(re.match(r"0\d", n) for n in numbers)  # as in 00, 01 and 10
    if lead or (is_binary and re.search("[^01]", "".join(numbers))):
        return None
    base = 2 if is_binary else 10
    return {int(n, base): label.strip() for n, label in zip(numbers, pairs[1::2], strict=True)}


def _rate(row: Row) -> float | None:
    """In Hz. It only checks the words, so a cell in no known form is no error."""
    for role, unit in (("rate", r"hz|sps|/s(ec)?"), ("interval", r"s|secs?|seconds?")):
        try:
            value = row.number(role, re.sub(rf" ?({unit})$", "", row.marked_text(role)))
        except Broken:
            row.guess(role, f"its {role}, {quoted(row.cells[role].words)}, is not understood.")
            continue
        if value:
            return value if role == "rate" else 1 / value
    return None


def check_remarks(row: Row, remarks: list[Cell]) -> None:
    """Prose is not read, but it must not plainly say what the row does not."""
    unit = [] if _FACTOR.search(row.unit) else [row.cell("unit")]
    for cell in [row.cells["name"], *unit, *remarks, *row.unread]:
        is_remark = cell.column in row.columns.remarks  # a note on any other cell has a warning
        text = plain(f"{cell.words} {cell.content.doubt * is_remark}".strip())
        text = "" if cell.content.is_struck else text
        if found := [
            words for kind, words in prose.statements(text) if not _says(row, kind, words)
        ]:
            message = f"its text says {quoted(found[0])}, which has no effect on values."
            row.guess(cell, message)
    if re.fullmatch(rf"-{DECIMAL}|[0-9]*\.[0-9]+", comment := row.notes.get("comments", "")):
        row.guess(
            "comments", f"its comment is the number {comment}, which has no effect on values."
        )
    lacks_sign = "sign" not in row.cells and row.coding is Coding.UNSIGNED and not row.bias
    for cell in row.unread if lacks_sign and row.width > 1 else ():
        if re.search(r"(^|[^\w ]) ?-\d|±", plain(cell.words)):
            message = f"{quoted(cell.words)} seems to be negative, but nothing gives a sign."
            row.guess(cell, message)


def _says(row: Row, kind: str, words: str) -> bool:
    if kind in ("gain", "bias"):
        value = row.gain if kind == "gain" else row.bias
        stated = re.findall(r"[\d.]*\d", words)[-1]
        return value is not None and stated in (number(abs(value)), row.text(kind).lstrip("-"))
    if kind == "word":
        return int(words.split()[-1][:9]) in row.words
    return {
        SIGNED: row.coding is not Coding.UNSIGNED,
        BCD: "bcd" in row.conversion or row.width <= 4,  # one digit is the same in binary
        "subframe": bool(row.subframes),
        "frame": bool(row.cycles),
        "labels": "labels" in row.meaning,
    }.get(kind, kind == row.coding)
