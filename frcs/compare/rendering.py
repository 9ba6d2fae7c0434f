"""Changes as text, as Markdown for a pull request, or as JSON."""

import difflib
import json
from collections import defaultdict
from collections.abc import Iterator

from frcs.compare.changes import UNREADABLE, Change
from frcs.compare.fleets import Comparison
from frcs.errors import LayoutError
from frcs.formats.text import decode
from frcs.wording import counted, listed, markdown_text, printable

SAME = "The layouts mean the same.\n"

_MOST_ROWS = 20
"""A new or deleted file with more parameters gets one row, or it would bury all other changes."""


def _sections(changes: list[Change]) -> Iterator[tuple[str, list[Change]]]:
    compared = [change for change in changes if change.kind != UNREADABLE]
    sections = {
        "Could not be compared": [change for change in changes if change.kind == UNREADABLE],
        "Changes to decoded values": [change for change in compared if change.alters_values],
        "Changes to names and documentation": [c for c in compared if not c.alters_values],
    }
    return ((f"{title} ({len(own)})", own) for title, own in sections.items() if own)


def as_text(changes: list[Change]) -> str:
    blocks = []
    for title, own in _sections(changes):
        rows = (printable(f"  {c.kind:10}  {c.parameter or 'layout'}: {c.detail}") for c in own)
        blocks.append("\n".join([title, *rows, ""]))
    return "\n".join(blocks) or SAME


def as_markdown(changes: list[Change]) -> str:
    blocks = []
    for title, own in _sections(changes):
        cells = ((c.parameter or "(layout)", c.kind, c.detail) for c in own)
        rows = (f"| {' | '.join(map(markdown_text, row))} |\n" for row in cells)
        blocks.append(
            f"### {title}\n\n| Parameter | Change | Detail |\n|---|---|---|\n{''.join(rows)}"
        )
    return "\n".join(blocks) or SAME


def as_json(changes: list[Change]) -> str:
    return json.dumps([change._asdict() for change in changes], indent=2) + "\n"


RENDERINGS = {"text": as_text, "markdown": as_markdown, "json": as_json}


def of_files(results: list[Comparison], format: str, aircraft: bool = False) -> str:
    """Each change once, under the layouts that it alters; `aircraft` adds their serial numbers."""
    if format == "json":
        rows = [
            change._asdict() | {"layout": each.name, "aircraft": each.aircraft or None}
            for each in results
            for change in each.changes
        ]
        return json.dumps(rows, indent=2) + "\n"
    altered: dict[Change, list[str]] = defaultdict(list)
    for each in results:
        label = f"{each.name} ({each.aircraft})" if aircraft and each.aircraft else each.name
        for change in dict.fromkeys(_shortened(each)):
            altered[change].append(label)
    by_layouts: dict[str, list[Change]] = defaultdict(list)
    for change, labels in altered.items():
        by_layouts[", ".join(labels)].append(change)
    blocks = [
        f"## {markdown_text(names)}\n\n{as_markdown(own)}"
        if format == "markdown"
        else about(names, as_text(own))
        for names, own in by_layouts.items()
    ] or [SAME]
    if partly_read := [each.name for each in results if each.partly_read]:
        escaped = markdown_text if format == "markdown" else printable
        blocks.append(f"{not_compared(escaped(listed(partly_read)))}\n")
    return "\n".join(blocks)


def not_compared(names: str) -> str:
    return f"What frcs does not understand in {names} (R010) was not compared."


def _shortened(result: Comparison) -> list[Change]:
    if not result.whole_file or len(result.changes) <= _MOST_ROWS:
        return result.changes
    names = listed(change.parameter for change in result.changes)
    detail = f"the whole file, with {counted(len(result.changes), 'parameter')}: {names}"
    return [Change(result.whole_file, None, True, detail)]


def about(name: str, text: str) -> str:
    return f"{printable(name)}:\n{text}"


def of_texts(old_name: str, new_name: str, old: bytes | None, new: bytes | None) -> str:
    """A unified diff, for a file that cannot be compared as a layout."""
    try:
        was, now = (decode(data or b"", "").text.expandtabs().splitlines() for data in (old, new))
    except LayoutError:
        return about(new_name, "It is not text, and has changed.\n")
    lines = list(difflib.unified_diff(was, now, f"a/{old_name}", f"b/{new_name}", lineterm=""))
    moved = f" It was {printable(old_name)}." * (old_name != new_name)
    text = "".join(f"{printable(line)}\n" for line in lines)
    return text or about(new_name, f"Its lines are the same.{moved}\n")
