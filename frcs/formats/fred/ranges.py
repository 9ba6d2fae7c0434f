"""The `Range` elements of a parameter: its data type, its conversions and its labels."""

import math
import re
from collections.abc import Iterator
from typing import NamedTuple

from frcs.formats import codes, importing
from frcs.formats.fred.common import TELEDYNE, TO_DEGREES, TO_RADIANS
from frcs.formats.fred.elements import Element
from frcs.formats.importing import Broken, Importer, unholdable
from frcs.model import (
    Bcd,
    Description,
    Interpretation,
    Interval,
    Parameter,
    Polynomial,
    Synchro,
    Table,
)
from frcs.model.conversion import Bound, Step
from frcs.semantics.ranges import extent
from frcs.semantics.units import is_degrees
from frcs.wording import number, quoted

_TYPES = ("Unsigned Binary", "Signed Binary", "BCD", "Floating Point", "ASCII")


class _Range(NamedTuple):
    element: Element
    kind: str
    low: int
    high: int
    steps: list[Step]


class RangeReader:
    def __init__(self, elements: list[Element], width: int, unit: str, importer: Importer) -> None:
        self.width, self.unit, self.importer = width, unit, importer
        self.half = 2 ** (width - 1)
        self.ranges = [self._range(element) for element in elements]
        self.is_text = all(own.kind == "ASCII" for own in self.ranges)
        # Below the top bit, the sign makes no difference.
        upper = [own for own in self.ranges if own.high >= self.half] or self.ranges[:1]
        self.signed = all(own.kind == "Signed Binary" for own in upper)

    def _range(self, element: Element) -> _Range:
        kind, (low, high) = element.one("Data_Type"), element.one("Raw_Range").ends("IntRange")
        if kind.text not in _TYPES:
            raise Broken(kind.place, f"the data type {quoted(kind.text)} is not understood here.")
        if low > high:
            message = f"its raw range runs down, from {low} to {high}, and is turned round."
            self.importer.assume(element.one("Raw_Range").place, message)
        steps = self._type_steps(element, kind)
        steps += [self._step(step) for step in element.all("Conversion_Step")]
        return _Range(
            element, kind.text, min(low, high), max(low, high), _in_radians(steps, self.unit)
        )

    def _type_steps(self, element: Element, kind: Element) -> list[Step]:
        if kind.text == "BCD":
            if not re.fullmatch("[1-9]*", groups := element.text_of("BCD_Format")):
                raise Broken(
                    element.one("BCD_Format").place,
                    f"expected the bits of each digit, but found {quoted(groups)}.",
                )
            return [Bcd(groups=[int(digit) for digit in groups])]
        return [self._unknown(kind)] if kind.text == "Floating Point" else []

    def _unknown(self, element: Element) -> Step:
        name = element.text or element.name
        message = f"the formula for {quoted(name)} is not known, so it decodes to raw counts."
        self.importer.report(codes.not_understood, element.place, message)
        return Description(text=name)

    def _step(self, element: Element) -> Step:
        if found := element.optional("Poly_Coeff"):
            terms = {pair.integer("index"): _finite(pair) for pair in found.some("Coeff_Pair")}
            if min(terms) < 0 or len(terms) < len(found.all("Coeff_Pair")):
                raise Broken(found.place, "each power must be given once, and be 0 or more.")
            if max(terms) > 64:
                raise unholdable(found.place, "its polynomial has a power above 64")
            return Polynomial(coefficients=[terms.get(n, 0) for n in range(max(*terms, 1) + 1)])
        for name, index in (("Integer_Real", "index"), ("Real_Real", "real_index")):
            if found := element.optional(f"{name}_Table"):
                return Table(
                    points=[(_finite(p, index), _finite(p)) for p in found.some(f"{name}_Pair")]
                )
        if found := element.optional("Conversion_Description"):
            return Description(text="\n".join(line.strip() for line in found.text.split("\n")))
        found = element.optional("Predefined_Equation") or element
        known = {"Teledyne Synchro": TELEDYNE, "F1000 Synchro": Synchro(equation="fairchild")}
        return known[found.text].model_copy() if found.text in known else self._unknown(found)

    def convert(self, parameter: Parameter) -> None:
        """Give a parameter its sign and its conversions."""
        first, parameter.signed = self.ranges[0], self.signed
        pieces = [piece for own in self.ranges for piece in self._pieces(own)]
        parameter.conversions = importing.piecewise(pieces, self.width, self.signed)
        if (least := min(own.low for own in self.ranges)) < 0 and not self.signed:
            message = f"its raw range starts at {least}, but its data type has no sign."
            self.importer.assume(first.element.place, f"{message} It is read as unsigned.")
        if not parameter.conversions and (
            not pieces or any(low > 0 or high < 0 for low, high, _ in pieces)
        ):
            raise unholdable(first.element.place, f"no raw range lies within its {self.width} bits")
        if any(own.kind == "ASCII" for own in self.ranges) and not self.is_text:
            self.importer.assume(first.element.place, "it is partly ASCII, and is read as numbers.")
        if len(self.ranges) == 1 and least >= 0 and 0 < first.high < 2 * self.half - 1:
            self._check_end(first)

    def _check_end(self, only: _Range) -> None:
        high, bits = only.high, only.high.bit_length()
        if high & (high + 1) == 0:
            cause = f"its raw range is that of {bits} bits, but its components have {self.width}"
        elif only.kind == "BCD" and high > 9 and not f"{high:x}".isdigit():
            cause = f"its raw range ends at {high}, which is taken to be bits, not a BCD number"
        else:
            return
        message = f"{cause}; raw values above {high} decode as missing."
        self.importer.assume(only.element.one("Raw_Range").place, message)

    def _pieces(self, own: _Range) -> Iterator[tuple[int, int, list[Step]]]:
        """A range as the model has it, where the sign is one for all and precedes every step."""
        half, first = self.half, next(iter(own.steps), None)
        by_raw = isinstance(first, Table) and own.low >= 0 and self._is_indexed_by_raw(own, first)
        wanted = own.kind == "Signed Binary" and not by_raw
        if wanted == self.signed or own.high < half:
            yield own.low, own.high, own.steps
            return
        if own.low < half:
            yield own.low, half - 1, own.steps
        shift = -2 * half if wanted else 2 * half
        if by_raw and isinstance(first, Table):
            steps = [Table(points=[(x - shift, y) for x, y in first.points]), *own.steps[1:]]
        else:
            steps = [Polynomial(coefficients=[shift, 1]), *own.steps]
        yield max(own.low, half), own.high, steps

    def _is_indexed_by_raw(self, own: _Range, table: Table) -> bool:
        """The index of an integer table cannot be negative, so it is the unsigned raw value."""
        inputs = [x for x, _ in table.points]
        if own.kind != "Signed Binary" or min(inputs) < 0 or max(inputs) <= self.half:
            return False
        if own.element.all("Conversion_Step")[0].optional("Real_Real_Table"):
            message = "its table runs past the highest signed count, where no value can reach it."
            self.importer.assume(own.element.place, f"{message} Its inputs are taken as signed.")
            return False
        return True

    def as_characters(self, parameter: Parameter) -> Parameter:
        """The first character is the most significant. Steps turn a field into its ASCII code."""
        first, width = self.ranges[0], parameter.width
        stepped = any(own.steps for own in self.ranges)
        widths = [c.width for sample in parameter.samples[:1] for c in sample.components]
        if not widths:
            raise unholdable(first.element.place, "its characters are recorded at different rates")
        if width <= 8:
            if stepped:
                self.convert(parameter)
            return (
                parameter.replace(text=True)
                if stepped
                else importing.as_text(parameter, [(0, width)])
            )
        if not (set(widths) <= {7, 8} or (stepped and max(widths) <= 8)):
            size = 8 if width % 8 == 0 else 7
            if width % size:
                raise unholdable(
                    first.element.place, f"{width} bits are no whole number of characters"
                )
            widths = [size] * (width // size)
        if stepped and len(self.ranges) > 1:
            raise unholdable(first.element.place, "it has several characters and several ranges")
        how = ", and its conversion to apply to each" * stepped
        message = f"the first character is taken to be the most significant{how}."
        self.importer.assume(first.element.place, message)
        text = importing.as_text(
            parameter, [(sum(widths[:i]), w) for i, w in enumerate(widths)][::-1]
        )
        for part in text.terms:
            part.conversions = importing.whole_range(first.steps)
        return text

    def labels(self, parameter: Parameter) -> list[tuple[Interpretation, Element]]:
        """FRED labels the values of one range, and FRCS those of the whole parameter."""
        each = [list(_labels(own.element)) for own in self.ranges]
        reaches = (
            [self._reach(own, parameter) for own in self.ranges]
            if len(each) > 1 and any(each)
            else []
        )
        given = [{(str(row.interval), row.text) for row, _ in rows} for rows in each]
        found = {(str(row.interval), row.text): (row, pair) for rows in each for row, pair in rows}
        for key, (row, pair) in found.items():
            low, high = row.interval.ends()
            for own, reach, has in zip(self.ranges, reaches, given, strict=False):
                if key not in has and reach and reach[0] <= high and low <= reach[1]:
                    message = (
                        f"the label {quoted(row.text)} belongs to one raw range, but labels go by "
                        f"value, so raw {own.low} to {own.high} may get it too."
                    )
                    self.importer.assume(pair.place, message)
                    break
        return self._apart(list(found.values()))

    def _reach(self, own: _Range, parameter: Parameter) -> tuple[float, float] | None:
        conversions = importing.piecewise(list(self._pieces(own)), self.width, self.signed)
        return extent(parameter.replace(conversions=conversions))

    def _apart(
        self, rows: list[tuple[Interpretation, Element]]
    ) -> list[tuple[Interpretation, Element]]:
        """Where labels overlap, the one that starts lower keeps the values."""
        reach, dropped = None, set()
        for row, pair in sorted(rows, key=lambda entry: entry[0].interval.ends()):
            low, high = row.interval.ends()
            if reach is not None and low <= reach:
                message = f"the label {quoted(row.text)} overlaps another, which is taken to hold"
                self.importer.assume(pair.place, f"{message} up to {number(min(reach, high))}.")
                if high <= reach:
                    dropped.add(id(row))
                    continue
                row.interval = row.interval.replace(low=reach, low_included=False)
            reach = high
        return [entry for entry in rows if id(entry[0]) not in dropped]


def _finite(element: Element, attribute: str = "") -> float:
    if not math.isfinite(value := element.double(attribute)):
        raise unholdable(element.place, "its conversion has a number that is not finite")
    return value


def _labels(element: Element) -> Iterator[tuple[Interpretation, Element]]:
    endless: dict[float, Bound] = {-math.inf: "MIN", math.inf: "MAX"}
    for table in element.all("Text_Conversion"):
        for pair in table.all("Range_Text_Pair"):
            low, high = pair.double("min"), pair.double("max")
            if not (math.isnan(low) or math.isnan(high)):  # no value lies there
                interval = Interval(low=endless.get(low, low), high=endless.get(high, high))
                yield Interpretation(interval=interval, text=pair.text), pair


def _in_radians(steps: list[Step], unit: str) -> list[Step]:
    result: list[Step] = []
    for step in steps:
        if (
            step == TO_RADIANS
            and result[-2:] == [TELEDYNE, TO_DEGREES]
            and not (step is steps[-1] and is_degrees(unit))
        ):
            result.pop()
        else:
            result += [step, TO_DEGREES.model_copy(deep=True)] if step == TELEDYNE else [step]
    return result[:-1] if steps[-1:] == [TELEDYNE] and is_degrees(unit) else result
