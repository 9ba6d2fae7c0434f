"""What each token means."""

import math
from collections.abc import Callable
from operator import itemgetter
from typing import Any

from frcs import limits
from frcs.formats.frcs.fields import FIELDS
from frcs.formats.frcs.tree import Token
from frcs.model import TimeOffset

Meanings = dict[str, Callable[[Token], Any]]

_TIME_OFFSETS = {offset.value: offset for offset in TimeOffset}


class PastLimit(Exception):
    """A number that cannot be held. The arguments are its token and the reason."""


def _short(token: Token) -> Token:
    if len(token) > limits.NUMBER_CHARACTERS:
        raise PastLimit(token, f"is longer than the limit of {limits.NUMBER_CHARACTERS} digits")
    return token


def _integer(token: Token) -> int:
    return int(token if len(token) < 20 else _short(token))


def _real(token: Token) -> float:
    value = float(_short(token))
    if math.isinf(value) or (value == 0 and token.upper().partition("E")[0].strip("-0.")):
        raise PastLimit(token, "lies outside the limits of double precision")
    return value


def _word_or_real(token: Token) -> str | float:
    return token.upper() if token[0].isalpha() else _real(token)


def _each(terminals: str, meaning: Callable[[Token], Any]) -> Meanings:
    return dict.fromkeys(terminals.split(), meaning)


MEANINGS: Meanings = {
    **dict.fromkeys(FIELDS, itemgetter(slice(1, -1))),  # text, unless named below
    **_each(
        "SUBFRAMES_PER_FRAME BITS_PER_FDR_WORD FDR_WORDS_PER_SUBFRAME LEADING_BITS TRAILING_BITS "
        "SUBFRAME_NUMBER WORD_NUMBER LOW_BIT HIGH_BIT CYCLE_NUMBERS RAW_LOW RAW_HIGH "
        "INT_TABLE_LOW INT_TABLE_HIGH DITS_LOW_BIT DITS_HIGH_BIT",
        _integer,
    ),
    **_each(
        "COEFFICIENT TABLE_INPUT TABLE_OUTPUT CORRELATION_COEFFICIENT EU_ACCURACY RANGE_MINIMUM "
        "RANGE_MAXIMUM TRANSPORT_DELAYS",
        _real,
    ),
    **_each("REAL_RANGE_LOW REAL_RANGE_HIGH", _word_or_real),
    "TIME_OFFSET": lambda token: _TIME_OFFSETS.get(token.upper()) or _real(token),
    **_each("SEQUENTIAL_SUBFRAMES_FLAG RECORD_IDENTIFIER SIGNED_VALUE", lambda t: t[0] in "Tt"),
    **_each("RANGE_START RANGE_END", lambda token: token in "[]"),
    "SECONDS_PER_SUBFRAME": _short,
    "ALL": lambda _: None,
    "POLYNOMIAL": lambda _: "polynomial",
    "EUTABLE": lambda _: "table",
    "DESCRIPTION": lambda _: "description",
    "BCD": lambda _: "bcd",
    "BCD_GROUPS": lambda token: [int(digit) for digit in _short(token)],
    "TELEDYNE_SYNCHRO": lambda _: "teledyne",
    "FAIRCHILD_SYNCHRO": lambda _: "fairchild",
    "ACCURACY_TYPE": lambda token: "RMS" if len(token) == 3 else "Percent",
    "DITS_LABEL": lambda token: int(token[:-1], 8),
}


def values(node: Any, meanings: Meanings) -> Any:
    """The items of a block, with each token replaced by what it means."""
    copy = node.copy()
    for key, child in node.items() if type(node) is dict else enumerate(node):
        if type(child) is Token:
            copy[key] = meanings[child.type](child)
        elif child and type(child) is not str:
            copy[key] = values(child, meanings)
    return copy
