"""A row's type, sign, gain and offset."""

import math
import re

from frcs.formats.sheet import codings
from frcs.formats.sheet.codings import BCD, BINARY, INTEGER, SIGNED, TEXT
from frcs.formats.sheet.locations import gives_one_end
from frcs.formats.sheet.row import Row
from frcs.formats.signs import Coding
from frcs.wording import listed, number, quoted

SEE_MORE = "See More"
"""The type that frcs writes for a conversion that is too long to be printed."""
_CHARACTER_BITS = (7, 8)


def read_conversion(row: Row) -> None:
    row.gain, row.bias = row.number("gain"), row.number("bias")
    said = _type(row)
    row.coding = _coding(row, said)
    if row.gain == 0 and (row.is_spare or row.width == 1):
        row.gain = None
    if not row.columns.is_own:
        _check_scale(row)
    if row.marked_text("described"):
        row.conversion["described"] = row.cells["described"].words
        row.guess("described", "its formula is kept as words, so it decodes to raw counts.")
    row.applied = _usable(row)
    is_signed = row.applied is Coding.TWOS_COMPLEMENT
    given = {"gain": row.gain, "bias": row.bias or None, "sign": is_signed or None}
    row.conversion |= {key: value for key, value in given.items() if value is not None}


def stated_sign(row: Row) -> frozenset[str]:
    """What its cell for the sign says. The number of its top bit names that as the sign."""
    if not (text := row.text("sign")):
        return frozenset()
    if row.bits and row.width > 1 and text == str(row.bits[1]):
        return frozenset([SIGNED])
    if (said := codings.sign(text)) is None:
        raise row.unexpected("sign", "S, yes or no")
    return said


def _type(row: Row) -> frozenset[str]:
    """What its type says. BCD and text are entered in the row."""
    text = row.text("type")
    said, rest = codings.phrases("" if row.columns.is_own and text == SEE_MORE.lower() else text)
    if BCD in said:
        is_groups = re.fullmatch("[1-9]+", rest) and _adds_up(rest, row)
        row.conversion["bcd"], rest = (rest, "") if is_groups else (True, rest)
    elif TEXT in said and (row.width in _CHARACTER_BITS or row.columns.is_own):
        row.meaning["type"] = "string"
    elif TEXT in said:
        row.guess("type", f"{row.width} bits are not one character, so it is read as a number.")
    if (rest and rest != str(row.width)) or {BCD, BINARY} <= said:
        taken = listed(sorted(said - {BINARY})) or BINARY
        row.guess("type", f"the type {quoted(text)} is not understood; it is read as {taken}.")
    return said


def _adds_up(groups: str, row: Row) -> bool:
    """In a sheet from frcs, the row may be only one component."""
    return row.columns.is_own or sum(map(int, groups)) == row.width


def _coding(row: Row, said: frozenset[str]) -> Coding:
    """The column for the sign comes first, then the type, and then the range."""
    sign = stated_sign(row)
    if found := codings.codings(sign | said):
        coding = (codings.codings(sign) if len(found) > 1 and sign else found)[0]
        if len(found) > 1:
            row.guess("type", f"it is said to be {listed(found)}, and is taken to be {coding}.")
        return coding
    if INTEGER in said:
        row.guess("type", "its type does not say if it has a sign, and it is taken to be signed.")
        return Coding.TWOS_COMPLEMENT
    may_be_signed = "sign" not in row.cells and not row.bias and BCD not in said
    if may_be_signed and row.range and row.range[0] < 0 < (row.gain or 1):
        row.guess("word", "its range is partly negative, so it is taken to be signed.")
        return Coding.TWOS_COMPLEMENT
    return Coding.UNSIGNED


def _usable(row: Row) -> Coding:
    coding = row.coding
    if coding is Coding.OFFSET_BINARY and row.bias:
        implied = -(2 ** (row.width - 1)) * (row.gain or 1)
        if not math.isclose(row.bias, implied, rel_tol=2**-row.width):  # to half a count
            message = f"offset binary implies an offset of {number(implied)}; this one is taken."
            row.guess("bias", message)
        return Coding.UNSIGNED
    if coding is Coding.UNSIGNED or not row.conversion or row.columns.is_own:
        return coding
    if "bcd" in row.conversion:
        row.guess("type", "BCD has no one way to record a sign; it is read as two's complement.")
    return Coding.TWOS_COMPLEMENT


def _check_scale(row: Row) -> None:
    is_scaled = row.gain not in (None, 1) or row.coding is not Coding.UNSIGNED or row.unit
    if row.width == 1 and is_scaled and gives_one_end(row) and "labels" not in row.meaning:
        row.guess("bits", "it is taken to be one bit, although it has a unit, a scale or a sign.")
    has_place = "gain" in row.cells or (row.range and not row.marked_text("described"))
    if row.gain is None and has_place and row.unit and row.width > 1:
        row.guess("gain", "it has a unit but no resolution, which is taken to be 1.")
