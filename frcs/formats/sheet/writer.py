"""A layout as a table: a row for each parameter, and YAML for whatever has no column."""

import csv
import re
from collections.abc import Callable
from io import StringIO
from typing import Any, NamedTuple

from frcs.diagnostics import Diagnostic
from frcs.formats.losses import Losses
from frcs.formats.options import NO_OPTIONS
from frcs.formats.sheet.entries import CONTINUED
from frcs.formats.sheet.headings import FIELD, MORE, role_of
from frcs.formats.sheet.reader import FACTS
from frcs.formats.sheet.rows import NOTHING
from frcs.formats.yaml.emitter import inline
from frcs.formats.yaml.items import Outline, editable
from frcs.formats.yaml.locations import Items
from frcs.formats.yaml.writer import held
from frcs.model import Layout

Value = str | float
_CELL_CHARACTERS = 30_000
"""Excel holds 32,767."""
_NOT_TEXT = re.compile(
    r"(?i)[-=+@'#]|(true|false)$|[\W\de]*\d[\W\de]*(am|pm)?$|\d+\W+[a-z]{3}\b"
    r"|(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*\W+\d"
)
"""What a spreadsheet would take for a formula, a number or a date."""
_HEADINGS = (
    *("Name", "Mnemonic", "Description", "Word", "Subframe", "Superframe", "MSB", "LSB", "Signed"),
    *("Type", "Resolution", "Offset", "Unit", "Min", "Max", "States", "Quantity"),
)


class Sheet(NamedTuple):
    facts: list[list[Value]]
    header: list[str]
    rows: list[list[Value]]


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
        usable = not any(re.fullmatch(r"\d+", name) for name in names) and all(
            self.is_plain(n) and role_of(n, NO_OPTIONS)[0] == FIELD for n in names
        )
        self.fields = names if usable and len(set(names)) == len(names) < 100 else []

    def is_plain(self, text: str) -> bool:
        """Whether a cell gives this text back as it is."""
        tidy = (
            text == " ".join(text.split()) and text.isprintable() and len(text) < _CELL_CHARACTERS
        )
        stays_text = self.typed or not _NOT_TEXT.match(text)
        return (
            tidy
            and stays_text
            and text.lower() not in NOTHING
            and not re.search(r'_x\w{4}_|^["\u3003]$', text)
        )

    def number(self, value: float) -> Value | None:
        """A spreadsheet keeps 15 digits of a number, and fewer of a small one in CSV."""
        if float(f"{value:.15g}") == value and (
            self.typed or not value or round(value, 18) == value
        ):
            return int(value) if value % 1 == 0 and abs(value) < 1e15 else value
        return repr(value) if self.typed else None

    def sheet(self) -> Sheet:
        top, facts = dict(self.outline.top), []
        if self.fields:
            del top["parameter_fields"]
        for label, key in FACTS.items():
            value = top.get(key)
            if isinstance(value, dict | int) or (value and self.is_plain(value)):
                facts.append(
                    [label, *(_yaml(top.pop(key)) if isinstance(value, dict) else [top.pop(key)])]
                )
        facts += [[MORE, *_yaml(top)]] if top else []
        rows = [self._row(dict(editable(self.outline.items(p)))) for p in self.outline.parameters]
        used = [
            h
            for h in (*_HEADINGS, *self.fields)
            if h in (*_HEADINGS[:1], *_HEADINGS[3:9], *self.fields)
            or any(h in own for own, _ in rows)
        ]
        header = [*used, *[MORE] * max([1, *(len(more) for _, more in rows)])]
        return Sheet(
            facts, header, [[*(own.get(h, "") for h in used), *more] for own, more in rows]
        )

    def _row(self, items: Items) -> tuple[dict[str, Value], list[str]]:
        name = items["name"]
        cells: dict[str, Value] = {}

        def move(own: Items, key: str, heading: str, shown: Callable[[Any], Value | None]) -> None:
            if key in own and (value := shown(own[key])) is not None:
                cells[heading] = value
                del own[key]

        def text(value: str) -> str | None:
            return value if self.is_plain(value) else None

        move(items, "name", "Name", text)
        cells.setdefault("Name", f"'{' '.join(filter(str.isprintable, name.split()))[:200]}")
        move(items, "mnemonic", "Mnemonic", text)
        move(items, "quantity", "Quantity", text)
        move(items, "unit", "Unit", text)
        move(
            items,
            "comments",
            "Description",
            lambda v: (
                v if all(map(self.is_plain, v.split("\n"))) and len(v) < _CELL_CHARACTERS else None
            ),
        )
        move(items, "labels", "States", self._states)
        ends = [self.number(end) for end in items.get("range", ())]
        if ends and None not in ends and items["range"][0] <= items["range"][1]:
            cells |= {
                h: end for h, end in zip(("Min", "Max"), ends, strict=True) if end is not None
            }
            del items["range"]
        given = items.get("fields", [])
        if (
            any(given)
            and len(given) == len(self.fields)
            and all(self.is_plain(v) for v in given if v)
        ):
            cells |= dict(zip(self.fields, items.pop("fields"), strict=True))
        if isinstance(items["part"], dict):
            part = items["part"] = dict(items["part"])
            bits = self.outline.layout.records[0].bits_per_word
            if (
                "word" in part
                and part.get("subframe") != 0
                and part.get("lsb", 1) <= part.get("msb", bits) < 100
                and len(str(_listed(part["word"]))) < 2000
                and self.outline.layout.records[1:] == []
            ):
                cells |= {"Subframe": "all", "Signed": "yes" if part.pop("sign", False) else "no"}
                cells |= {
                    "MSB": part.pop("msb", bits),
                    "LSB": part.pop("lsb", 1),
                }
                move(part, "word", "Word", _listed)
                move(part, "subframe", "Subframe", _listed)
                move(part, "frame", "Superframe", _listed)
                move(part, "bcd", "Type", lambda groups: "BCD" if groups is True else None)
            move(part, "gain", "Resolution", lambda gain: self.number(gain) if gain else None)
            move(part, "bias", "Offset", self.number)
            if not part:
                del items["part"]
        return cells, _yaml(items)

    def _states(self, labels: Any) -> str | None:
        pairs = labels.items() if isinstance(labels, dict) else [("", "")]
        simple = (
            not isinstance(n, str)
            and abs(n) < 1e15
            and n % 1 == 0
            and self.is_plain(text)
            and not re.search(r"[;,/]\s*-?\d+\s*[=:]", text)
            for n, text in pairs
        )
        shown = "; ".join(f"{int(n)} = {text}" for n, text in pairs) if all(simple) else ""
        return shown if self.is_plain(shown) else None


def _listed(numbers: int | str | list[int]) -> Value:
    """Spelled out, with spaces: Excel would make a time of 1:4, and a decimal of 1,3."""
    if isinstance(numbers, str):
        start, *step, stop = map(int, numbers.split(":"))
        numbers = list(range(start, stop + 1, *step))
    return numbers if isinstance(numbers, int) else ", ".join(map(str, numbers))


def _yaml(items: Items) -> list[str]:
    """In as many cells as it takes. No cell starts or ends with a space."""
    text = inline(items)[1:-1]
    pieces = re.findall(rf"(?s).{{1,{_CELL_CHARACTERS}}}(?<!\s)|\s+\S", text)
    return [CONTINUED * bool(i) + piece for i, piece in enumerate(pieces)]
