"""Findings for people: the source line with the span marked, the other place, and what to do."""

import json
import re
import unicodedata
from collections import Counter
from pathlib import Path

from frcs.diagnostics import Diagnostic, Place, Severity
from frcs.wording import counted, listed, printable

_COLOURS = {Severity.ERROR: "1;31", Severity.WARNING: "1;33", Severity.INFO: "1;36"}
_DIM, _BOLD = "34", "1"
_WIDTH = 100
"""The characters of a source line that are shown."""


def concise(found: Diagnostic, colour: bool = False) -> str:
    where = _paint(printable(f"{found.path}:{found.line}:{found.column}:"), _BOLD, colour)
    kind = _paint(f"{found.severity} {found.code}", _COLOURS[found.severity], colour)
    return f"{where} {kind} {printable(found.message)}"


def full(found: Diagnostic, colour: bool = False, layout: str = "") -> str:
    """`layout` is the file that was checked, if the finding may lie in one of its bases."""
    marks = [(found.place, "^", "", _COLOURS[found.severity])]
    if found.related:
        marks.append((found.related.place, "-", found.related.message, _DIM))
    marks = [mark for mark in marks if mark[0].source.text.strip()]
    gutter = max((len(str(place.line)) for place, *_ in marks), default=0)
    lines = [concise(found, colour)]
    for place, symbol, label, style in marks:
        if place.source.path != found.path:
            lines.append(f"{'':{gutter}}  in {printable(place.source.path)}:")
        if place.line <= len(place.source.lines):
            number, (text, start, width) = place.line, _excerpt(place)
            underline = _paint(f"{symbol * width} {printable(label)}".rstrip(), style, colour)
            lines.append(f" {_paint(f'{number:{gutter}} |', _DIM, colour)} {text}".rstrip())
            lines.append(f" {_paint(' ' * gutter + ' |', _DIM, colour)} {' ' * start}{underline}")
    if found.hint:
        first, *pasted = map(printable, found.hint.split("\n"))
        lines.append(f" {_paint(' ' * gutter + ' = help:', _DIM, colour)} {first}")
        lines += [f"{' ' * (gutter + 12)}{line}" for line in pasted]
    if variant := proposal(found, layout or found.path):
        lines.append(f" {_paint(' ' * gutter + ' = proposal:', _DIM, colour)} {variant[0]}")
        lines += variant[1:]  # not indented, so that it can be pasted
    return "\n".join(lines) + "\n" * (len(lines) > 1)


def proposal(found: Diagnostic, layout: str) -> list[str]:
    """A line that says what to do, and then the lines of a whole variant. Empty if it has none."""
    if not found.proposal:
        return []
    name = Path(layout).name
    base = name if re.fullmatch(r"\w[\w.-]*", name) else json.dumps(name, ensure_ascii=False)
    lines = ["Save this as a YAML file beside the layout:", "", f"extends: {base}"]
    return list(map(printable, [*lines, *found.proposal.rstrip("\n").split("\n")]))


def details(found: Diagnostic, layout: str) -> list[str]:
    """The lines of the hint and of the proposal, for where there is no terminal."""
    return [*map(printable, filter(None, found.hint.split("\n"))), *proposal(found, layout)]


def summary(diagnostics: list[Diagnostic], files: int) -> str:
    counts = Counter(found.severity for found in diagnostics)
    nouns = {Severity.ERROR: "error", Severity.WARNING: "warning", Severity.INFO: "remark"}
    found = listed(counted(counts[level], noun) for level, noun in nouns.items() if counts[level])
    return f"{found or 'No findings'} in {counted(files, 'file')}."


def _excerpt(place: Place) -> tuple[str, int, int]:
    """The span's first line, cut to fit, and where on the screen the span lies in it."""
    line = place.source.lines[place.line - 1]
    start = place.column - 1
    stop = place.end_column - 1 if place.end_line == place.line else len(line)
    left = max(start - _WIDTH // 3, 0) if stop > _WIDTH else 0
    before = "..." * bool(left) + _shown(line[left:start])
    marked = _shown(line[start : min(stop, left + _WIDTH)])
    after = _shown(line[start + len(marked) : left + _WIDTH]) + "..." * (len(line) > left + _WIDTH)
    return before + marked + after, _columns(before), max(_columns(marked), 1)


def _shown(text: str) -> str:
    return "".join(c if c.isprintable() else " " if c in "\t\xa0" else "\ufffd" for c in text)


def _columns(text: str) -> int:
    wide = sum(unicodedata.east_asian_width(c) in "WF" for c in text)
    return len(text) + wide - sum(bool(unicodedata.combining(c)) for c in text)


def _paint(text: str, style: str, colour: bool) -> str:
    return f"\x1b[{style}m{text}\x1b[0m" if colour else text
