"""The tab-separated rows of a member, with their columns found by name."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from frcs import numerals
from frcs.diagnostics import Place, Source
from frcs.formats import codes, importing
from frcs.formats.importing import Importer
from frcs.wording import quoted

Columns = dict[str, str]
"""Our name for each column of a row type, in the usual order, and a pattern for AGS's name."""

# fmt: off
FRA: dict[str, Columns] = {
    "1": {
        "type": "frame type", "words": "word/sec", "sync bits": "synchro word length",
        **{f"sync {n}": f"synchro{n}" for n in "1234"},
        "subframe": r"frame counter location \(subframe", "word": r"frame counter location \(word",
        "bit out": r"frame counter location \(bit out", "bits": r"frame counter location \(data",
        "first": r"value in 1st frame \(", "end sync": "s/f end",
        "second counter": r"frame counter 2 location \(subframe",
    },
    "2": {
        "name": "regular parameter", "part": "part", "rate": "recording rate",
        "subframe": r".*\(subframe", "word": r".*\(word", "bit out": r".*\(bit out",
        "bits": r".*\(data bits", "bit in": r".*\(bit in",
    },
    "3": {
        "number": "superframe no", "subframe": r".*\(subframe", "word": r".*\(word",
        "bit out": r".*\(bit out", "bits": r".*\(data bits",
    },
    "4": {
        "name": "superframe parameter", "part": "part", "period": "period",
        "number": "superframe no", "frame": "frame", "bit out": r".*\(bit out",
        "bits": r".*\(data bits", "bit in": r".*\(bit in",
    },
    "6": {}, "7": {},  # how the ground station treats damage
}

PAR: dict[str, Columns] = {
    "1": {
        "name": "parameter name", "description": "description", "type": "type",
        "source": "source1", "second source": "source2", "ssm": "ssm", "sign bit": "sign bit",
        "msb": "msb", "bits": "data bits", "complement": "complement", "angle": "angle",
        "offset": "offset", "computation": "computation", "word minimum": "word range min",
        "word maximum": "word range max", "minimum": "operational range min",
        "maximum": "operational range max", "display": "display format",
        "positive": "positive sign", "negative": "negative sign", "format": "field length",
        "unit": "units", "categories": "allowed", "date": "update date",
    },
    "2": {"number": "seg", "start": "from", "gain": "coef a", "bias": "coef b"},
    "3": {"number": "dot", "x": "x", "y": "y"},
    "4": {"coefficient": "coef a", "power": "power"},
    "5": {"number": "digit", "msb": "msb", "bits": "data bits"},
    "6": {"value": "raw value", "text": "corresponding"},
    "9": {"formula": "calibration"},
    "10": {"reference": "parameter reference", "sign meaning": "sign meaning"},
    "11": {},  # the ground station's validity checks
    "12": {"ata": "ata"},
}
# fmt: on


@dataclass(slots=True)
class Row:
    source: Source
    line: int
    kind: str
    cells: list[str]
    columns: dict[str, int]

    def __getitem__(self, name: str) -> str:
        index = self.columns[name]
        return self.cells[index].strip() if index < len(self.cells) else ""

    def place(self, name: str = "") -> Place:
        if not name or (index := self.columns[name]) >= len(self.cells):
            return self.source.line_place(self.line)
        start = self.source.lines[self.line - 1].index("|") + 2 + index
        start += sum(map(len, self.cells[:index]))
        return Place(self.source, self.line, start, self.line, start + len(self.cells[index]))

    def integer(self, name: str, default: int | None = None) -> int:
        value = self.real(name, default)
        if value % 1:
            return importing.integer(self[name], self.place(name), f"the {name}")
        return int(value)

    def real(self, name: str, default: float | None = None) -> float:
        if not (text := self[name]) and default is not None:
            return default
        value = numerals.decimal(text)  # a place is slow to find, and only an error needs one
        return importing.real(text, self.place(name), f"the {name}") if value is None else value


def rows(source: Source, table: dict[str, Columns], importer: Importer) -> Iterator[Row]:
    """The rows that are understood. A ``//`` line that names the columns overrides their order."""
    columns = {kind: {name: i for i, name in enumerate(names)} for kind, names in table.items()}
    for line, text in enumerate(source.lines, 1):
        kind, bar, rest = text.partition("|")
        if text.startswith("//"):
            kind = kind[2:].strip()
            titles = [title.strip().lower() for title in re.split(r"[|\t]", rest)]
            for name, pattern in table.get(kind, {}).items():
                named = (i for i, title in enumerate(titles) if re.match(pattern, title))
                columns[kind][name] = next(named, columns[kind][name])
        elif bar and (known := kind.strip()) in table:
            yield Row(source, line, known, rest.split("\t"), columns[known])
        elif (rest if bar else text).strip():
            what = f"a row of type {quoted(kind)}" if bar else "this title or other text"
            message = f"{what} is not understood, and is passed over."
            importer.report(codes.not_understood, source.line_place(line), message)
