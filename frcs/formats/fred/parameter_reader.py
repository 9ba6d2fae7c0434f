"""One `Parameter717` element to a parameter."""

import re
from fractions import Fraction

from frcs.diagnostics import Place
from frcs.formats import codes, importing
from frcs.formats.fred.common import NO_DATE, SIGNAL_TEXT, TELEDYNE, TO_DEGREES, TO_RADIANS, expand
from frcs.formats.fred.elements import Element
from frcs.formats.importing import Broken, Importer
from frcs.meaning.formulas import is_degrees
from frcs.model import (
    Bcd,
    Component,
    Description,
    Dits,
    Interpretation,
    Interval,
    Layout,
    Parameter,
    Part,
    Polynomial,
    Sample,
    Superframe,
    Synchro,
    Table,
)
from frcs.model.conversion import Bound, Step
from frcs.model.origin import ItemPath
from frcs.wording import quoted

_TYPES = ("Unsigned Binary", "Signed Binary", "BCD", "Floating Point", "ASCII")


def fraction(element: Element) -> Fraction:
    below = element.optional("Denominator")
    denominator = below.integer() if below and below.text else 1
    if denominator < 1:
        raise Broken(element.place, "a denominator must be above zero.")
    return Fraction(element.one("Numerator").integer(), denominator)


class ParameterReader:
    def __init__(self, element: Element, layout: Layout, importer: Importer) -> None:
        self.element, self.record, self.importer = element, layout.records[0], importer
        self.places: dict[ItemPath, Place] = {(): element.one("Name").place}
        self.notes: list[str] = []
        """What FRCS has no field for, to stand in the comments."""

    def _noted(self, name: str, field: str) -> Element | None:
        if found := self.element.optional(name):
            self.places[field,] = found.place
        return found

    def read(self) -> None:
        element = self.element
        names = {
            "Name": "name",
            "Mnemonic_Code": "mnemonic",
            "Additional_ID": "id",
            "Units": "unit",
        }
        names |= {
            "Resolution": "resolution",
            **{name: field for name, (field, _) in SIGNAL_TEXT.items()},
        }
        texts = {
            field: found.text
            for name, field in names.items()
            if (found := self._noted(name, field))
        }
        parameter = Parameter.model_validate(texts)
        parameter.modified = element.text_of("Modification_Date").replace(NO_DATE, "")
        columns = [self._component(component) for component in element.some("Component")]
        ranges = element.some("Range")
        width = sum(column.width for column in columns)
        if not 0 < width <= 4096:
            raise Broken(element.place, f"its components add up to {width} bits.")
        self._conversions(parameter, ranges, width)
        self._document(parameter, ranges)
        parameter = self._located(parameter, columns)
        if ranges[0].one("Data_Type").text == "ASCII":
            parameter = importing.as_text(parameter, self._characters(parameter, ranges[0]))
        self.importer.add(parameter, self.places)

    def _component(self, element: Element) -> Part:
        words = [word.integer() for word in element.one("Word_Numbers").some("Word_Num")]
        lists = [
            [n.integer() for n in own.some("Subframe_Num")]
            for own in element.some("Subframe_Numbers")
        ]
        bits = [own.ends("OneBasedIntRange") for own in element.some("Bits")]
        self.importer.count(
            max(len(words), len(lists), len(bits)) * max(map(len, lists)), element.place
        )
        if (cells := expand(words, lists, bits)) is None:
            raise Broken(
                element.place,
                "its words, Subframe_Numbers and Bits are too many or too few to pair up.",
            )
        shared = element.optional("Overlap_Bits")
        overlap = shared.integer() if shared else 0
        part = Part(
            samples=[
                Sample(components=[Component(subframe=s, word=w, bits=b, overlap=overlap)])
                for s, w, b in cells
            ]
        )
        if offset := element.optional("Acquisition_Time_Offset"):
            # It is the time of the first word. Later words follow at their distance from it.
            per_word = self.record.seconds_per_subframe / max(self.record.words_per_subframe, 1)
            for sample, (_, word, _) in zip(part.samples, cells, strict=True):
                sample.time_offset = float(
                    min(fraction(offset) + (word - min(words)) * per_word, Fraction(10**9))
                )
        if element.optional("Superframe_Parameter") or element.optional("Superframe_Cycles"):
            cycles = [
                cycle.integer() for cycle in element.one("Superframe_Cycles").some("Cycle_Num")
            ]
            part.superframe = Superframe(
                counter=element.one("Superframe_Parameter").text, cycles=cycles
            )
            self.places.setdefault(("superframe",), element.one("Superframe_Parameter").place)
        return part

    def _located(self, parameter: Parameter, columns: list[Part]) -> Parameter:
        places, first = [element.place for element in self.element.all("Component")], columns[0]
        offsets = [_frame_offset(first.superframe, column.superframe) for column in columns]
        if None in offsets or any(len(column.samples) != len(first.samples) for column in columns):
            self.places |= {("parts", i): place for i, place in enumerate(places)}
            return importing.summed(parameter, columns, places[-1])
        for i, row in enumerate(zip(*(column.samples for column in columns), strict=True)):
            components = [
                s.components[0].replace(frame_offset=n) for s, n in zip(row, offsets, strict=True)
            ]
            parameter.samples.append(row[0].replace(components=components))
            self.places["samples", i] = places[0]
            self.places |= {
                ("samples", i, "components", j): place for j, place in enumerate(places)
            }
        return parameter.replace(superframe=first.superframe)

    def _conversions(self, parameter: Parameter, ranges: list[Element], width: int) -> None:
        pieces, signs = [], set()
        for element in ranges:
            kind, (low, high) = element.one("Data_Type"), element.one("Raw_Range").ends("IntRange")
            if kind.text not in _TYPES or (kind.text == "ASCII" and len(ranges) > 1):
                raise Broken(
                    kind.place, f"the data type {quoted(kind.text)} is not understood here."
                )
            if (
                high >> (width - 1) or len(ranges) == 1
            ):  # below the top bit, the sign makes no difference
                signs.add(kind.text == "Signed Binary")
            steps = self._type_steps(element, kind)
            steps += [self._step(step) for step in element.all("Conversion_Step")]
            pieces.append((low, high, _in_radians(steps, parameter.unit)))
        if len(signs) > 1:
            raise Broken(ranges[-1].place, "some of its ranges are signed and others are not.")
        parameter.signed = True in signs
        self.places |= {
            ("conversions",): ranges[0].place,
            ("signed",): ranges[0].one("Data_Type").place,
        }
        if ranges[0].one("Data_Type").text != "ASCII":
            parameter.conversions = importing.piecewise(pieces, width, parameter.signed)
            if (least := min(low for low, _, _ in pieces)) < 0 and not parameter.signed:
                message = f"its raw range starts at {least}, but its data type has no sign."
                self.importer.assume(ranges[0].place, f"{message} It is read as unsigned.")
            if not parameter.conversions and any(low > 0 or high < 0 for low, high, _ in pieces):
                raise Broken(ranges[0].place, f"no raw range lies within its {width} bits.")
            high = pieces[0][1]
            if (
                len(pieces) == 1
                and least >= 0
                and high & (high + 1) == 0
                and 0 < high.bit_length() < width
            ):
                message = (
                    f"its raw range is that of {high.bit_length()} bits, "
                    f"but its components have {width}; raw values above {high} decode as missing."
                )
                self.importer.assume(ranges[0].one("Raw_Range").place, message)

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
        message = (
            f"the formula for {quoted(element.text or element.name)} is not known, "
            "so it decodes to raw counts."
        )
        self.importer.report(codes.not_understood, element.place, message)
        return Description(text=element.text or element.name)

    def _step(self, element: Element) -> Step:
        if found := element.optional("Poly_Coeff"):
            terms = {pair.integer("index"): pair.real() for pair in found.some("Coeff_Pair")}
            if not 0 <= min(terms) <= max(terms) <= 64 or len(terms) < len(found.all("Coeff_Pair")):
                raise Broken(
                    found.place, "each power must be given once, and lie between 0 and 64."
                )
            return Polynomial(
                coefficients=[terms.get(power, 0) for power in range(max(*terms, 1) + 1)]
            )
        for name, index in (("Integer_Real", "index"), ("Real_Real", "real_index")):
            if found := element.optional(f"{name}_Table"):
                return Table(
                    points=[(pair.real(index), pair.real()) for pair in found.some(f"{name}_Pair")]
                )
        if found := element.optional("Conversion_Description"):
            return Description(text="\n".join(line.strip() for line in found.text.split("\n")))
        found = element.optional("Predefined_Equation") or element
        known = {"Teledyne Synchro": TELEDYNE, "F1000 Synchro": Synchro(equation="fairchild")}
        return known[found.text].model_copy() if found.text in known else self._unknown(found)

    def _characters(self, parameter: Parameter, element: Element) -> list[tuple[int, int]]:
        """The first character is the most significant."""
        width = parameter.width
        widths = [c.width for sample in parameter.samples[:1] for c in sample.components]
        if not widths or not set(widths) <= {7, 8}:
            size = 8 if width % 8 == 0 else 7
            if not width or width % size:
                raise Broken(
                    element.place, f"{width} bits are no whole number of ASCII characters."
                )
            widths = [size] * (width // size)
        if len(widths) > 1:
            self.importer.assume(
                element.place, "the first character is taken to be the most significant."
            )
        return [(sum(widths[:i]), own) for i, own in enumerate(widths)][::-1]

    def _document(self, parameter: Parameter, ranges: list[Element]) -> None:
        element = self.element
        for table in (table for own in ranges for table in own.all("Text_Conversion")):
            for pair in table.all("Range_Text_Pair"):
                row = Interpretation(
                    interval=Interval(low=_bound(pair, "min"), high=_bound(pair, "max")),
                    text=pair.text,
                )
                if len(ranges) == 1 or row not in parameter.interpretations:
                    self.places["interpretations", len(parameter.interpretations)] = pair.place
                    parameter.interpretations.append(row)
        convention = element.text_of("Sign_Convention")
        if convention and not parameter.interpretations:
            parameter.interpretations = [
                Interpretation(interval=Interval(low="MIN", high="MAX"), text=convention)
            ]
        elif convention:
            self.notes.append(f"Sign convention: {convention}")
        if fits := [found.real() for own in ranges for found in own.all("Correlation_Coeff")]:
            parameter.conversion_accuracy = min(fits)
        if found := self._noted("Operational_Range", "range"):
            parameter.range = found.one("RealRange_Start").real(), found.one("RealRange_End").real()
        if accuracy := element.text_of("Accuracy"):
            self.notes.append(f"Accuracy: {accuracy}")
        if found := element.optional("Transport_Delay"):
            least, parameter.transport_delay = found.ends("IntRange")
            if least != parameter.transport_delay:
                self.notes.append(f"Transport delay: {least} to {parameter.transport_delay:g} ms")
        if found := self._noted("DITS_Info", "dits"):
            parameter.dits = self._dits(found)
        parameter.comments = "\n".join([element.text_of("Comments"), *self.notes]).strip()

    def _dits(self, element: Element) -> Dits:
        label = element.one("DITS_Label")
        if not re.fullmatch("[0-7]{1,4}", label.text):
            raise Broken(label.place, f"expected an octal label, but found {quoted(label.text)}.")
        runs = [
            run.ends("OneBasedIntRange")
            for own in element.all("DITS_Bits")
            for run in own.all("DITS_Bit_Range")
        ]
        if len(runs) > 1:
            self.notes.append("DITS bits: " + ", ".join(f"{low}-{high}" for low, high in runs))
        bits = (min(map(min, runs)), max(map(max, runs))) if runs else None
        return Dits(label=int(label.text, 8), bits=bits, coding=element.text_of("DITS_Coding"))


def _bound(pair: Element, name: str) -> Bound:
    endless: dict[str, Bound] = {"-INF": "MIN", "INF": "MAX"}
    return endless.get(pair.attribute(name).strip()) or pair.real(name)


def _frame_offset(first: Superframe | None, other: Superframe | None) -> int | None:
    """How many frames one component comes after the first; None if their rates differ."""
    if first is None or other is None:
        return 0 if first is other else None
    if first.counter != other.counter or len(first.cycles) != len(other.cycles):
        return None
    offsets = {b - a for a, b in zip(sorted(first.cycles), sorted(other.cycles), strict=True)}
    return offsets.pop() if len(offsets) == 1 else None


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
