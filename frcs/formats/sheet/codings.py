"""The forms of a type or a sign."""

import re
from functools import lru_cache

from frcs.formats.signs import Coding

BCD, TEXT, BINARY, SIGNED, INTEGER = "bcd", "text", "binary", "signed", "integer"
"""What else a phrase may say. `SIGNED` is two's complement, unless a coding stands beside it."""

_COMPLEMENT = r"'?s?'?[ -]?(?:c|comp|compl|compliment|complement)"
PHRASES = {
    Coding.SIGN_MAGNITUDE: r"sign(?:ed)?(?: and | ?[-/+&] ?| )mag(?:nitude)?",
    Coding.ONES_COMPLEMENT: rf"(?:1|one){_COMPLEMENT}",
    Coding.TWOS_COMPLEMENT: rf"(?:2|two){_COMPLEMENT}",
    Coding.OFFSET_BINARY: r"offset[ -]bin(?:ary)?|binary[ -]offset",
    Coding.UNSIGNED: r"un-?signed|(?:not|non)[ -]signed|no sign|uns|u-?bnr|uint",
    SIGNED: r"signed|s-?bnr",
    BCD: r"(?:packed )?bcd|binary[ -]coded[ -]decimal",
    TEXT: r"ascii|char(?:acter)?s?|iso(?:[ -]?#?5)?|text|string",
    INTEGER: r"int(?:eger)?",
    BINARY: r"bnr|bin(?:ary)?|dis(?:cr?|crete)?|bool(?:ean)?|analog(?:ue)?|linear|num(?:ber|eric)?"
    r"|coded|enum(?:erated|eration)?",
}
"""A type is made of these alone. Of two that start alike, the longer comes first."""

_KINDS = list(PHRASES)
_PHRASE = re.compile("|".join(f"(?<![a-z0-9])({own})(?![a-z])" for own in PHRASES.values()))
_LETTERS = {"b": BINARY, "d": BINARY, "u": Coding.UNSIGNED}
_SIGNS = {
    SIGNED: r"s|y|yes|true|x|1|signed|sgn|\+/?-|±|tc",
    Coding.UNSIGNED: r"u|n|no|false|0|\+",
}


@lru_cache(maxsize=1024)
def phrases(text: str) -> tuple[frozenset[str], str]:
    """What the known phrases of a type say, and whatever else stands in it."""
    if text in _LETTERS:
        return frozenset([_LETTERS[text]]), ""
    said = frozenset(_KINDS[(found.lastindex or 0) - 1] for found in _PHRASE.finditer(text))
    return said, " ".join(re.sub(r"[(),/.-]", " ", _PHRASE.sub(" ", text)).split())


def sign(text: str) -> frozenset[str] | None:
    """What a cell in a column of signs says; None if it is no known form."""
    for kind, forms in _SIGNS.items():
        if re.fullmatch(forms, text):
            return frozenset([kind])
    said, rest = phrases(text)
    return said if said <= {*Coding, SIGNED} and not rest else None


def codings(said: frozenset[str]) -> list[Coding]:
    """More than one is a contradiction."""
    found = [coding for coding in Coding if coding in said]
    if SIGNED in said and found in ([], [Coding.UNSIGNED]):
        found.append(Coding.TWOS_COMPLEMENT)
    return found
