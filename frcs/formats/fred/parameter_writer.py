"""One parameter to a `Parameter717` element."""

import math
from collections.abc import Iterator
from fractions import Fraction

from frcs import numerals
from frcs.formats.assumptions import assumed
from frcs.formats.fred import fitting
from frcs.formats.fred.building import (
    Node,
    Texts,
    add,
    add_ends,
    add_fraction,
    add_list,
    add_own,
)
from frcs.formats.fred.common import ASSUMED_ELEMENT, ITEM_ELEMENT, SIGNAL_TEXT
from frcs.model import Description, Parameter, Polynomial, Synchro, Table, TimeOffset
from frcs.model.conversion import Step
from frcs.semantics.timing import Timing
from frcs.wording import listed

_MOST_LABELS = 256
"""The limit of the schema."""
_OPEN_END = 1e-7
"""How far an open end moves, as a share of its value: far less than any count is worth."""


class ParameterWriter:
    def __init__(self, texts: Texts, timing: Timing, names: dict[str, str]) -> None:
        self.texts, self.losses, self.timing = texts, texts.losses, timing
        self.names = names
        """What each parameter is called in the file."""

    def write(self, node: Node, p: Parameter) -> None:
        """The elements come in the order that the schema asks for."""
        self.texts.text(node, "Additional_ID", p, "id", 64)
        add(node, "Modification_Date", self.texts.date(p, p.modified))
        self.texts.text(node, "Comments", p, "comments", 1024)
        self.texts.text(node, "Units", p, "unit", 8)
        guess = assumed(self.losses.layout, p)
        dropped = ["its user-defined fields"] if set(p.user_fields) - {"", guess} else []
        convention = [str(row.interval) for row in p.interpretations] == ["[MIN MAX]"]
        if convention:
            text = self.texts.fitted(p, "interpretations", p.interpretations[0].text, 64)
            add(node, "Sign_Convention", text)
        dropped += self._components(node, p)
        fit = p.conversion_accuracy
        if not (isinstance(fit, float) and 0 < fit <= 1):
            dropped += [] if fit is None else ["its conversion accuracy"]
            fit = None
        labels = [] if convention else self._labels(p)
        for piece in fitting.pieces(p):
            self._range(add(node, "Range"), p, piece, fit, labels)
        dropped += self._accuracy(node, p)
        dropped += self._signal(node, p)
        add_own(node, ASSUMED_ELEMENT, guess)
        add_own(node, ITEM_ELEMENT, ", ".join(p.item))
        if dropped:
            self.losses.dropped(p, (), listed(dropped, "or"))

    def _accuracy(self, node: Node, p: Parameter) -> Iterator[str]:
        """Write the range, accuracy, resolution and delay, and yield what has no place."""
        if p.range:
            add_ends(node, "Operational_Range", "RealRange", p.range)
        if p.accuracy:
            bands = "; ".join(f"{band.interval}: {band.error:g}" for band in p.accuracy.bands)
            text = self.texts.fitted(p, "accuracy", f"{p.accuracy.kind} {bands}", 128)
            add(node, "Accuracy", text)
            self.losses.changed(p, ("accuracy",), "its accuracy table is written as text")
        if p.resolution and numerals.is_decimal(p.resolution.strip()):
            add(node, "Resolution", p.resolution.strip())
        elif p.resolution:
            yield "a resolution that is not one number"
        if (delay := p.transport_delay) is not None:
            add_ends(node, "Transport_Delay", "IntRange", (math.floor(delay), math.ceil(delay)))
            if delay % 1:
                yield "fractions of a millisecond in its transport delay"

    def _signal(self, node: Node, p: Parameter) -> Iterator[str]:
        """Write where the signal comes from, and yield what has no place."""
        for name, (field, most) in SIGNAL_TEXT.items():
            self.texts.text(node, name, p, field, most)
        if 0 < p.dits.label <= 0o377 and p.dits.bits and min(p.dits.bits) > 0:
            info = add(node, "DITS_Info")
            add(info, "DITS_Label", f"{p.dits.label:03o}")
            add_ends(add(info, "DITS_Bits"), "DITS_Bit_Range", "OneBasedIntRange", p.dits.bits)
            if p.dits.coding:
                add(info, "DITS_Coding", self.texts.fitted(p, "dits", p.dits.coding, 32))
        elif p.dits.label or p.dits.bits or p.dits.coding:
            yield "DITS items without both a label from 001 to 377 and bits"

    def _components(self, parent: Node, p: Parameter) -> Iterator[str]:
        """Write them, and yield what has no place."""
        counter = p.superframe.counter if p.superframe else ""
        offsets = {sample.time_offset for sample in p.samples}
        offset = next(iter(offsets)) if len(offsets) == 1 else None
        timed = False
        for i, column in enumerate(fitting.columns(p, self.timing.cycles(counter))):
            node = add(parent, "Component")
            add_list(node, "Word_Numbers", "Word_Num", column.words)
            for subframes in column.subframes:
                add_list(node, "Subframe_Numbers", "Subframe_Num", subframes)
            for bits in column.bits:
                add_ends(node, "Bits", "OneBasedIntRange", bits)
            if column.overlap:
                add(node, "Overlap_Bits", column.overlap)
            if column.cycles:
                add(node, "Superframe_Parameter", self.names[counter])
                add_list(node, "Superframe_Cycles", "Cycle_Num", column.cycles)
            if i == 0 and isinstance(offset, float) and offset > 1e-6 and len(column.words) == 1:
                add_fraction(
                    node, "Acquisition_Time_Offset", Fraction(offset).limit_denominator(10**9)
                )
                timed = True
        if not timed and offsets - {TimeOffset.WORD_OFFSET, TimeOffset.NOT_SPECIFIED}:
            yield "its time offsets (its samples are timed by their words instead)"

    def _labels(self, p: Parameter) -> list[tuple[float, float, str]]:
        """FRED's ranges include their ends, so an open end moves in a little."""
        labels: dict[float, tuple[float, float, str]] = {}
        for row in p.interpretations:
            low, high = row.interval.ends(p.range)
            if not row.interval.low_included and math.isfinite(low):
                low += _OPEN_END * max(abs(low), 1)
            if not row.interval.high_included and math.isfinite(high):
                high -= _OPEN_END * max(abs(high), 1)
            if len(labels) < _MOST_LABELS:
                text = self.texts.fitted(p, "interpretations", row.text, len(row.text))
                labels.setdefault(low, (low, high, text))
        intervals = [row.interval for row in p.interpretations]
        if not all(interval.low_included and interval.high_included for interval in intervals):
            how = "the open ends of its interpretations are moved in by 1E-7"
            self.losses.changed(p, ("interpretations",), how)
        if len(labels) < len(intervals):
            what = f"more than {_MOST_LABELS} interpretations, or two that start alike"
            self.losses.dropped(p, ("interpretations",), what)
        return list(labels.values())

    def _range(
        self,
        node: Node,
        p: Parameter,
        piece: fitting.Piece,
        fit: float | None,
        labels: list[tuple[float, float, str]],
    ) -> None:
        add_ends(node, "Raw_Range", "IntRange", piece.raw_range)
        if fit:
            add(node, "Correlation_Coeff", fit)
        add(node, "Data_Type", piece.data_type)
        if piece.bcd_format:
            add(node, "BCD_Format", piece.bcd_format)
        for step in piece.steps:
            self._step(add(node, "Conversion_Step"), p, step)
        if labels:
            table = add(node, "Text_Conversion")
            for low, high, text in labels:
                add(table, "Range_Text_Pair", text, min=low, max=high)

    def _step(self, node: Node, p: Parameter, step: Step) -> None:
        match step:
            case Polynomial():
                terms = add(node, "Poly_Coeff")
                for power, value in [t for t in enumerate(step.coefficients) if t[1]] or [(0, 0.0)]:
                    add(terms, "Coeff_Pair", value, index=power)
            case Table():
                table = add(node, "Real_Real_Table")
                for x, y in dict(step.points).items():
                    add(table, "Real_Real_Pair", y, real_index=x)
            case Synchro():
                name = "Teledyne Synchro" if step.equation == "teledyne" else "F1000 Synchro"
                add(node, "Predefined_Equation", name)
            case Description():
                text = self.texts.fitted(p, "conversions", step.text, 512)
                add(node, "Conversion_Description", text)
