"""A layout to a FRED 717 file that the schema of ARINC 647A-1 accepts."""

import math
import re
from datetime import datetime
from fractions import Fraction

from lxml import etree

from frcs.diagnostics import Diagnostic
from frcs.errors import LossError
from frcs.formats import codes
from frcs.formats.frcs.fitting import to_ascii
from frcs.formats.fred import fitting
from frcs.formats.fred.common import (
    HEADER_TEXT,
    NAMESPACE,
    NO_DATE,
    SIGN_CONVENTION,
    SIGNAL_TEXT,
    SOURCE_DOCUMENT,
)
from frcs.formats.losses import Losses
from frcs.model import Description, Layout, Parameter, Polynomial, Synchro, Table, TimeOffset
from frcs.model.conversion import Step
from frcs.model.folding import Unfoldable
from frcs.model.layout import sync_parameters
from frcs.model.reach import identifier_code
from frcs.model.timing import Timing
from frcs.wording import listed, quoted

Node = etree._Element

_NOT_XML = re.compile("[^\t\n\r -\ud7ff\ue000-\ufffd\U00010000-\U0010ffff]")


def write(layout: Layout) -> tuple[str, list[Diagnostic]]:
    writer = _Writer(layout)
    text = etree.tostring(writer.document(), encoding="unicode", pretty_print=True)
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{text}', writer.losses.diagnostics


def _add(parent: Node, name: str, value: object = None, **attributes: object) -> Node:
    node = etree.SubElement(
        parent, f"{{{NAMESPACE}}}{name}", {k: _spell(v) for k, v in attributes.items()}
    )
    node.text = None if value is None else _spell(value)
    return node


def _spell(value: object) -> str:
    return (
        repr(value).removesuffix(".0").replace("inf", "INF")
        if isinstance(value, float)
        else str(value)
    )


def _add_ends(parent: Node, name: str, kind: str, ends: tuple[float, float]) -> None:
    node = _add(parent, name)
    _add(node, f"{kind}_Start", ends[0])
    _add(node, f"{kind}_End", ends[1])


def _add_list(parent: Node, name: str, item: str, values: list[int]) -> None:
    node = _add(parent, name)
    for value in values:
        _add(node, item, value)


def _add_fraction(parent: Node, name: str, value: Fraction) -> None:
    node = _add(parent, name)
    _add(node, "Numerator", value.numerator)
    _add(node, "Denominator", value.denominator)


def _holds_text(parameter: Parameter) -> bool:
    plain = all(not part.conversions and not part.signed for part in parameter.terms)
    widths = {part.width for part in parameter.terms}
    whole = all(len(sample.components) == 1 for part in parameter.terms for sample in part.samples)
    return plain and (widths == {8} or (widths == {7} and (whole or len(parameter.terms) % 8 > 0)))


class _Writer:
    def __init__(self, layout: Layout) -> None:
        self.layout, self.timing = layout, Timing(layout)
        self.losses = Losses(layout, "FRED")
        self.names: dict[str, str] = {}

    def document(self) -> Node:
        root = etree.Element(f"{{{NAMESPACE}}}FREDFile", nsmap={None: NAMESPACE})  # type: ignore[dict-item]
        body = _add(root, "FRED717")
        self._header(_add(body, "Header"))
        self._subframe(_add(body, "Subframe"))
        kept = [
            p
            for p in self.losses.single_numbers(self._obstacle, _holds_text, holds_overlap=True)
            if not p.record_identifier
        ]
        if not kept:
            raise self._impossible("it would have no parameters but the sync codes")
        names = self._distinct(kept, "name", r"[^a-zA-Z0-9+_ -]", 64)
        mnemonics = self._distinct(kept, "mnemonic", r"[^a-zA-Z0-9._]", 12)
        self.names = {p.name: name for p, name in zip(kept, names, strict=True)}
        for parameter, name, mnemonic in zip(kept, names, mnemonics, strict=True):
            node = _add(body, "Parameter717")
            _add(node, "Name", name)
            if mnemonic:
                _add(node, "Mnemonic_Code", mnemonic)
            self._parameter(node, parameter)
        return root

    def _impossible(self, reason: str) -> LossError:
        found = codes.values_lost.at(
            self.layout.place("records"), f"FRED cannot hold this layout: {reason}."
        )
        return LossError([*self.losses.diagnostics, found])

    def _obstacle(self, parameter: Parameter) -> str | None:
        counter = parameter.superframe.counter if parameter.superframe else ""
        found = self.timing.by_name.get(counter)
        if parameter.superframe and (found is None or found.record_identifier):
            return "its cycle counter does not exist"
        try:
            fitting.columns(parameter, self.timing.cycles(counter))
            fitting.pieces(parameter)
        except Unfoldable as error:
            return None if parameter.record_identifier else str(error)
        return None

    def _distinct(
        self, parameters: list[Parameter], field: str, forbidden: str, most: int
    ) -> list[str]:
        """Names or mnemonics in the characters that the schema allows, still all different."""
        originals = [getattr(p, field) for p in parameters]
        result: list[str] = []
        reserved, taken = set(originals), set()
        for parameter, old in zip(parameters, originals, strict=True):
            stem = " ".join(re.sub(forbidden, "_", to_ascii(old)).split())[:most].strip()
            new, count = stem or "_" * (field == "name"), 1
            while new and (new in taken or (new != old and new in reserved)):
                suffix = f"_{(count := count + 1)}"
                new = stem[: most - len(suffix)] + suffix
            if new != old:
                self.losses.changed(
                    parameter, (field,), f"{field} {quoted(old)} is written as {quoted(new)}"
                )
            taken.add(new)
            result.append(new)
        return result

    def _fitted(self, owner: Layout | Parameter, field: str, text: str, most: int) -> str:
        fitted = _NOT_XML.sub(" ", text)[:most]
        if fitted != text:
            path = ("header", field) if owner is self.layout else (field,)
            how = (
                f"is cut to {most} characters"
                if len(text) > most
                else "loses its control characters"
            )
            self.losses.changed(owner, path, f"{field.replace('_', ' ')} {quoted(text)} {how}")
        return fitted

    def _text(self, node: Node, name: str, owner: Parameter, field: str, most: int) -> None:
        if text := getattr(owner, field):
            _add(node, name, self._fitted(owner, field, text, most))

    def _date(self, owner: Layout | Parameter, text: str) -> str:
        """Only a date that starts with its year is certain: 01/02/98 could be either month."""
        try:
            date = (
                datetime.fromisoformat(text.replace("/", "-"))
                if re.match(r"\d{4}[-/]\d\d", text)
                else datetime.strptime(text, "%d%b%y")
            )
            return date.isoformat()
        except ValueError:
            if text:
                path = ("header", "modified") if owner is self.layout else ("modified",)
                self.losses.dropped(
                    owner, path, f"the modification date {quoted(text)}, which is not in ISO form"
                )
            return NO_DATE

    def _header(self, node: Node) -> None:
        layout, header = self.layout, self.layout.header
        _add(node, "ARINC_Version", "647A-1")
        for name, (field, most) in HEADER_TEXT.items():
            text = getattr(header, field)
            if field == "modified":
                _add(node, name, self._date(layout, text))
            elif text or field in ("file_version", "aircraft"):
                _add(node, name, self._fitted(layout, field, text, most))
        own = dict(header.user_fields)
        _add(
            node,
            "Source_Document",
            self._fitted(layout, "user_fields", own.pop(SOURCE_DOCUMENT, ""), 512),
        )
        known = own.get(SIGN_CONVENTION) in ("CRT+", "Etkin", "Other")
        _add(node, "Default_Sign_Convention", own.pop(SIGN_CONVENTION) if known else "Other")
        if header.comments:
            _add(node, "File_Comments", self._fitted(layout, "comments", header.comments, 8192))
        if names := [*own, *header.parameter_field_names]:
            self.losses.dropped(
                layout,
                ("header", "user_fields"),
                f"the user-defined fields {listed(map(quoted, names))}",
            )

    def _subframe(self, node: Node) -> None:
        layout, record, count = (
            self.layout,
            self.layout.records[0],
            self.layout.header.subframes_per_frame,
        )
        shapes = {
            (r.bits_per_word, r.words_per_subframe, r.seconds_per_subframe) for r in layout.records
        }
        if len(shapes) > 1 or any(r.leading_bits or r.trailing_bits for r in layout.records):
            raise self._impossible("its subframes differ, or have leading or trailing bits")
        if not (layout.header.sequential and record.seconds_per_subframe and record.bits_per_word):
            raise self._impossible("its subframes are out of sequence, or empty")
        if not (2 <= record.words_per_subframe <= 9999 and 0 < count <= 32):
            raise self._impossible("the schema allows 2 to 9,999 words and 1 to 32 sync codes")
        _add(node, "Bits_Per_Word", record.bits_per_word)
        _add(node, "Words_Per_Subframe", record.words_per_subframe)
        _add_fraction(node, "Seconds_Per_Subframe", record.seconds_per_subframe)
        _add(node, "Subframes_Per_Frame", count)
        identifiers = [p for p in layout.parameters if p.record_identifier and len(p.samples) == 1]
        identifiers.sort(key=lambda p: p.samples[0].subframe)
        values = [identifier_code(p) for p in identifiers]
        if (
            [p.samples[0].subframe for p in identifiers] != list(range(1, count + 1))
            or None in values
            or len(set(values)) < count
        ):
            raise self._impossible("it needs one sync code of its own for each subframe")
        pattern = _add(node, "Sync_Pattern")
        plain = sync_parameters([value or 0 for value in values], record.bits_per_word)
        for parameter, value, bare in zip(identifiers, values, plain, strict=True):
            components = parameter.samples[0].components
            starts = [(c.word, c.bits[0]) for c in components]
            full = all(c.width == record.bits_per_word for c in components[:-1])
            if (
                not full
                or starts != [(n + 1, 1) for n in range(len(starts))]
                or parameter.width > 48
            ):
                raise self._impossible(
                    f"the record identifier {parameter.name} does not start its subframe"
                )
            _add(pattern, "Sync_Code", f"{value:0{parameter.width}b}")
            if parameter.replace(samples=bare.samples) != bare:
                self.losses.dropped(parameter, (), "the name and the other items of a sync code")

    def _parameter(self, node: Node, p: Parameter) -> None:
        self._text(node, "Additional_ID", p, "id", 64)
        _add(node, "Modification_Date", self._date(p, p.modified))
        self._text(node, "Comments", p, "comments", 1024)
        self._text(node, "Units", p, "unit", 8)
        dropped = ["its user-defined fields"] * any(p.user_fields)
        convention = [str(row.interval) for row in p.interpretations] == ["[MIN MAX]"]
        if convention:
            _add(
                node,
                "Sign_Convention",
                self._fitted(p, "interpretations", p.interpretations[0].text, 64),
            )
        dropped += self._components(node, p)
        fit = (
            p.conversion_accuracy
            if isinstance(p.conversion_accuracy, float) and 0 < p.conversion_accuracy <= 1
            else None
        )
        dropped += ["its conversion accuracy"] * (p.conversion_accuracy != fit)
        labels = [] if convention else self._labels(p)
        for piece in fitting.pieces(p):
            self._range(_add(node, "Range"), p, piece, fit, labels)
        if p.range:
            _add_ends(node, "Operational_Range", "RealRange", p.range)
        if p.accuracy:
            bands = "; ".join(f"{band.interval}: {band.error:g}" for band in p.accuracy.bands)
            _add(node, "Accuracy", self._fitted(p, "accuracy", f"{p.accuracy.kind} {bands}", 128))
            self.losses.changed(p, ("accuracy",), "its accuracy table is written as text")
        if p.resolution and re.fullmatch(
            r"-?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?", p.resolution.strip()
        ):
            _add(node, "Resolution", p.resolution.strip())
        elif p.resolution:
            dropped.append("a resolution that is not one number")
        if (delay := p.transport_delay) is not None:
            _add_ends(node, "Transport_Delay", "IntRange", (math.floor(delay), math.ceil(delay)))
            dropped += ["fractions of a millisecond in its transport delay"] * (delay % 1 > 0)
        for name, (field, most) in SIGNAL_TEXT.items():
            self._text(node, name, p, field, most)
        if 0 < p.dits.label <= 0o377 and p.dits.bits and min(p.dits.bits) > 0:
            info = _add(node, "DITS_Info")
            _add(info, "DITS_Label", f"{p.dits.label:03o}")
            _add_ends(_add(info, "DITS_Bits"), "DITS_Bit_Range", "OneBasedIntRange", p.dits.bits)
            if p.dits.coding:
                _add(info, "DITS_Coding", self._fitted(p, "dits", p.dits.coding, 32))
        elif p.dits.label or p.dits.bits or p.dits.coding:
            dropped.append("DITS items without both a label from 001 to 377 and bits")
        if dropped:
            self.losses.dropped(p, (), listed(dropped, "or"))

    def _components(self, parent: Node, p: Parameter) -> list[str]:
        """Write them, and say what they could not hold."""
        counter = p.superframe.counter if p.superframe else ""
        offsets = {sample.time_offset for sample in p.samples}
        offset = next(iter(offsets)) if len(offsets) == 1 else None
        timed = False
        for i, column in enumerate(fitting.columns(p, self.timing.cycles(counter))):
            node = _add(parent, "Component")
            _add_list(node, "Word_Numbers", "Word_Num", column.words)
            for subframes in column.subframes:
                _add_list(node, "Subframe_Numbers", "Subframe_Num", subframes)
            for bits in column.bits:
                _add_ends(node, "Bits", "OneBasedIntRange", bits)
            if column.overlap:
                _add(node, "Overlap_Bits", column.overlap)
            if column.cycles:
                _add(node, "Superframe_Parameter", self.names[counter])
                _add_list(node, "Superframe_Cycles", "Cycle_Num", column.cycles)
            if i == 0 and isinstance(offset, float) and offset > 1e-6 and len(column.words) == 1:
                _add_fraction(
                    node, "Acquisition_Time_Offset", Fraction(offset).limit_denominator(10**9)
                )
                timed = True
        by_word = offsets <= {TimeOffset.WORD_OFFSET, TimeOffset.NOT_SPECIFIED}
        return (
            []
            if timed or by_word
            else ["its time offsets (its samples are timed by their words instead)"]
        )

    def _labels(self, p: Parameter) -> list[tuple[float, float, str]]:
        """FRED's ranges include their ends, so an open end moves in by a hair."""
        labels: dict[float, tuple[float, float, str]] = {}
        for row in p.interpretations:
            low, high = row.interval.ends(p.range)
            if not row.interval.low_included and math.isfinite(low):
                low += 1e-7 * max(abs(low), 1)
            if not row.interval.high_included and math.isfinite(high):
                high -= 1e-7 * max(abs(high), 1)
            if len(labels) < 256:
                labels.setdefault(
                    low, (low, high, self._fitted(p, "interpretations", row.text, 10**6))
                )
        if not all(
            row.interval.low_included and row.interval.high_included for row in p.interpretations
        ):
            self.losses.changed(
                p, ("interpretations",), "the open ends of its interpretations are moved in by 1E-7"
            )
        if len(labels) < len(p.interpretations):
            self.losses.dropped(
                p, ("interpretations",), "more than 256 interpretations, or two that start alike"
            )
        return list(labels.values())

    def _range(
        self,
        node: Node,
        p: Parameter,
        piece: fitting.Piece,
        fit: float | None,
        labels: list[tuple[float, float, str]],
    ) -> None:
        _add_ends(node, "Raw_Range", "IntRange", piece.raw_range)
        if fit:
            _add(node, "Correlation_Coeff", fit)
        _add(node, "Data_Type", piece.data_type)
        if piece.bcd_format:
            _add(node, "BCD_Format", piece.bcd_format)
        for step in piece.steps:
            self._step(_add(node, "Conversion_Step"), p, step)
        if labels:
            table = _add(node, "Text_Conversion")
            for low, high, text in labels:
                _add(table, "Range_Text_Pair", text, min=low, max=high)

    def _step(self, node: Node, p: Parameter, step: Step) -> None:
        match step:
            case Polynomial():
                terms = _add(node, "Poly_Coeff")
                for power, value in [t for t in enumerate(step.coefficients) if t[1]] or [(0, 0.0)]:
                    _add(terms, "Coeff_Pair", value, index=power)
            case Table():
                table = _add(node, "Real_Real_Table")
                for x, y in dict(step.points).items():
                    _add(table, "Real_Real_Pair", y, real_index=x)
            case Synchro():
                _add(
                    node,
                    "Predefined_Equation",
                    "Teledyne Synchro" if step.equation == "teledyne" else "F1000 Synchro",
                )
            case Description():
                _add(node, "Conversion_Description", self._fitted(p, "conversions", step.text, 512))
