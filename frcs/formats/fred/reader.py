"""A FRED 717 file to a layout."""

import re

from frcs.diagnostics import Place, Source
from frcs.formats import codes
from frcs.formats.fred.common import (
    ASSUMED_ELEMENT,
    HEADER_TEXT,
    NO_DATE,
    REGULATION_ELEMENT,
    SIGN_CONVENTION,
    SOURCE_DOCUMENT,
    SYNC_BITS,
)
from frcs.formats.fred.elements import Element, parse
from frcs.formats.fred.parameter_reader import ParameterReader, fraction, sample_count
from frcs.formats.importing import Broken, Importer
from frcs.formats.regulation_fields import from_texts
from frcs.model import Component, Header, Layout, Parameter, Part, Record, Regulation, Sample
from frcs.model.layout import sync_parameters
from frcs.model.origin import ItemPath
from frcs.semantics.timing import Timing, counter_name
from frcs.wording import quoted

_BUS_DETAILS = ("AFDX_Info", "MTDB_Info", "DITS_SDI", "DITS_Transmit_Interval")


def read(source: Source) -> Layout:
    importer = Importer("fred", untimed=False)
    with importer.frame(source.line_place(1)):
        root = parse(source)
        if other := root if root.name == "FRED767" else root.optional("FRED767"):
            message = "This is a FRED767 file, for an ARINC 767 recorder, which has no subframes."
            raise Broken(other.place, message, codes.not_a_layout)
        if root.name not in ("FREDFile", "FRED717"):
            raise Broken(
                root.place, "This XML is not a FRED file of ARINC 647A-1.", codes.not_a_layout
            )
        body = root if root.name == "FRED717" else root.one("FRED717")
        header, frame = body.one("Header"), body.one("Subframe")
    places: dict[ItemPath, Place] = {(): header.place, ("records",): frame.place}
    with importer.frame(frame.place):
        layout = _frame(frame, _header(header), importer)
        importer.carry(header.text_of(ASSUMED_ELEMENT))
        if stated := header.optional(REGULATION_ELEMENT):
            layout.regulation, places["regulation",] = _regulation(stated), stated.place
        components = (c for own in body.all("Parameter717") for c in own.all("Component"))
        importer.foresee((sample_count(c), c.place) for c in components)
    for element in body.all("Parameter717"):
        name = next((child.text for child in element.all("Name")), "")
        with importer.parameter(name, element.place):
            ParameterReader(element, layout, importer).read()
            _report_unasked(element, importer)
        element.forget()
    _report_unasked(root, importer)
    _check_wraps(layout, importer)
    taken = {parameter.name for parameter in importer.parameters}
    for sync in (p for p in layout.parameters if p.name in taken):
        sync.name += " (Sync_Pattern)"
    return importer.finish(layout, places)


def _check_wraps(layout: Layout, importer: Importer) -> None:
    """Components in the last and the first cycle may be of one superframe, or be neighbours."""
    timing = Timing(layout.replace(parameters=importer.parameters))
    for p in importer.parameters:
        cycles = [cycle for part in p.terms for cycle in _cycles(part)]
        if cycles and 2 * (apart := max(cycles) - min(cycles)) > len(
            timing.cycles(counter_name(p) or "")
        ):
            with importer.parameter(p.name, p.place()):
                message = (
                    f"its components in cycles {min(cycles)} and {max(cycles)} are joined within "
                    f"one superframe, {apart} frames apart. They are more likely neighbours "
                    "across the counter's wrap."
                )
                hint = "If so, convert it to YAML and correct its frame_offset."
                importer.assume(p.place("superframe"), message, hint)


def _cycles(part: Part) -> list[int]:
    """The cycle of each component of the first value."""
    first = min(part.superframe.cycles) if part.superframe else None
    return [] if first is None else [first + c.frame_offset for c in part.samples[0].components]


def _report_unasked(element: Element, importer: Importer) -> None:
    for child in element.unasked():
        if child.name in _BUS_DETAILS:
            importer.report(
                codes.not_carried_over,
                child.place,
                f"{child.name} has no place in FRCS, and is left out.",
            )
        else:
            importer.report(
                codes.not_understood,
                child.place,
                f"the element {quoted(child.name)} is not understood, and is passed over.",
            )


def _header(element: Element) -> Header:
    element.optional("ARINC_Version")
    given = {field: element.text_of(name) for name, (field, _) in HEADER_TEXT.items()}
    own = {
        SOURCE_DOCUMENT: element.text_of("Source_Document"),
        SIGN_CONVENTION: element.text_of("Default_Sign_Convention"),
    }
    return Header.model_validate(
        {field: text for field, text in given.items() if text not in ("", NO_DATE)}
        | {
            "comments": element.text_of("File_Comments"),
            "user_fields": [
                (name, text) for name, text in own.items() if text not in ("", "Other")
            ],
        }
    )


def _regulation(element: Element) -> Regulation:
    if unknown := sorted(element.attributes.keys() - Regulation.model_fields.keys()):
        message = f"{quoted(unknown[0])} is not an attribute of Regulation."
        raise Broken(element.place, message, codes.bad_key)
    try:
        return from_texts(element.attributes)
    except ValueError as error:
        raise Broken(element.place, str(error)) from None


def _frame(element: Element, header: Header, importer: Importer) -> Layout:
    found = element.one("Sync_Pattern").some("Sync_Code")
    if count := element.optional("Subframes_Per_Frame"):
        header.subframes_per_frame = count.integer()
    else:
        header.subframes_per_frame = len(found)
        message = f"Subframes_Per_Frame is missing, and is taken from the {len(found)} sync codes."
        importer.assume(element.place, message)
    words = element.optional("Words_Per_Subframe")
    if words is None and (words := element.optional("FDR_Words_Per_Subframe")):
        importer.assume(words.place, "this is taken for the schema's Words_Per_Subframe.")
    seconds = fraction(element.one("Seconds_Per_Subframe"))
    record = Record(
        bits_per_word=element.one("Bits_Per_Word").integer(),
        words_per_subframe=(words or element.one("Words_Per_Subframe")).integer(),
        seconds_per_subframe=seconds,
    )
    for code in found:
        if not re.fullmatch("[01]+", code.text) or len(code.text) > SYNC_BITS:
            expected = f"expected a sync code of up to {SYNC_BITS} binary digits"
            raise Broken(code.place, f"{expected}, but found {quoted(code.text)}.")
    parameters = sync_parameters([int(code.text, 2) for code in found], record.bits_per_word)
    for parameter, code in zip(parameters, found, strict=True):
        parameter.read_at({(): code.place})
        if len(code.text) != record.bits_per_word > 0:
            _resize(parameter, len(code.text), record.bits_per_word)
            message = (
                f"this sync code has {len(code.text)} bits; "
                "it is taken to start at bit 1 of word 1, least significant first."
            )
            importer.assume(code.place, message)
    return Layout(header=header, records=[record], parameters=parameters)


def _resize(sync: Parameter, width: int, word_bits: int) -> None:
    components = [
        Component(
            subframe=sync.samples[0].subframe, word=word, bits=(1, min(width - start, word_bits))
        )
        for word, start in enumerate(range(0, width, word_bits), 1)
    ]
    sync.samples = [Sample(components=components)]
