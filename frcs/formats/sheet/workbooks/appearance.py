"""What a person sees in a cell: superscripts, strike-through and number formats."""

import re
from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

from frcs.formats.sheet.cells import Content, text_content
from frcs.formats.sheet.marks import lowered, raised
from frcs.wording import quoted

ERROR = Content(fault="has an error in place of a value")
UNCALCULATED = Content(
    fault="has a formula with no stored value. Open the file in Excel, and save it"
)

_FORMAT_TOKEN = re.compile(
    r"""(?P<unseen>\[[^\]$]*\]|\[\$-[^\]]*\]|[_*].)
    | "(?P<quoted>[^"]*)" | \\(?P<escaped>.)
    | (?P<digits>general|@|\.?[\#0?](?:[\#0?.,/]|e[-+]|\\?\ (?=[\#0?])|(?<=/)\d+)*)
    | (?P<other>.)""",
    re.IGNORECASE | re.VERBOSE,
)


class Font(NamedTuple):
    is_struck: bool = False
    position: str = ""
    """``superscript``, ``subscript``, or anything else for the baseline."""


PLAIN = Font()


def text(runs: Iterable[tuple[str, Font]]) -> Content:
    """Superscripts become those of Unicode, so they mean the same in a workbook as in CSV."""
    whole = kept = struck = unstyled = ""
    for own, font in runs:
        unstyled += own
        if font.position == "superscript":
            own = raised(own)
        elif font.position == "subscript" and whole[-1:].isdigit():  # N1 is one word; 777 8 is not
            own = lowered(own)
        whole += own
        struck += own * font.is_struck
        kept += " " if font.is_struck and kept[-1:].isdigit() else own * (not font.is_struck)
    if struck.strip() and kept.strip():
        doubt = f"has {quoted(struck.strip())} struck out, which is left out"
        content = text_content(kept)._replace(doubt=doubt)
    else:
        content = text_content(whole)._replace(is_struck=bool(struck.strip()))
    return content._replace(unstyled=text_content(unstyled).words)


def whole_cell(own: str, font: Font) -> Content:
    """Text in one font. If all of it is raised, nothing sets it apart as a mark."""
    content = text_content(own)
    return content._replace(is_struck=True) if font.is_struck and content.words else content


def date(shown: object, font: Font) -> Content:
    fault = "was turned into a date or a time. Format it as text, and type it again"
    return whole_cell(str(shown), font)._replace(fault=fault)


@lru_cache(maxsize=1024)
def number(value: float, font: Font, number_format: str = "General", shown: str = "") -> Content:
    own = repr(float(value)).removesuffix(".0")
    shown = shown or _formatted(value, number_format)
    shown = "" if shown == own else shown
    return Content(own, own, is_number=True, shown=shown, is_struck=font.is_struck)


def _section(value: float, number_format: str) -> tuple[str, float]:
    """The part of a format that applies, and the number with the sign that it shows."""
    sections = re.findall(r'(?:^|;)((?:"[^"]*"|\\.|[^;])*)', number_format)
    index = 1 if value < 0 else 2 if value == 0 else 0
    if index >= len(sections):
        return sections[0], value
    shows_minus = re.search(r"(?i)[-(]|\[red\]", sections[index])
    return sections[index], value if shows_minus else abs(value)


def _formatted(value: float, number_format: str) -> str:
    """A number with the text and the scaling of its format; empty if it has neither.

    It is not rounded: the digits that a format hides are still meant.
    """
    section, shown = _section(value, number_format)
    tokens = list(_FORMAT_TOKEN.finditer(section))
    digits = "".join(token["digits"] or "" for token in tokens)
    percents = sum(token["other"] == "%" for token in tokens)
    thousands = len(digits) - len(digits.rstrip(","))
    scaled = f"{shown * 100**percents / 1000**thousands:.15g}"
    template = "".join(
        "\0" if token["digits"] else token["quoted"] or token["escaped"] or token["other"] or ""
        for token in tokens
    ).strip(" +" + "-()" * (value <= 0))
    if (
        (template == "\0" and not thousands and shown == value)
        or not (template or value)
        or not number_format
    ):
        return ""
    return template.replace("\0", scaled, 1).replace("\0", "#") or "nothing"
