"""The usual names of a sheet's columns, and how a sheet is recognised by them."""

import re
from collections.abc import Iterable
from io import BytesIO
from itertools import islice
from zipfile import BadZipFile, ZipFile

from frcs.files import ZIP_START
from frcs.formats.options import SheetOptions
from frcs.formats.sheet.cells import SEPARATORS, records

MORE = "More (YAML)"
"""The column, and the fact of the frame, for whatever has none of its own."""

ROLES = {
    "name": "name, parameter, parameter name, parameter assignment, param, param name, "
        "signal, signal name, long name, designation",
    "mnemonic": "mnemonic, mnemo, short name, abbreviation, acronym, parameter mnemonic",
    "comments": "description, parameter description, comment, note, remark, desc",
    "word": "word, wd, wrd, word slot, word location, slot",
    "subframe": "subframe, sf, subf, subfr, sub, sbf",
    "frame": "superframe, supf, frame, supfr, spf, superframe frame",
    "cycle": "cycle, superframe cycle, counter value",
    "msb": "msb, msb bit, high bit, most significant bit, bit high, msbit, upper bit",
    "lsb": "lsb, lsb bit, low bit, least significant bit, bit low, lsbit, lower bit",
    "bits": "bit, bit range, msb lsb, lsb msb, bit position, bit used, bits used, bit location",
    "start_bit": "start bit, first bit, from bit, bit start, start, bit from",
    "end_bit": "end bit, last bit, to bit, bit end, stop bit, bit to",
    "length": "length, bit length, len, width, size, number of bit, no of bit, num bit, "
        "n bit, bit count",
    "sign": "sign, signed, is signed, sgn, sign bit",
    "type": "type, data type, format, coding, encoding, data format, parameter type",
    "gain": "gain, scale, slope, scale factor, scaling, factor, multiplier, resolution, res, "
        "lsb value, lsb weight",
    "bias": "offset, bias, intercept",
    "unit": "unit, uom, eng unit, engineering unit, eu",
    "range": "range, operating range, operational range",
    "min": "min, minimum, min value, range min, lower limit",
    "max": "max, maximum, max value, range max, upper limit",
    "one": "one logic, one state, logic 1, state 1, 1 state, 1, true state, logic one",
    "zero": "zero logic, zero state, logic 0, state 0, 0 state, 0, false state, logic zero",
    "labels": "state, labels, interpretation, meaning, logic, discrete state",
    "rate": "rate, sample rate, sampling rate, hz, frequency, sps, samples per second",
    "described": "formula, equation, conversion, expression, conversion formula",
    "quantity": "quantity",
    "more": MORE,
}  # fmt: skip
"""Of two headings for one role, the earlier here is taken."""

FIELD = "field"
"""The role of a column that is only kept, as a user-defined field."""

_RANKS = {
    re.sub(r"\W", "", heading.lower()).removesuffix("s"): (role, rank)
    for role, headings in ROLES.items()
    for rank, heading in enumerate(headings.split(", "))
} | {"label": (FIELD, 0)}  # it is mostly the ARINC 429 label
_TITLE_ROWS = 60
_XLS_START = bytes.fromhex("d0cf11e0a1b11ae1")


def role_of(heading: str, options: SheetOptions) -> tuple[str, int]:
    """A heading's role, and its rank among those for that role: -1 if the user gave it."""
    text = " ".join(heading.casefold().split())
    for given, role in options.columns:
        if " ".join(given.casefold().split()) == text:
            return role, -1
    if text == "labels":
        return "labels", 0
    if re.search(r"\(s(ec\w*)?\)|input|^i-|^in\b", text):  # an interval, or the bus's own word
        return FIELD, 0
    bare = re.sub(
        r"\(.*\)|\[.*\]|^(o|out|output|fdr|dfdr|717)\b|\b(no|nr|number|num)\b\W*$", "", text
    )
    spellings = (re.sub(r"[\W_]", "", own).removesuffix("s") for own in (text, bare))
    return next((_RANKS[own] for own in spellings if own in _RANKS), (FIELD, 0))


def is_header(texts: Iterable[str], options: SheetOptions) -> bool:
    roles = {role_of(text, options)[0] for text in texts if 0 < len(text) < 80}
    return "word" in roles and bool(roles & {"name", "mnemonic", "comments"})


def separator_of(text: str, options: SheetOptions) -> str | None:
    """The one with which a text has a header row near its top."""
    for separator in SEPARATORS:
        for row in islice(records(text[:40_000], separator), _TITLE_ROWS):
            cells = [cell for cell, *_ in row]
            if (
                len(row) > 1
                and not re.match(r"\s*(#\s|//|- )", cells[0])
                and is_header(cells, options)
            ):
                return separator
    return None


def is_workbook(data: bytes) -> bool:
    if not data.startswith(ZIP_START):
        return data.startswith(_XLS_START)
    try:
        return bool({"xl/workbook.xml", "content.xml"} & {*ZipFile(BytesIO(data)).namelist()})
    except (BadZipFile, ValueError, NotImplementedError):
        return b"xl/" in data or b"opendocument" in data[:200]
