"""A layout as a table: a row for each run of bits, and YAML for whatever has no column."""

import csv
import re
from collections.abc import Callable, Iterator
from io import StringIO
from typing import Any, NamedTuple

from frcs.diagnostics import Diagnostic
from frcs.formats.losses import Losses
from frcs.formats.sheet.cells import NOTHING
from frcs.formats.sheet.columns import FRAMES
from frcs.formats.sheet.conversions import SEE_MORE
from frcs.formats.sheet.headings import DETAILS, ITEM, MORE, PIECE, PROSE, UNKNOWN, meaning
from frcs.formats.sheet.lone_rows import CONTINUED, FACTS
from frcs.formats.yaml import keys
from frcs.formats.yaml.emitter import inline
from frcs.formats.yaml.items import Outline, editable
from frcs.formats.yaml.locations import Items
from frcs.formats.yaml.writer import held
from frcs.model import Layout

Value = str | float
Cells = dict[str, Value]

_CELL_CHARACTERS = 30_000
"""Excel holds 32,767."""
_PRINTED_CHARACTERS = 500
"""More would make a row taller than Excel's limit."""
_MOST_FIELDS = 100
"""With the other columns, that stays within the limit for a sheet."""
_NOT_TEXT = re.compile(
    r"(?i)[-=+@'#]|(true|false)$|[\W\de]*\d[\W\de]*(am|pm)?$|\d+\W+[a-z]{3}\b"
    r"|(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*\W+\d"
)
"""What a spreadsheet would take for a formula, a number or a date."""
HEADINGS = (
    *("Name", "Mnemonic", "Description", PIECE, "Word", "Subframe", "Superframe", "MSB", "LSB"),
    *("Signed", "Type", "Resolution", "Offset", "Unit", "Min", "Max", "States", DETAILS),
    *("Quantity", ITEM),
)
_ALWAYS = ("Name", "Word", "Subframe", "Superframe", "MSB", "LSB", "Signed")


class Sheet(NamedTuple):
    facts: list[list[Value]]
    header: list[str]
    rows: list[list[Value]]


class _Line(NamedTuple):
    cells: Cells
    more: Items


def write(layout: Layout) -> tuple[str, Layout, list[Diagnostic]]:
    sheet, meant, losses = tabulate(layout, "CSV")
    out = StringIO()
    csv.writer(out).writerows([*sheet.facts, [], sheet.header, *sheet.rows])
    return f"\ufeff{out.getvalue()}", meant, losses  # without that mark, Excel misreads UTF-8


def tabulate(layout: Layout, target: str) -> tuple[Sheet, Layout, list[Diagnostic]]:
    losses = Losses(layout, target)
    layout = layout.replace(parameters=list(held(losses)))
    layout.header = losses.header()
    losses.comments()
    return _Writer(Outline.of(layout), target == "XLSX").sheet(), layout, losses.diagnostics


class _Writer:
    def __init__(self, outline: Outline, typed: bool) -> None:
        """Unless cells are `typed`, Excel decides by their looks what they are."""
        self.outline, self.typed = outline, typed
        names = outline.layout.header.parameter_field_names
        usable = all(
            self.text(n) and not n.isdigit() and meaning(n, is_own=True).role in (UNKNOWN, PROSE)
            for n in names
        )
        self.fields = names if usable and len(set(names)) == len(names) < _MOST_FIELDS else []

    def text(self, text: str) -> str | None:
        """None unless a cell gives it back as it is."""
        tidy = (
            text == " ".join(text.split()) and text.isprintable() and len(text) < _CELL_CHARACTERS
        )
        stays_text = self.typed or not _NOT_TEXT.match(text)
        is_special = text.lower() in NOTHING or re.search(r'_x\w{4}_|^["\u3003]$', text)
        return text if tidy and stays_text and not is_special else None

    def number(self, value: float) -> Value | None:
        """A spreadsheet keeps 15 digits of a number, and fewer of a small one in CSV."""
        if float(f"{value:.15g}") == value and (self.typed or round(value, 18) == value):
            return int(value) if value % 1 == 0 and abs(value) < 1e15 else value
        return repr(value) if self.typed else None

    def sheet(self) -> Sheet:
        lines = [
            line
            for parameter in self.outline.parameters
            for line in self._lines(dict(editable(self.outline.items(parameter))))
        ]
        filled = {heading for line in lines for heading in line.cells}
        used = [h for h in HEADINGS if h in filled or h in _ALWAYS] + self.fields
        mores = [_yaml(line.more) for line in lines]
        rows = [
            [*(own.get(h, "") for h in used), *more]
            for (own, _), more in zip(lines, mores, strict=True)
        ]
        return Sheet(self._facts(), [*used, *[MORE] * max([1, *map(len, mores)])], rows)

    def _facts(self) -> list[list[Value]]:
        """They always list the user-defined fields, so that a column that is added stands out."""
        top: Items = {**self.outline.top}
        top.setdefault("parameter_fields", [])
        facts: list[list[Value]] = []
        for label, key in FACTS.items():
            value = top.get(key)
            if isinstance(value, dict):
                facts.append([label, *_yaml(top.pop(key))])
            elif isinstance(value, int) or (value and self.text(value)):
                facts.append([label, top.pop(key)])
        return [*facts, [MORE, *_yaml(top)]]

    def _lines(self, items: Items) -> list[_Line]:
        """What has no column is left in `items`, for the first row."""
        shown = f"'{' '.join(filter(str.isprintable, items['name'].split()))[:200]}"
        name = items.pop("name") if self.text(items["name"]) else shown
        parts = items.pop("part")
        several = isinstance(parts, list)
        lines = [
            line
            for i, part in enumerate(parts if several else [parts], 1)
            for line in self._part(dict(part), [f"part {i}"] * several)
        ]
        for line in lines:
            line.cells["Name"] = name
        if items.get("type") and not any("Type" in line.cells for line in lines):
            del items["type"]
            lines[0].cells["Type"] = "Text"
        lines[0].cells.update(self._description(items))
        lines[0].more.update(items)
        return lines

    def _description(self, items: Items) -> Cells:
        cells = _moved(
            items,
            ("mnemonic", "Mnemonic", self.text),
            ("quantity", "Quantity", self.text),
            ("unit", "Unit", self.text),
            ("comments", "Description", self._comments),
            ("labels", "States", self._states),
            ("item", ITEM, self._items),
        )
        low, high = map(self.number, items.get("range", (0, 0)))
        if "range" in items and low is not None and high is not None and float(low) <= float(high):
            cells |= {"Min": low, "Max": high}
            del items["range"]
        given = items.get("fields", [])
        if (
            any(given)
            and len(given) == len(self.fields)
            and all(map(self.text, filter(None, given)))
        ):
            cells |= dict(zip(self.fields, items.pop("fields"), strict=True))
        return cells

    def _part(self, part: Items, path: list[str]) -> Iterator[_Line]:
        """The first row has the sign and the conversion."""
        if "samples" in part and len(part["samples"]) > 1:
            samples = [(dict(s), [f"sample {i}"]) for i, s in enumerate(part.pop("samples"), 1)]
        else:
            samples = [({key: part.pop(key) for key in list(part) if key in keys.SAMPLES}, [])]
        pieces = [piece for sample, own in samples for piece in _components(sample, path + own)]
        has_columns = all(self._has_columns(location) for location, _ in pieces)
        frames = _numbers(part.pop("frame", []) if has_columns else [])
        for i, (location, own) in enumerate(pieces):
            cells: Cells = {PIECE: ", ".join(own)} if own else {}
            if self._has_columns(location):
                cells |= self._location(location, frames, is_first=not i)
            if not i:
                cells |= self._conversion(part)
            yield self._with_details(cells, location if i else location | part)

    def _has_columns(self, location: Items) -> bool:
        bits = {record.bits_per_word for record in self.outline.layout.records}
        if "word" not in location or ("msb" not in location and len(bits) > 1):
            return False
        fits = len(str(_listed(location["word"]))) < _CELL_CHARACTERS
        is_sound = location.get("lsb", 1) <= location.get("msb", max(bits)) < 100
        return fits and is_sound and location.get("subframe") != 0

    def _location(self, location: Items, frames: list[int], is_first: bool) -> Cells:
        cells: Cells = {
            "Word": _listed(location.pop("word")),
            "Subframe": _listed(location.pop("subframe")) if "subframe" in location else "all",
            "MSB": location.pop("msb", self.outline.layout.records[0].bits_per_word),
            "LSB": location.pop("lsb", 1),
        }
        later = [frame + location.get("frame_offset", 0) for frame in frames]
        if later and not is_first and 0 < min(later) <= max(later) <= FRAMES:
            location.pop("frame_offset", None)
            frames = later
        return cells | ({"Superframe": _listed(frames)} if frames else {})

    def _conversion(self, part: Items) -> Cells:
        return {"Signed": "yes" if part.pop("sign", False) else "no"} | _moved(
            part,
            ("bcd", "Type", lambda groups: "BCD" if groups is True else f"BCD {groups}"),
            ("gain", "Resolution", lambda gain: self.number(gain) if gain else None),
            ("bias", "Offset", self.number),
        )

    def _with_details(self, cells: Cells, rest: Items) -> _Line:
        """The other keys of a part are printed, unless they are long."""
        short = {k: v for k, v in rest.items() if len(inline(v)) < _PRINTED_CHARACTERS}
        if short and (text := self.text(inline(short)[1:-1])):
            cells[DETAILS] = text
            rest = {key: value for key, value in rest.items() if key not in short}
        if rest:
            cells.setdefault("Type", SEE_MORE)
        return _Line(cells, {"part": rest} if rest else {})

    def _comments(self, text: str) -> str | None:
        return (
            text if all(map(self.text, text.split("\n"))) and len(text) < _CELL_CHARACTERS else None
        )

    def _items(self, items: str | list[str]) -> Value | None:
        numbers = [items] if isinstance(items, str) else items
        text = ", ".join(numbers)
        if re.fullmatch(r"[1-9][0-9]{0,5}", text):
            return int(text)
        return None if re.search(r"[,;]|\.0$", "".join(numbers)) else self.text(text)

    def _states(self, labels: Any) -> str | None:
        pairs = labels.items() if isinstance(labels, dict) else [("", "")]
        simple = (
            not isinstance(n, str)
            and abs(n) < 1e15
            and n % 1 == 0
            and self.text(text)
            and not re.search(r"[;,/]\s*-?\d+\s*[=:]", text)
            for n, text in pairs
        )
        return (
            self.text("; ".join(f"{int(n)} = {text}" for n, text in pairs)) if all(simple) else None
        )


def _moved(items: Items, *columns: tuple[str, str, Callable[[Any], Value | None]]) -> Cells:
    """Take each key that its column can show. A column has its key, heading and way to show it."""
    cells = {}
    for key, heading, show in columns:
        if key in items and (value := show(items[key])) is not None:
            cells[heading] = value
            del items[key]
    return cells


def _components(sample: Items, path: list[str]) -> list[tuple[Items, list[str]]]:
    """The keys of each, and what it is called. The first has the other keys of the sample."""
    if "join" not in sample:
        return [(sample, path)]
    first, *others = sample.pop("join")
    components = enumerate([first | sample, *others], 1)
    return [(dict(own), [*path, f"component {i}"]) for i, own in components]


def _numbers(numbers: int | str | list[int]) -> list[int]:
    if isinstance(numbers, str):
        start, *step, stop = map(int, numbers.split(":"))
        return list(range(start, stop + 1, *step))
    return [numbers] if isinstance(numbers, int) else numbers


def _listed(numbers: int | str | list[int]) -> Value:
    """Spelled out, with spaces: Excel would make a time of 1:4, and a decimal of 1,3."""
    own = _numbers(numbers)
    return own[0] if len(own) == 1 else ", ".join(map(str, own))


def _yaml(items: Items) -> list[str]:
    """In as many cells as it takes. No cell starts or ends with a space."""
    text = inline(items)[1:-1]
    pieces = re.findall(rf"(?s).{{1,{_CELL_CHARACTERS}}}(?<!\s)|\s+\S", text)
    return [CONTINUED * bool(i) + piece for i, piece in enumerate(pieces)]
