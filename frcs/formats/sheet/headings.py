"""The usual names of a sheet's columns, and how a sheet is recognised by them."""

import re
from collections.abc import Iterable
from functools import lru_cache
from io import BytesIO
from itertools import islice
from typing import NamedTuple
from unicodedata import normalize
from zipfile import BadZipFile, ZipFile

from frcs.files import ZIP_START
from frcs.formats.options import NO_OPTIONS, SheetOptions
from frcs.formats.regulation_fields import ITEM_FIELD
from frcs.formats.sheet.cells import SEPARATORS, records
from frcs.wording import quoted

MORE = "More (YAML)"
"""The column, and the fact of the frame, for whatever has none of its own. Only frcs writes it."""
DETAILS = "Details (YAML)"
PIECE = "Part, sample, component"
ITEM = ITEM_FIELD
"""As in FRCS. People have columns of their own called Item, or Regulation item."""

FIELD = "field"
"""The role that a user gives a column so that it is only kept, as a user-defined field."""
PROSE = "prose"
"""A column whose heading shows that it documents. It is kept likewise."""
UNKNOWN = ""

NAMES = ("name", "mnemonic", "comments")
"""The roles that can name a parameter."""
TEXTS = (*NAMES, "unit", "quantity", "item", "range", "min", "max", "labels", "one", "zero")
"""The roles that have no effect on numbers."""
BITS = ("bits", "lsb", "msb", "start_bit", "end_bit", "length")
TICKS = tuple(f"subframe_{n}" for n in (1, 2, 3, 4))

_USUAL = {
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
}  # fmt: skip
"""Of two headings for one role, the earlier here is taken.

A sheet that frcs wrote may have any other heading for a user-defined field, so add to `_RARER`.
"""
_RARER = {
    "start_bit": "bits from, bits start",
    "end_bit": "bits to, bits end",
    "min": "range from, range low",
    "max": "range to, range high",
    "rate": "samples/s, samples/sec, samples per sec, rec rate, recording rate",
    "interval": "interval, sampling interval, sample interval, period, sample period",
    **{role: f"subframe {role[-1]}, sf {role[-1]}, subf {role[-1]}" for role in TICKS},
    PROSE: "accuracy, tolerance, source, signal source, data source, source system, system, "
        "subsystem, lru, sensor, sensor type, signal type, supplier, manufacturer, vendor, bus, "
        "port, pin, connector, label, arinc label, octal label, sdi, ssm, ata, ata chapter, "
        "mandatory, required, regulation, reference, ref, id, parameter id, item, index, row, "
        "line, seq, revision, rev, issue, date, modified, author, approved by, checked by, "
        "category, group, sign convention, positive sense, positive direction, transport delay",
}  # fmt: skip
_OWN = {MORE: "more", DETAILS: "details", PIECE: "piece", ITEM: "item"}

_QUALIFIERS = {
    "word": r"1-\d+|s",
    "subframe": r"1-4|0 ?= ?all|s",
    "frame": r"1-16|0 ?= ?all|s",
    **dict.fromkeys(BITS, r"1-12|12-1|bits?|s|msb-lsb|lsb-msb"),
    "sign": r"y/n|yes/no|s/u|\+/-",
    "gain": r"lsb|(units?|eu)?( ?(/|per) ?(bit|count|lsb))?",
    "bias": r"units?|eu",
    "rate": r"hz|sps|1/s|samples/s(ec)?",
    "interval": r"s|secs?|seconds?",
}
"""What may stand in brackets after a heading, and leave its meaning as it is."""
_ANY_QUALIFIER = r"no\.?|nr\.?|number|#|dec(imal)?|d?fdr|717|out(put)?|optional"
_OUTPUT = re.compile(r"^(o|out|output|fdr|dfdr|(arinc )?717)\b\W*|\W*\b(no|nr|number|num)\b\W*$")
INPUT = re.compile(r"^(i-|in\b|input|source|bus|dits|(arinc ?|a)?429)\W*|\W*\binput\W*$")
"""In the heading of a column about the bus that a parameter came from."""
_DOUBTFUL_RANK = 100
"""It puts a heading that may mean something else behind any that is plain."""
TITLE_ROWS = 60
"""A header is looked for in so many rows, to tell whether a file holds a table."""
_XLS_START = bytes.fromhex("d0cf11e0a1b11ae1")
_WORKBOOK_MEMBERS = {"xl/workbook.xml", "xl/workbook.bin", "content.xml"}


def _key(heading: str) -> str:
    return re.sub(r"[^\w]|[_¹²³⁰-⁹]", "", heading).removesuffix("s")


def _ranks(roles: dict[str, str]) -> dict[str, tuple[str, int]]:
    return {
        _key(heading): (role, rank)
        for role, headings in roles.items()
        for rank, heading in enumerate(headings.split(", "))
    }


_USUAL_RANKS = _ranks(_USUAL) | {"label": (PROSE, 0)}  # it is mostly the ARINC 429 label
_RANKS = _ranks(_RARER) | _USUAL_RANKS


class Meaning(NamedTuple):
    role: str = UNKNOWN
    rank: int = 0
    """Among the headings for that role; -1 if the user gave it."""
    doubt: str = ""
    """Why it may mean something else, in words that follow "but"."""

    def doubted(self, doubt: str) -> "Meaning":
        return Meaning(self.role, self.rank + _DOUBTFUL_RANK, doubt)


def given_role(heading: str, options: SheetOptions) -> str | None:
    def words(text: str) -> list[str]:
        return normalize("NFKC", text).casefold().split()  # a superscript may be typed plainly

    return next((role for own, role in options.columns if words(own) == words(heading)), None)


@lru_cache(maxsize=1024)
def meaning(heading: str, options: SheetOptions = NO_OPTIONS, is_own: bool = False) -> Meaning:
    """`is_own` is for a table that frcs wrote."""
    if role := given_role(heading, options):
        return Meaning(role, -1)
    text = " ".join(heading.casefold().split())
    own = {own.casefold(): role for own, role in _OWN.items()} | {"labels": "labels"}
    if text in own and (is_own or own[text] != "details"):
        return Meaning(own[text])
    if is_own and re.search(r"\(s(ec\w*)?\)", text):
        return Meaning()
    if INPUT.search(text):
        return Meaning(PROSE if input_role(text) else UNKNOWN)
    if re.fullmatch(r"(no|nr|number)\.?|#|n°", text):
        return Meaning(PROSE)
    return _known(text, _USUAL_RANKS if is_own else _RANKS)


def input_role(heading: str) -> str:
    """What a column about the bus would give, if it were about the recording."""
    rest = INPUT.sub("", heading.casefold())
    return _known(rest, _RANKS).role if rest else PROSE


def _known(text: str, ranks: dict[str, tuple[str, int]]) -> Meaning:
    """Whatever has to be dropped to find a heading must be known to be harmless."""
    bracketed = re.search(r"\((.*)\)|\[(.*)\]", text)
    qualifier = (bracketed[1] or bracketed[2] or "").strip() if bracketed else ""
    main = text.replace(bracketed[0], "").strip() if bracketed else text
    spellings = [(text, ""), (main, qualifier), (_OUTPUT.sub("", main), qualifier)]
    for own, dropped in spellings[qualifier == "s" :]:  # Rate (s) is no plural
        if _key(own) in ranks:
            signs = re.sub(r"(?<=\w)[-./']|[^\W¹²³⁰-⁹]|[\s#:()\[\]=]|-(?= )", "", own)
            return _qualified(Meaning(*ranks[_key(own)]), dropped + signs)
    return Meaning()


def _qualified(found: Meaning, qualifier: str) -> Meaning:
    harmless = f"|{_QUALIFIERS.get(found.role, '')}|{_ANY_QUALIFIER}"
    is_scaled = found.role == "unit" and re.search(r"[x×*/] ?\.?\d", qualifier)
    if (found.role in (*TEXTS, PROSE) and not is_scaled) or re.fullmatch(harmless, qualifier):
        return found
    if re.fullmatch(_QUALIFIERS["interval"], qualifier):  # a time, and so no offset or frequency
        return Meaning("interval") if found.role == "rate" else Meaning()
    return found.doubted(f"{quoted(qualifier)} in its heading is not understood")


def roles_in(texts: Iterable[str], options: SheetOptions) -> set[str]:
    return {meaning(text, options).role for text in texts if 0 < len(text) < 80}


def is_header(roles: set[str]) -> bool:
    return "word" in roles and not roles.isdisjoint(NAMES)


def is_nearly_header(roles: set[str]) -> bool:
    """It lacks the name or the word, but no other kind of table has such headings."""
    located = roles & {"word", "subframe", *BITS}
    has_either = not roles.isdisjoint(("word", "name", "mnemonic"))
    return has_either and len(located) > 1 and len(roles - {UNKNOWN, PROSE}) > 2


def separator_of(text: str, options: SheetOptions, nearly: bool = False) -> str | None:
    """The one with which a text has a header row near its top, or `nearly` has."""
    for separator in SEPARATORS:
        for row in islice(records(text[:40_000], separator), TITLE_ROWS):
            cells = [cell for cell, *_ in row]
            if len(row) > 1 and not re.match(r"\s*(#\s|//|- )", cells[0]):
                roles = roles_in(cells, options)
                if is_header(roles) or (nearly and is_nearly_header(roles)):
                    return separator
    return None


def is_workbook(data: bytes) -> bool:
    if not data.startswith(ZIP_START):
        return data.startswith(_XLS_START)
    try:
        return not _WORKBOOK_MEMBERS.isdisjoint(ZipFile(BytesIO(data)).namelist())
    except (BadZipFile, ValueError, NotImplementedError):  # it is cut short
        return b"xl/" in data or bool(
            re.search(rb"opendocument|Content_Types|docProps", data[:200])
        )
