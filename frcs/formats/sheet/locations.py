"""The forms of words, subframes, frames and bits."""

import re
from functools import lru_cache

from frcs.diagnostics import NOWHERE
from frcs.formats.importing import Broken
from frcs.formats.sheet.columns import EVERY, FRAMES, SUBFRAMES, WORD_BITS
from frcs.formats.sheet.headings import BITS, TICKS
from frcs.formats.sheet.row import Row
from frcs.formats.yaml import values
from frcs.formats.yaml.nodes import Malformed, Scalar
from frcs.wording import listed, quoted

_TICKED = ("x", "×", "y", "yes", "true", "1", "*", "+", "•", "●", "✓", "✔", "√")
_NOT_TICKED = ("", "0", "n", "no", "false")
_RANGE = re.compile(r"\d{1,9}([-:]\d{1,9}){0,2}")
_BIT_RANGE = re.compile(r"(\d\d?)(?: ?(?:-|:|\.\.|to) ?(\d\d?))?")


def read_location(row: Row) -> None:
    from_zero = row.columns.from_zero
    row.words = _integers(row, "word", "word numbers")
    if not row.words:
        raise row.unexpected("word", "a word number")
    row.subframes = _subframes(row)
    frames = _integers(row, "frame", "frame numbers")
    if frames != [0] or "frame" in from_zero:
        row.cycles = [n - ("frame" not in from_zero) for n in frames]
    if not all(0 <= cycle < FRAMES for cycle in row.cycles):
        raise row.unexpected("frame", f"frames from 1 to {FRAMES}")
    if row.cycles:
        _check(row, "cycle", *row.cycles)
    else:
        row.cycles = _integers(row, "cycle", "values of the counter")
    if bits := _bits(row):
        row.bits = bits[0] + ("bits" in from_zero), bits[1] + ("bits" in from_zero)


@lru_cache(maxsize=1024)
def integers(text: str) -> tuple[int, ...] | None:
    """A list of numbers and ranges; None for any other text."""
    text = re.sub(r" ?(-|to|\.\.) ?", "-", text).strip(" ,;")
    items = re.split(r" ?(?:[,;/&+]|and) ?| ", text)
    if not all(map(_RANGE.fullmatch, items)):
        return None
    try:
        return tuple(n for n, _ in values.numbers(Scalar(NOWHERE, ",".join(items))))
    except Malformed:
        return None


def subframe_list(text: str) -> str:
    """13 and 1.3 can only be lists."""
    text = {"odd": "1,3", "even": "2,4"}.get(text, text)
    return ",".join(text.replace(".", "")) if re.fullmatch(r"(1\.?)?2?\.?3?\.?4?", text) else text


def _integers(row: Row, role: str, wanted: str) -> list[int]:
    typed = row.text(role)
    text = re.sub(r"^(\d+),0$", r"\1", subframe_list(typed) if role == "subframe" else typed)
    if not text or text in EVERY:
        return []
    if re.fullmatch(r"\d+\.\d+", text):
        message = f"{text} is no whole number. Excel may have made it of a list."
        raise Broken(row.place(role), message)
    if (numbers := integers(text)) is None:
        raise row.unexpected(role, wanted)
    if _has_other_meaning(role, text):
        row.guess(role, f"{quoted(typed)} is taken to be {role} {listed(numbers)}.")
    return list(numbers)


def _has_other_meaning(role: str, text: str) -> bool:
    """As a sum of words, a number in thousands, a mask of subframes, or "1 of 4"."""
    others = {
        "word": r".*\+.*|[1-9][, ]0\d\d",
        "subframe": r"0[01]{3}|[134] ?/ ?4|1 ?/ ?2",
    }
    return bool(re.fullmatch(others.get(role, r"\d+ ?/ ?16"), text))


def _subframes(row: Row) -> list[int]:
    from_zero = "subframe" in row.columns.from_zero
    numbers = _integers(row, "subframe", "subframe numbers")
    stated = [n + from_zero for n in numbers] if numbers != [0] or from_zero else []
    if row.cells.keys().isdisjoint(TICKS):
        return stated
    ticked = [n for n, role in enumerate(TICKS, 1) if _is_ticked(row, role, n)]
    if numbers and ticked and ticked != (sorted(stated) or [*range(1, SUBFRAMES + 1)]):
        row.guess("subframe", "its ticks give other subframes than this cell, and are not used.")
    elif not numbers and not ticked:
        row.guess("word", "no subframe is ticked, so it is taken to lie in all.")
    return stated if numbers or len(ticked) == SUBFRAMES else ticked


def _is_ticked(row: Row, role: str, subframe: int) -> bool:
    text = row.text(role)
    if text not in (*_TICKED, *_NOT_TICKED, str(subframe)):
        row.guess(role, f"{quoted(text)} is taken for a tick at subframe {subframe}.")
    return text not in _NOT_TICKED


def _bit(row: Row, role: str) -> int | None:
    if (text := row.text(role)) and not re.fullmatch(r"\d\d?(,0)?", text):
        raise row.unexpected(role, "a bit number")
    return int(text.partition(",")[0]) if text else None


def _check(row: Row, role: str, *allowed: int) -> None:
    """A cell that only repeats what others have said must agree with them."""
    if (text := row.text(role)) and not {*(integers(text) or [-1])} <= {*allowed}:
        row.guess(
            role, f"its {role}, {quoted(text)}, disagrees with its other cells, and is not used."
        )


def _bits(row: Row) -> tuple[int, int] | None:
    """None for the whole word."""
    if (text := row.text("bits")) in EVERY:
        return None
    if text and not (found := _BIT_RANGE.fullmatch(text)):
        raise row.unexpected("bits", "a bit, or a range such as 12-3")
    ends = sorted(map(int, found.groups(found[1]))) if text and found else _from_ends(row)
    if not ends:
        if not row.is_spare and row.cells.keys() & {*BITS} - {"length"} and not row.text("length"):
            row.guess("word", "it has no bits, and is taken to fill its word.")
        return None
    low, high = ends
    allowed = {"lsb": [low], "msb": [high], "start_bit": ends, "end_bit": ends}
    for role, numbers in (allowed | {"length": [high - low + 1]}).items():
        _check(row, role, *numbers)
    return low, high


def _from_ends(row: Row) -> list[int]:
    low, high, length = (_bit(row, role) for role in ("lsb", "msb", "length"))
    if ends := [n for role in ("start_bit", "end_bit") if (n := _bit(row, role)) is not None]:
        low, high = min(ends), max(ends) if len(ends) > 1 else None
    if low is None:
        if high is None and length not in (None, WORD_BITS):
            raise Broken(row.place("length"), "there is a length, but no bit to start at.")
        return [] if high is None else [high - (length or 1) + 1, high]
    if high is None:
        is_open = row.cells.keys().isdisjoint(("msb", "length", "end_bit"))
        high = WORD_BITS if is_open else low + (length or 1) - 1
    if low > high:
        raise Broken(row.place("msb"), f"its highest bit, {high}, is below its lowest, {low}.")
    if length not in (None, high - low + 1):
        raise row.unexpected("length", f"{high - low + 1}, for bits {low} to {high}")
    return [low, high]


def gives_one_end(row: Row) -> bool:
    """Whether one number gives its bits. That may have been meant as a length, or as a start."""
    texts = [text for role in BITS if (text := row.marked_text(role))]
    return len(texts) == 1 and texts[0].isdigit()
