"""The tables in a sheet, each under a header of one or two rows."""

import re
from dataclasses import dataclass, field
from typing import NamedTuple

from frcs.formats.options import SheetOptions
from frcs.formats.sheet import headings
from frcs.formats.sheet.cells import NOTHING, Cell, Content, Sheet, letters
from frcs.formats.sheet.headings import NAMES, PROSE, TICKS, UNKNOWN, Meaning, given_role, meaning
from frcs.wording import quoted

_GROUP = re.compile(
    r"((out(put)?|d?fdr|(arinc )?717|word|bit|frame|data) )?(location|position|out(put)?|d?fdr|data"
    r"|recorded|recording|definition|identification|general|engineering|calibration|details"
    r"|values?|(arinc )?717)",
    re.IGNORECASE,
)
"""A heading over several columns that leaves the meaning of each as it is."""


class Heading(NamedTuple):
    cell: Cell
    text: str
    meaning: Meaning


@dataclass
class Table:
    sheet: Sheet
    header: list[Heading]
    is_own: bool
    """frcs wrote it, so it needs no guesses."""
    rows: list[int] = field(default_factory=list)
    """Those below the header that are not empty."""


def split(sheet: Sheet, options: SheetOptions) -> tuple[list[int], list[Table]]:
    """The rows above the first header that are not empty, and the tables."""
    preamble: list[int] = []
    tables: list[Table] = []
    taken = -1
    for r, row in enumerate(sheet.rows):
        if r <= taken or all(content.is_blank for content in row):
            continue
        before = tables[-1].rows if tables else preamble
        if (tables and tables[-1].is_own) or not _is_header(row, options):
            before.append(r)
            continue
        is_own = "more" in row_roles(row, options)
        first, taken, header = _header(sheet, r, before[-1:] == [r - 1], options, is_own)
        del before[len(before) - (r - first) :]
        sheet.source.headings[taken] = texts = [heading.text for heading in header]
        if not tables or texts != [heading.text for heading in tables[-1].header]:
            tables.append(Table(sheet, header, is_own))  # else it is repeated for a new page
    return preamble, tables


def row_roles(row: list[Content], options: SheetOptions) -> set[str]:
    """What its cells would be as headings. A row with numbers is no header."""
    texts = [content.words for content in row]
    has_numbers = any(re.fullmatch(r"[2-9]|\d\d+", text) for text in texts)
    return set() if has_numbers else headings.roles_in(texts, options)


def _is_header(row: list[Content], options: SheetOptions) -> bool:
    return headings.is_header(row_roles(row, options))


def _header(
    sheet: Sheet, r: int, has_row_above: bool, options: SheetOptions, is_own: bool
) -> tuple[int, int, list[Heading]]:
    """Its first and last row, and its headings."""
    single = _headings(sheet, r, r, options, is_own)
    pairs = []
    if r + 1 < len(sheet.rows) and _continues_header(sheet, r + 1, single, options):
        pairs.append((r, r + 1))
    if has_row_above and all(_is_group(cell.words) for cell in sheet.filled(r - 1)):
        pairs.append((r - 1, r))
    for first, last in () if is_own else pairs:
        header = _headings(sheet, first, last, options, is_own)
        if headings.is_header({heading.meaning.role for heading in header}):
            return first, last, header
    return r, r, single


def _is_group(text: str) -> bool:
    role = meaning(text).role
    is_known = role not in (UNKNOWN, PROSE, *TICKS) or headings.INPUT.search(text.lower())
    return bool(is_known or _GROUP.fullmatch(text))


def _continues_header(sheet: Sheet, r: int, header: list[Heading], options: SheetOptions) -> bool:
    below = {h.meaning.role: sheet.cell(r, c).words for c, h in reversed(list(enumerate(header)))}
    texts = [cell.words for cell in sheet.filled(r)]
    roles = headings.roles_in(texts, options) - {UNKNOWN}
    if re.match(r"\W*\d(?!.*\))", below["word"]) or (len(texts) == 1 and roles & {*TICKS}):
        return False
    name = next(below[role] for role in NAMES if role in below)
    has_numbers = any(re.fullmatch(r"[-+]?[\d.,]+", t) and t not in "01234" for t in texts)
    return bool(texts) and (not name or (bool(roles) and not has_numbers))


def _headings(
    sheet: Sheet, first: int, last: int, options: SheetOptions, is_own: bool
) -> list[Heading]:
    width = max(len(sheet.rows[first]), len(sheet.rows[last]))
    tops, lows = ([sheet.cell(r, c) for c in range(width + 1)] for r in (first, last))
    header, over = [], ""
    for c, (top, low) in enumerate(zip(tops[:-1], lows[:-1], strict=True)):
        low = top if low.words.lower() in NOTHING[1:] else low
        over = top.words or (over if low.words else "")
        cell = low if low.words else top
        if not over or low.words in ("", over):
            text, found = cell.words, meaning(cell.words, options, is_own)
        else:
            spans = not top.words or bool(lows[c + 1].words and not tops[c + 1].words)
            text, found = _stacked(over, low.words, spans, options)
        if role := given_role(f"column {letters(c)}", options):
            found = Meaning(role, -1)
        elif found.rank >= 0 and (doubt := _doubt(sheet, cell)):
            found = found.doubted(doubt)
        header.append(Heading(cell, text, found))
    return header


def _stacked(top: str, low: str, spans: bool, options: SheetOptions) -> tuple[str, Meaning]:
    """The heading that two rows make. If the upper `spans` columns, it names a group of them."""
    both, upper, lower = f"{top} {low}", meaning(top, options), meaning(low, options)
    qualified = meaning(f"{top} ({low.strip('()[]')})")
    if (whole := meaning(both, options)).role and not low.startswith(("(", "[")):
        return both, whole
    if lower.rank < 0:
        return low, lower
    if not spans and upper.rank < 0:
        return top, upper
    if upper.role == PROSE:
        return both, upper
    if not spans and qualified.role and not qualified.doubt and lower.role not in ("min", "max"):
        return top, qualified
    if lower.role and _is_group(top):
        return low, lower
    known, unknown = (lower, top) if lower.role else (upper, low.strip("()[]"))
    return both, known.doubted(f"{quoted(unknown)} in its heading is not understood")


def _doubt(sheet: Sheet, cell: Cell) -> str:
    if cell.column in sheet.hidden_columns:
        return "it is hidden"
    if cell.content.is_struck:
        return "its heading is struck out"
    return f"its heading {cell.content.doubt}" if cell.words and cell.content.doubt else ""
