"""Canonical form, for `frcs fmt`, `--fix` and editors."""

from frcs.diagnostics import errors
from frcs.formats.frcs.reader import read
from frcs.formats.frcs.writer import render
from frcs.formats.regulation_fields import into_fields
from frcs.formats.text import from_text
from frcs.model import Layout


def canonical(layout: Layout) -> str | None:
    """The canonical text of a layout read from FRCS; None if any of its file would be lost."""
    if layout.reading.format != "frcs" or errors(layout.reading.diagnostics):
        return None
    text, source = render(into_fields(layout)), layout.place().source
    unchanged = text == source.text.replace("\n", source.newline)
    return text if unchanged or read(from_text(text, source.path)) == layout else None
