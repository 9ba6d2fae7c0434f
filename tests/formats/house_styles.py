"""A known layout, written as a table in many house styles, with one oddity.

Nothing here uses frcs. `Known.decode` is the truth that the table describes.
"""

import csv
import io
from dataclasses import dataclass, replace

from tests.formats.sheet_samples import Rich, Styled, raised, struck, workbook

WORDS = 64
EVERY = (1, 2, 3, 4)


@dataclass(frozen=True)
class Known:
    name: str
    words: tuple
    subframes: tuple = EVERY
    bits: tuple = (1, 12)
    coding: str = "unsigned"
    gain: float = 1
    bias: float = 0

    def decode(self, recording):
        width = self.bits[1] - self.bits[0] + 1
        rows = (row for n, row in enumerate(recording) if n % 4 + 1 in self.subframes)
        raws = (
            int(row[w - 1]) >> self.bits[0] - 1 & 2**width - 1 for row in rows for w in self.words
        )
        return [COUNTS[self.coding](raw, 2 ** (width - 1)) * self.gain + self.bias for raw in raws]


COUNTS = {
    "unsigned": lambda raw, half: raw,
    "signed": lambda raw, half: raw - 2 * half * (raw >= half),
    "magnitude": lambda raw, half: half - raw if raw >= half else raw,
    "ones": lambda raw, half: raw - (2 * half - 1) * (raw >= half),
    "offset": lambda raw, half: raw - half,
    "gray": lambda raw, half: raw ^ raw >> 1,
}
TYPES = {
    "unsigned": ["BNR", "Unsigned", "Not signed", "Binary"],
    "signed": ["Signed", "BNR (2's comp)", "Two's complement", "SBNR"],
    "magnitude": ["Sign and magnitude", "Signed magnitude"],
    "ones": ["1's complement", "One's complement"],
    "offset": ["Offset binary"],
}
HEADINGS = {
    "name": ["Name", "Parameter", "PARAMETER NAME", "Signal"],
    "word": ["Word", "Wd", "Word No.", "Word(s)"],
    "subframe": ["Subframe", "SF", "S/F", "Sub-frame"],
    "bits": ["Bits", "Bit range"],
    "msb": ["MSB", "O-MSB", "High bit"],
    "lsb": ["LSB", "O-LSB", "Low bit"],
    "start": ["Start bit", "From bit"],
    "end": ["End bit", "To bit"],
    "length": ["Length", "No. of bits"],
    "type": ["Type", "Coding", "Format"],
    "gain": ["Resolution", "Scale", "Slope", "OUT RES"],
    "bias": ["Offset", "Bias"],
    "unit": ["Unit", "Units"],
    "remark": ["Remarks", "Description", "Source"],
    **{n: [f"SF{n}", f"Subframe {n}"] for n in EVERY},
}


def known_layout(rng):
    words = rng.sample(range(2, 33), 5)
    return [
        Known(
            f"P{'abcde'[i]}",
            *rng.choice(
                [
                    ((word, word + 32), EVERY),
                    *(((word,), own) for own in (EVERY, (1, 3), (2,), (4,))),
                ]
            ),
            (rng.randint(1, 4), rng.randint(9, 12)),
            coding := rng.choice(list(TYPES)),
            rng.choice([0.25, 0.5, 1.5, 2, 360 / 4096]),
            0 if coding == "offset" else rng.choice([0, 0, -40, 2.5]),
        )
        for i, word in enumerate(words)
    ]


class Table:
    """Its rows are mappings from a column's key to a cell, or else the text of a lone row."""

    def __init__(self, layout, rng):
        self.rng, self.is_workbook = rng, rng.random() < 0.5
        self.separator, self.mark = rng.choice([(",", "."), (";", ","), ("\t", ".")])
        bits = rng.choice([["bits"], ["msb", "lsb"], ["start", "end"], ["lsb", "length"]])
        self.subframes = rng.choice([["subframe"], ["subframe"], list(EVERY), []])
        groups = [["word"], self.subframes, bits, ["type"], ["gain", "bias"], ["unit"], ["remark"]]
        rng.shuffle(groups)
        self.header = {key: rng.choice(HEADINGS[key]) for own in [["name"], *groups] for key in own}
        has_four = any(p.subframes == (4,) for p in layout)  # else 0 may be the first subframe
        self.every = rng.choice(["all", "ALL", "1-4", 0 if has_four else "*"])
        self.title = rng.random() < 0.5
        self.two_rows, self.hidden = rng.random() < 0.3, []
        row_for_each_word = rng.random() < 0.5
        self.rows = []
        for p in layout:
            if not self.subframes:
                self.rows.append(f"SUBFRAMES {', '.join(map(str, p.subframes))}")
            listed = [[word] for word in p.words] if row_for_each_word else [p.words]
            self.rows += [self._row(p, words) for words in listed]

    def number(self, value):
        return value if self.is_workbook else f"{value:.12g}".replace(".", self.mark)

    def _row(self, p, words):
        low, high = p.bits
        return {
            "name": p.name,
            "word": words[0] if len(words) == 1 else ", ".join(map(str, words)),
            "subframe": self.every if p.subframes == EVERY else " & ".join(map(str, p.subframes)),
            **{n: "X" * (n in p.subframes) for n in EVERY},
            "bits": self.rng.choice([f"{high}-{low}", f"{low} to {high}"]),
            "msb": high,
            "end": high,
            "lsb": low,
            "start": low,
            "length": high - low + 1,
            "type": self.rng.choice(TYPES[p.coding]),
            "gain": "360/4096" if p.gain < 0.1 else self.number(p.gain),
            "bias": self.number(p.bias) if p.bias else self.rng.choice(["", 0, "-"]),
            "unit": "kt",
            "remark": "Left air data computer",
        }

    def rows_of(self, p):
        return [row for row in self.rows if isinstance(row, dict) and row["name"] == p.name]

    def set(self, p, key, cell):
        for row in self.rows_of(p):
            row[key] = cell(row.get(key)) if callable(cell) else cell

    def marked(self, cell, mark):
        if self.is_workbook:
            return Rich([str(cell), raised(mark)])
        return f"{cell}{'⁰¹²³'[int(mark)]}"

    def data(self):
        header = [list(self.header.values())]
        if self.two_rows and "bias" in self.header:
            header.insert(0, ["Scaling" if key == "gain" else "" for key in self.header])
        body = [
            [row] if isinstance(row, str) else [row.get(key, "") for key in self.header]
            for row in self.rows
        ]
        rows = [["Data frame of the trainer"], []] * self.title + header + body
        if not self.is_workbook:
            csv.writer(out := io.StringIO(), delimiter=self.separator).writerows(rows)
            return out.getvalue().encode()

        def hide(_, sheet):
            for index in self.hidden:
                sheet.set_row(len(rows) - len(body) + index, options={"hidden": True})

        return workbook(io.BytesIO(), rows, hide).getvalue()


# Each oddity changes the table for one parameter, and returns what the table then means.


def unknown_column(table, p):
    heading, cell, meant = table.rng.choice(
        [
            ("Divisor", 4, replace(p, gain=p.gain / 4)),
            ("Nullpunkt", -100, replace(p, bias=p.bias - 100)),
            ("Code", "G", replace(p, coding="gray")),
            ("", 7, replace(p, bias=p.bias + 7)),
            ("Offset 2", 7, replace(p, bias=p.bias + 7)),
            ("Inv.", "x", replace(p, gain=-p.gain)),
        ]
    )
    table.header["odd"] = heading
    table.set(p, "odd", cell)
    return meant


def foreign_heading(table, p):
    key = table.rng.choice([key for key in table.header if key not in ("name", "word", "length")])
    table.header[key] = table.rng.choice(["Subtrama", "Wert", "系数", "K1", "Pos."])
    return p


def qualified_heading(table, p):
    key, qualifier, meant = table.rng.choice(
        [
            ("gain", " (x10)", replace(p, gain=p.gain * 10)),
            ("gain", " %", replace(p, gain=p.gain / 100)),
            ("bias", " [counts]", replace(p, bias=p.bias * p.gain)),
            ("word", " (from 0)", replace(p, words=tuple(w + 1 for w in p.words if w < WORDS))),
        ]
    )
    table.header[key] += qualifier
    return meant


def footnote_mark(table, p):
    key, mark = table.rng.choice(["word", "gain", "type"]), table.rng.choice("123")
    table.set(p, key, lambda cell: table.marked(cell, mark))
    return p


def unknown_type(table, p):
    table.set(p, "type", table.rng.choice(["Gray", "Reflected binary", "GRY", "BNR (Gray coded)"]))
    return replace(p, coding="gray")


def lone_row(table, p):
    text = table.rng.choice([f"{p.name}: mal zwei", f"Note 1: {p.name} is doubled", "× 2 below"])
    table.rows.insert(
        table.rng.choice([len(table.rows), table.rows.index(table.rows_of(p)[0])]), text
    )
    return replace(p, gain=p.gain * 2)


def remark(table, p):
    table.set(p, "remark", table.rng.choice(["Add 100 to the result", "Offset: 100"]))
    return replace(p, bias=p.bias + 100)


def odd_number(table, p):
    text, gain = table.rng.choice(
        [
            *[("1 1/2", 1.5), ("2½", 2.5), ("360/2¹²", 360 / 4096), ("2⁻⁴", 1 / 16), ("3 kt", 3)],
            *[("3 m/s", 5.83), ("2k", 2000), ("1:8", 1 / 8), ("5‰", 0.005), ("1 024", 1024)],
        ]
    )
    table.set(p, "gain", text)
    return replace(p, gain=gain)


def halves_in_one_cell(table, p):
    """The value is joined from two words, which no `Known` can stand for."""
    table.set(p, "word", table.rng.choice(["{0}-{1}", "{0}+{1}", "{0}/{1}"]).format(62, 63))
    return replace(p, words=(63,))


def displaced_row(table, p):
    keys = list(table.header)
    start = table.rng.randrange(1, len(keys))
    table.header["odd"] = ""
    for row in table.rows_of(p):
        row.update(zip([*keys[start:], "odd"], ["", *(row[k] for k in keys[start:])], strict=True))
    return p


def struck_out(table, p):
    table.is_workbook = True
    if table.rng.random() < 0.5:
        table.set(p, "gain", lambda cell: Rich([struck("7"), str(cell)]))
    else:
        row = table.rows_of(p)[0]
        old = {key: struck(cell) for key, cell in (row | {"word": (p.words[0] + 16)}).items()}
        table.rows.insert(table.rows.index(row), old)
    return p


def hidden_row(table, p):
    table.is_workbook, row = True, table.rows_of(p)[0]
    table.hidden.append(index := table.rows.index(row))
    table.rows.insert(index, row | {"word": p.words[0] + 16})
    return p


def number_format(table, p):
    table.is_workbook = True
    value, shown, gain = table.rng.choice([(2000, "0,", 2), (3, '"1/"0', 1 / 3), (0.02, "0%", 2)])
    table.set(p, "gain", Styled(value, {"num_format": shown}))
    return replace(p, gain=gain)


ODDITIES = [
    *(unknown_column, foreign_heading, qualified_heading, footnote_mark, unknown_type, lone_row),
    *(remark, odd_number, halves_in_one_cell, displaced_row, struck_out, hidden_row, number_format),
]
