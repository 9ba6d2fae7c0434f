"""One parameter: its `.par` rows, applied to the bits that are recorded."""

import math
import re
from collections import defaultdict
from functools import partial

from frcs.diagnostics import Place, Source
from frcs.formats import codes, importing
from frcs.formats.ags.placement import HIGHEST_BIT, BitRun, WordMap
from frcs.formats.ags.rows import Row
from frcs.formats.importing import Broken, linear_steps, whole_range
from frcs.model import (
    Bcd,
    Conversion,
    Description,
    Dits,
    Interpretation,
    Interval,
    Parameter,
    Part,
    Polynomial,
    Table,
)
from frcs.model.conversion import Step
from frcs.model.origin import Deferred, ItemPath
from frcs.semantics.folding import tidy
from frcs.semantics.formulas import converter
from frcs.wording import counted, quoted

_CODINGS = {
    "BNR": "Binary",
    "BCD": "BCD",
    "DISCRETE": "Discrete",
    "PACKED": "Discrete",
    "CHARACTER": "ISO 5",
}
_HIGHEST_POWER = 15
_MOST_DIGITS = 20
"""Both lie far above real use, and keep the numbers within double precision."""


class ParameterReader:
    def __init__(self, rows: list[Row], word: WordMap) -> None:
        self.row, self.word, self.importer = rows[0], word, word.importer
        self.more: dict[str, list[Row]] = defaultdict(list)
        for row in rows[1:]:
            self.more[row.kind].append(row)
        self.kind = self.row["type"].upper().partition(" ")[0]
        self._label_rows: list[Row] = []
        self._sample_lines: list[list[list[int]]] = []

    def read(self) -> None:
        row = self.row
        reader = {"BCD": self._decimal, "CHARACTER": self._characters}.get(self.kind, self._binary)
        parts = reader()
        label = re.fullmatch(r"[^/]*/([0-3]?[0-7]{1,2})/[^/]*", row["source"])
        bits = (min(self.word.bits), max(self.word.bits))
        notes = [f"ATA {r['ata']}" for r in self.more["12"] if r["ata"] not in ("", "-1")]
        for calibration in (r for r in self.more["9"] if r["formula"]):
            notes.append(f"Calibration: {calibration['formula']}")
            message = "this calibration formula is kept as a comment, and is not applied."
            self.importer.report(codes.not_understood, calibration.place("formula"), message)
        labels, sign_note = self._labels()
        parameter = Parameter(
            **(vars(parts[0]) if len(parts) == 1 else {"parts": parts}),
            name=row["name"],
            id=next((r["reference"] for r in self.more["10"]), ""),
            comments="\n".join([" ".join(row["description"].split()), *notes]).strip() + sign_note,
            modified=row["date"],
            text=self.kind == "CHARACTER",
            unit=row["unit"],
            interpretations=labels,
            range=self._range(parts),
            signal_source=", ".join(
                row[n] for n in ("source", "second source") if row[n].strip("/")
            ),
            dits=Dits(
                label=int(label[1], 8) if label else 0,
                bits=bits if bits[1] <= 32 else None,
                coding=_CODINGS.get(self.kind, ""),
            ),
        )
        places = partial(_places, row, self._label_rows, self.word.source, self._sample_lines)
        self.importer.add(parameter, Deferred(places))

    def _part(self, runs: list[BitRun], steps: list[Step], signed: bool = False) -> Part:
        samples, superframe, lines = self.word.locate(runs)
        self._sample_lines.append(lines)
        return Part(
            samples=samples, superframe=superframe, signed=signed, conversions=whole_range(steps)
        )

    def _resolution(self) -> float | None:
        text = self.row["computation"]
        if text.lower().startswith("resol="):
            return importing.real(text[6:], self.row.place("computation"), "the resolution")
        if text.strip("()"):
            raise Broken(
                self.row.place("computation"), f"the computation {quoted(text)} is not understood."
            )
        return None

    def _binary(self) -> list[Part]:
        row = self.row
        high, sign = row.integer("msb"), row.integer("sign bit", 0)
        low = high - row.integer("bits") + 1
        signed = sign in self.word.bits  # a sign bit that is not recorded means unsigned
        if signed and row["complement"] not in ("", "2"):
            raise Broken(
                row.place("complement"),
                f"only two's complement is understood, not {quoted(row['complement'])}.",
            )
        runs = self.word.runs(low, high, sign)
        if not runs or low < 1 or 0 < sign < high:
            raise Broken(
                row.place("msb"),
                f"bits {low} to {high} of its 429 word are not recorded, or not below its sign.",
            )
        resolution, offset = self._resolution(), row.real("offset", 0)
        gains = [(1 if resolution is None else resolution) * 2.0 ** (run.low - low) for run in runs]
        curves = [r for kind in "234" for r in self.more[kind]]
        if self.kind in _CODINGS and not curves:
            parts = [
                self._part(
                    [r], linear_steps(g, offset if r is runs[0] else 0), signed and r is runs[-1]
                )
                for r, g in zip(runs, gains, strict=True)
            ]
        elif len({r.kind for r in curves}) > 1:
            message = "it has more than one of segments, points and a polynomial."
            raise Broken(curves[-1].place(), message)
        elif len(runs) > 1:
            raise Broken(
                row.place("type"), "its conversion is not linear, so its bits must form one number."
            )
        else:
            parts = [self._part(runs, [], signed)]
            if curves and resolution not in (None, 1):
                self.importer.assume(
                    curves[0].place(), "the resolution is taken to apply before this conversion."
                )
            parts[0].conversions = self._curve(gains[0], offset, runs[0], signed)
        return parts

    def _curve(self, scale: float, offset: float, run: BitRun, signed: bool) -> list[Conversion]:
        """A conversion that is not a plain resolution. `scale` turns a count into its input."""
        if scale <= 0:
            raise Broken(self.row.place("computation"), "the resolution must be above zero.")
        if segments := sorted(self.more["2"], key=lambda r: r.real("start")):
            starts = [math.ceil(r.real("start") / scale) for r in segments]
            half = 2 ** (run.width - 1)
            end = half if signed and starts[-1] < half else 2 * half
            pieces = [
                (start, stop - 1, linear_steps(r.real("gain") * scale, r.real("bias", 0) + offset))
                for r, start, stop in zip(segments, starts, [*starts[1:], end], strict=True)
            ]
            return importing.piecewise(pieces, run.width, signed)
        if dots := self.more["3"]:
            return whole_range(
                [Table(points=[(r.real("x") / scale, r.real("y") + offset) for r in dots])]
            )
        if terms := self.more["4"]:
            powers = [r.integer("power") for r in terms]
            if not 0 <= min(powers) <= max(powers) <= _HIGHEST_POWER:
                message = f"powers must lie between 0 and {_HIGHEST_POWER}."
                raise Broken(terms[0].place("power"), message)
            coefficients = [offset] + [0.0] * max(*powers, 1)
            for r, power in zip(terms, powers, strict=True):
                coefficients[power] += r.real("coefficient") * scale**power
            return whole_range([Polynomial(coefficients=coefficients)])
        message = (
            f"the type {quoted(self.row['type'])} is not understood, so it decodes to raw counts."
        )
        self.importer.report(codes.not_understood, self.row.place("type"), message)
        text = f"{self.row['type']}: bits {run.low} to {run.high} of the ARINC 429 word"
        return whole_range([Description(text=text)])

    def _fields(self) -> list[tuple[int, int]]:
        """The low and high bit of each digit or character, in reading order."""
        if not self.more["5"]:
            raise Broken(
                self.row.place("type"),
                "it has no rows of type 5 to give its digits or characters.",
                codes.bad_key,
            )
        ordered = sorted(self.more["5"], key=lambda r: r.integer("number"))
        for r in (
            r for r in ordered if not 0 < r.integer("bits") <= r.integer("msb") <= HIGHEST_BIT
        ):
            raise Broken(r.place("bits"), "these bits do not lie in the 429 word.")
        return [(r.integer("msb") - r.integer("bits") + 1, r.integer("msb")) for r in ordered]

    def _characters(self) -> list[Part]:
        parts = []
        for low, high in self._fields():
            runs = self.word.runs(low, high)
            if len(runs) > 1 or (runs and runs[0].low != low):
                raise Broken(
                    self.row.place("type"),
                    f"only some of the character in bits {low} to {high} is recorded.",
                )
            parts += [self._part(runs, [])] if runs else []
        if not parts:
            raise Broken(self.row.place("type"), "none of its characters is recorded.")
        return parts

    def _decimal(self) -> list[Part]:
        row, fields = self.row, self._fields()
        if row.integer("sign bit", 0) in self.word.bits:
            raise Broken(row.place("sign bit"), "BCD with a recorded sign bit is not understood.")
        unit, last_digit = self._digit_units(fields)
        numbers: list[tuple[float, list[BitRun]]] = []  # digits in a row, and the lowest's worth
        for place, (low, high) in enumerate(fields[::-1][:_MOST_DIGITS]):
            for run in self.word.runs(low, high):
                worth = unit * 10**place * 2 ** (run.low - low) * (1 if place else last_digit)
                if numbers and math.isclose(worth, numbers[-1][0] * 10 ** len(numbers[-1][1])):
                    numbers[-1][1].append(run)
                else:
                    numbers.append((tidy(worth), [run]))
        if not numbers:
            raise Broken(row.place("type"), "none of its digits is recorded.")
        parts: list[Part] = []
        for worth, runs in reversed(numbers):
            digits: list[Step] = [Bcd(groups=[run.width for run in reversed(runs)])]
            plain = len(runs) == 1 and runs[0].width < 4
            scale = linear_steps(worth, 0 if parts else row.real("offset", 0))
            parts.append(self._part(runs, scale if plain else digits + scale))
        return parts

    def _digit_units(self, fields: list[tuple[int, int]]) -> tuple[float, int]:
        """The worth of the last decimal place, and how many of those its digit counts in.

        Radio frequencies have no resolution, and may end in one bit that stands for 0 or 5.
        """
        unit, inferred = self._resolution(), []
        if unit is None:
            places = self.row["format"].partition(".")[2]
            unit = 10.0 ** -int(places) if re.fullmatch("[0-9]", places) else 1.0
            if unit < 1:
                decimals = counted(int(places), "decimal place")
                inferred.append(f"its display format is taken to give {decimals}")
        if in_fives := len(fields) > 1 and fields[-1][0] == fields[-1][1] and unit < 1:
            inferred.append("its last digit, of one bit, is taken to be worth 5")
        if inferred:
            self.importer.assume(self.row.place("format"), f"{', and '.join(inferred)}.")
        return unit, 5 if in_fives else 1

    def _labels(self) -> tuple[list[Interpretation], str]:
        """AGS labels the field of the 429 word, and FRCS the value that it converts to.

        The meaning of the sign is the label of all values, or else a line for the comments.
        """
        resolution, offset = self._resolution() or 1, self.row.real("offset", 0)
        labels: dict[float, str] = {}
        for row in (row for row in self.more["6"] if row["text"]):
            value = tidy(row.real("value") * resolution + offset)
            if value not in labels:
                self._label_rows.append(row)
            if labels.setdefault(value, row["text"]) != row["text"]:
                self.importer.assume(
                    row.place(),
                    f"this value has a label already, {quoted(labels[value])}, which is kept.",
                )
        meaning = next((row["sign meaning"] for row in self.more["10"]), "")
        if meaning and not labels:
            return [Interpretation(interval=Interval(low="MIN", high="MAX"), text=meaning)], ""
        states = [Interpretation.of(value, text) for value, text in labels.items()]
        return states, meaning and f"\nSign: {meaning}"

    def _range(self, parts: list[Part]) -> tuple[float, float] | None:
        row, first = self.row, parts[0]
        if self.kind == "CHARACTER" or first.described or not row["minimum"] or not row["maximum"]:
            return None
        low, high = row.real("minimum"), row.real("maximum")
        if low > high:
            self.importer.assume(
                row.place("minimum"), "its range runs from high to low, and is turned round."
            )
        is_bit = len(parts) == first.width == 1
        obvious = is_bit and (low, high) == tuple(map(converter(first), (0, 1)))
        return None if obvious or low == high == 0 else (min(low, high), max(low, high))


def _places(
    row: Row, labels: list[Row], fra: Source, parts: list[list[list[int]]]
) -> dict[ItemPath, Place]:
    columns = {
        "range": "minimum",
        "unit": "unit",
        "signed": "sign bit",
        "conversions": "computation",
    }
    places: dict[ItemPath, Place] = {(): row.place("name")}
    places |= {(field,): row.place(column) for field, column in columns.items()}
    places |= {("interpretations", i): label.place() for i, label in enumerate(labels)}
    for k, samples in enumerate(parts):
        root: ItemPath = ("parts", k) if len(parts) > 1 else ()
        for i, lines in enumerate(samples):
            own = list(map(fra.line_place, lines))
            places[*root, "samples", i] = own[0]
            places |= {(*root, "samples", i, "components", j): p for j, p in enumerate(own)}
    return places
