"""One `Parameter717` element to a parameter."""

import math
import re
from fractions import Fraction

from frcs.diagnostics import Place
from frcs.formats import codes, importing
from frcs.formats.fred.common import ASSUMED_ELEMENT, ITEM_ELEMENT, NO_DATE, SIGNAL_TEXT, expand
from frcs.formats.fred.elements import Element
from frcs.formats.fred.ranges import RangeReader
from frcs.formats.importing import Broken, Importer, unholdable
from frcs.model import (
    Component,
    Dits,
    Interpretation,
    Interval,
    Layout,
    Parameter,
    Part,
    Sample,
    Superframe,
)
from frcs.model.origin import ItemPath
from frcs.semantics.ranges import extent
from frcs.wording import quoted


def sample_count(component: Element) -> int:
    """How many samples a `Component` stands for."""
    words = sum(len(own.all("Word_Num")) for own in component.all("Word_Numbers"))
    lists = [len(own.all("Subframe_Num")) for own in component.all("Subframe_Numbers")]
    return max(words, len(lists), len(component.all("Bits"))) * max(lists, default=0)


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
        self._orders: list[list[list[int]]] = []
        """For each component, the order in which it lists its subframes."""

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
            ITEM_ELEMENT: "item",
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
        reader = RangeReader(ranges, width, parameter.unit, self.importer)
        self.places |= {
            ("conversions",): ranges[0].place,
            ("signed",): ranges[0].one("Data_Type").place,
        }
        if not reader.is_text:
            reader.convert(parameter)
        parameter = self._located(parameter, columns)
        for i, (row, pair) in enumerate(reader.labels(parameter)):
            self.places["interpretations", i] = pair.place
            parameter.interpretations.append(row)
        self._document(parameter, ranges)
        self.importer.carry(element.text_of(ASSUMED_ELEMENT))
        self.importer.add(
            reader.as_characters(parameter) if reader.is_text else parameter, self.places
        )

    def _component(self, element: Element) -> Part:
        words = [word.integer() for word in element.one("Word_Numbers").some("Word_Num")]
        lists = [
            [n.integer() for n in own.some("Subframe_Num")]
            for own in element.some("Subframe_Numbers")
        ]
        bits = [own.ends("OneBasedIntRange") for own in element.some("Bits")]
        self.importer.count(sample_count(element), element.place)
        if (cells := expand(words, lists, bits)) is None:
            cause = "its words, Subframe_Numbers and Bits are too many or too few to pair up"
            raise unholdable(element.place, cause)
        self._orders.append([sorted(range(len(own)), key=own.__getitem__) for own in lists])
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
        given = [element.optional(name) for name in ("Superframe_Parameter", "Superframe_Cycles")]
        if any(given):
            if not all(given):
                raise unholdable(element.place, "it has only one of a counter and its cycles")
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
            if (
                any(column.samples[0].components[0].overlap for column in columns)
                or not parameter.linear
            ):
                cause = "its components have different rates, and overlap or a curved conversion"
                raise unholdable(places[-1], cause)
            return importing.summed(parameter, columns, places[-1])
        self._check_pairing(columns, places)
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

    def _check_pairing(self, columns: list[Part], places: list[Place]) -> None:
        """The schema does not say which samples of two components belong together."""
        unsorted = [any(order != sorted(order) for order in own) for own in self._orders]
        if any(unsorted) and any(own != self._orders[0] for own in self._orders):
            message = (
                "its components are paired in the order of their subframes, "
                "and not in the order that those are listed."
            )
            self.importer.assume(places[unsorted.index(True)], message)
        cycles = [column.superframe.cycles for column in columns if column.superframe]
        if len({tuple(sorted(range(len(own)), key=own.__getitem__)) for own in cycles}) > 1:
            message = (
                "its components are paired by their cycles in ascending order, and not as listed."
            )
            self.importer.assume(places[-1], message)
        for column, place in zip(columns[1:], places[1:], strict=True):
            if isinstance(column.samples[0].time_offset, float):
                message = (
                    "a sample has the time of its first component, so this offset is passed over."
                )
                self.importer.report(codes.not_carried_over, place, message)

    def _range(self, element: Element, parameter: Parameter) -> tuple[float, float] | None:
        """An end at infinity is no limit at all, and so becomes the end of what the bits give."""
        low, high = (element.one(f"RealRange_{end}").double() for end in ("Start", "End"))
        if math.isfinite(low) and math.isfinite(high):
            return low, high
        self.notes.append(f"Operational range: {low:g} to {high:g}")
        if not (reach := extent(parameter)) or math.isfinite(low) == math.isfinite(high):
            return None
        return (low, max(low, reach[1])) if math.isfinite(low) else (min(reach[0], high), high)

    def _document(self, parameter: Parameter, ranges: list[Element]) -> None:
        element = self.element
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
            parameter.range = self._range(found, parameter)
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


def _frame_offset(first: Superframe | None, other: Superframe | None) -> int | None:
    """How many frames one component comes after the first; None if their rates differ."""
    if first is None or other is None:
        return 0 if first is other else None
    if first.counter != other.counter or len(first.cycles) != len(other.cycles):
        return None
    offsets = {b - a for a, b in zip(sorted(first.cycles), sorted(other.cycles), strict=True)}
    return offsets.pop() if len(offsets) == 1 else None
