"""A layout to a FRED 717 file that the schema of ARINC 647A-1 accepts."""

import re

from lxml import etree

from frcs.diagnostics import Diagnostic
from frcs.errors import LossError
from frcs.formats import codes
from frcs.formats.assumptions import ASSUMED, assumed
from frcs.formats.frcs.fitting import to_ascii
from frcs.formats.fred import fitting
from frcs.formats.fred.building import Node, Texts, add, add_fraction, add_own
from frcs.formats.fred.common import (
    ASSUMED_ELEMENT,
    HEADER_TEXT,
    NAMESPACE,
    REGULATION_ELEMENT,
    SIGN_CONVENTION,
    SOURCE_DOCUMENT,
    SYNC_BITS,
)
from frcs.formats.fred.parameter_writer import ParameterWriter
from frcs.formats.losses import Losses
from frcs.formats.regulation_fields import to_texts
from frcs.model import Layout, Parameter
from frcs.model.layout import sync_parameters
from frcs.names import numbered
from frcs.semantics.folding import Unfoldable
from frcs.semantics.ranges import identifier_code
from frcs.semantics.timing import Timing
from frcs.wording import listed, quoted


def write(layout: Layout) -> tuple[str, None, list[Diagnostic]]:
    writer = _Writer(layout)
    text = etree.tostring(writer.document(), encoding="unicode", pretty_print=True)
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{text}', None, writer.losses.diagnostics


def _holds_text(parameter: Parameter) -> bool:
    plain = all(not part.conversions and not part.signed for part in parameter.terms)
    widths = {part.width for part in parameter.terms}
    whole = all(len(sample.components) == 1 for part in parameter.terms for sample in part.samples)
    return plain and (widths == {8} or (widths == {7} and (whole or len(parameter.terms) % 8 > 0)))


class _Writer:
    def __init__(self, layout: Layout) -> None:
        self.layout, self.timing = layout, Timing(layout)
        self.losses = Losses(layout, "FRED")
        self.texts = Texts(self.losses)

    def document(self) -> Node:
        root = etree.Element(f"{{{NAMESPACE}}}FREDFile", nsmap={None: NAMESPACE})  # type: ignore[dict-item]
        body = add(root, "FRED717")
        header = add(body, "Header")
        self._subframe(add(body, "Subframe"))
        kept = [
            p
            for p in self.losses.single_numbers(self._obstacle, _holds_text, holds_overlap=True)
            if not p.record_identifier
        ]
        self._header(header)
        if not kept:
            raise self._impossible("it would have no parameters but the sync codes")
        names = self._distinct(kept, "name", r"[^a-zA-Z0-9+_ -]", 64)
        mnemonics = self._distinct(kept, "mnemonic", r"[^a-zA-Z0-9._]", 12)
        renamed = {p.name: name for p, name in zip(kept, names, strict=True)}
        parameters = ParameterWriter(self.texts, self.timing, renamed)
        for parameter, name, mnemonic in zip(kept, names, mnemonics, strict=True):
            node = add(body, "Parameter717")
            add(node, "Name", name)
            if mnemonic:
                add(node, "Mnemonic_Code", mnemonic)
            parameters.write(node, parameter)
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
        reserved, taken = set(originals), set[str]()
        for parameter, old in zip(parameters, originals, strict=True):
            stem = " ".join(re.sub(forbidden, "_", to_ascii(old)).split())[:most].strip()
            new = stem or "_" * (field == "name")
            if new and (new in taken or (new != old and new in reserved)):
                new = next(numbered(stem, taken, reserved - {old}, longest=most))
            if new != old:
                self.losses.changed(
                    parameter, (field,), f"{field} {quoted(old)} is written as {quoted(new)}"
                )
            taken.add(new)
            result.append(new)
        return result

    def _header(self, node: Node) -> None:
        layout, header = self.layout, self.losses.header()
        add(node, "ARINC_Version", "647A-1")
        for name, (field, most) in HEADER_TEXT.items():
            text = getattr(header, field)
            if field == "modified":
                add(node, name, self.texts.date(layout, text))
            elif text or field in ("file_version", "aircraft"):
                add(node, name, self.texts.fitted(layout, field, text, most))
        own = dict(header.user_fields)
        add(
            node,
            "Source_Document",
            self.texts.fitted(layout, "user_fields", own.pop(SOURCE_DOCUMENT, ""), 512),
        )
        known = own.get(SIGN_CONVENTION) in ("CRT+", "Etkin", "Other")
        add(node, "Default_Sign_Convention", own.pop(SIGN_CONVENTION) if known else "Other")
        if header.comments:
            add(node, "File_Comments", self.texts.fitted(layout, "comments", header.comments, 8192))
        add_own(node, ASSUMED_ELEMENT, assumed(layout, layout))
        if layout.regulation:
            add_own(node, REGULATION_ELEMENT, **to_texts(layout.regulation))
        if names := [name for name in (*own, *header.parameter_field_names) if name != ASSUMED]:
            self.losses.dropped(
                layout,
                ("header", "user_fields"),
                f"the user-defined fields {listed(map(quoted, names))}",
            )

    def _subframe(self, node: Node) -> None:
        header, records = self.layout.header, self.layout.records
        record, count = records[0], header.subframes_per_frame
        shapes = {(r.bits_per_word, r.words_per_subframe, r.seconds_per_subframe) for r in records}
        if len(shapes) > 1 or any(r.leading_bits or r.trailing_bits for r in records):
            raise self._impossible("its subframes differ, or have leading or trailing bits")
        if not (header.sequential and record.seconds_per_subframe and record.bits_per_word):
            raise self._impossible("its subframes are out of sequence, or empty")
        if not (2 <= record.words_per_subframe <= 9999 and 0 < count <= 32):
            raise self._impossible("the schema allows 2 to 9,999 words and 1 to 32 sync codes")
        add(node, "Bits_Per_Word", record.bits_per_word)
        add(node, "Words_Per_Subframe", record.words_per_subframe)
        add_fraction(node, "Seconds_Per_Subframe", record.seconds_per_subframe)
        add(node, "Subframes_Per_Frame", count)
        self._sync_pattern(add(node, "Sync_Pattern"), count, record.bits_per_word)

    def _sync_pattern(self, node: Node, count: int, word_bits: int) -> None:
        syncs = [p for p in self.layout.parameters if p.record_identifier and len(p.samples) == 1]
        syncs.sort(key=lambda p: p.samples[0].subframe)
        values = [value for p in syncs if (value := identifier_code(p)) is not None]
        subframes = [p.samples[0].subframe for p in syncs]
        if subframes != list(range(1, count + 1)) or len(set(values)) < count:
            raise self._impossible("it needs one sync code of its own for each subframe")
        for sync, value, bare in zip(
            syncs, values, sync_parameters(values, word_bits), strict=True
        ):
            if not _starts_subframe(sync, word_bits):
                reason = f"the record identifier {sync.name} does not start its subframe"
                raise self._impossible(reason)
            add(node, "Sync_Code", f"{value:0{sync.width}b}")
            if sync.replace(samples=bare.samples) != bare:
                self.losses.dropped(sync, (), "the name and the other items of a sync code")


def _starts_subframe(sync: Parameter, word_bits: int) -> bool:
    """Whether it runs on from bit 1 of word 1, which is the only place that FRED has for it."""
    components = sync.samples[0].components
    return (
        sync.width <= SYNC_BITS
        and all(c.width == word_bits for c in components[:-1])
        and all((c.word, c.bits[0]) == (word, 1) for word, c in enumerate(components, 1))
    )
