"""Changes as text, as Markdown for a pull request, or as JSON."""

import json
import re
from collections.abc import Iterator

from frcs.compare.changes import Change
from frcs.wording import printable

_SAME = "The layouts mean the same.\n"


def _sections(changes: list[Change]) -> Iterator[tuple[str, list[Change]]]:
    for alters, title in (
        (True, "Changes to decoded values"),
        (False, "Changes to names and documentation"),
    ):
        if own := [change for change in changes if change.alters_values is alters]:
            yield f"{title} ({len(own)})", own


def as_text(changes: list[Change]) -> str:
    blocks = []
    for title, own in _sections(changes):
        rows = (printable(f"  {c.kind:10}  {c.parameter or 'layout'}: {c.detail}") for c in own)
        blocks.append("\n".join([title, *rows, ""]))
    return "\n".join(blocks) or _SAME


def as_markdown(changes: list[Change]) -> str:
    blocks = []
    for title, own in _sections(changes):
        rows = (
            f"| {_literal(c.parameter or '(layout)')} | {c.kind} | {_literal(c.detail)} |\n"
            for c in own
        )
        blocks.append(
            f"### {title}\n\n| Parameter | Change | Detail |\n|---|---|---|\n{''.join(rows)}"
        )
    return "\n".join(blocks) or _SAME


def _literal(text: str) -> str:
    """Text that stays text: no markup, no HTML, and no mention or issue link."""
    text = printable(text).replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")
    text = re.sub(r"[\\`*\[\]|~$]|(?<![^\W_])_|_(?![^\W_])", r"\\\g<0>", text)
    return re.sub(r"[@#](?=\w)|:(?=//)", r"\g<0>&#8203;", text)


def as_json(changes: list[Change]) -> str:
    return json.dumps([change._asdict() for change in changes], indent=2) + "\n"


RENDERINGS = {"text": as_text, "markdown": as_markdown, "json": as_json}


def of_files(by_file: dict[str, list[Change]], format: str) -> str:
    """The changes of several layouts. Those that changed alike are shown together."""
    if format == "json":
        rows = [
            change._asdict() | {"layout": name} for name, own in by_file.items() for change in own
        ]
        return json.dumps(rows, indent=2) + "\n"
    alike: dict[tuple[Change, ...], list[str]] = {}
    for name, changes in by_file.items():
        alike.setdefault(tuple(changes), []).append(name)
    blocks = [
        (
            f"## {_literal(', '.join(names))}\n\n"
            if format == "markdown"
            else f"{printable(', '.join(names))}:\n"
        )
        + RENDERINGS[format](list(changes))
        for changes, names in alike.items()
        if changes
    ]
    return "\n".join(blocks) or _SAME
