"""Layout files. Each format has a `read`, and some a `write`; each is imported when needed.

A `write` gives the text, the layout that it should read back as, and the losses.
"""

import os
import re
from functools import partial
from importlib import import_module
from pathlib import Path

from frcs.diagnostics import Diagnostic, Source
from frcs.errors import LayoutError, UsageError
from frcs.files import ZIP_START, StrPath
from frcs.formats import text
from frcs.formats.detection import detect
from frcs.formats.library import Library
from frcs.formats.options import NO_OPTIONS, SheetOptions
from frcs.formats.own_table import own_table
from frcs.formats.sheet.headings import is_workbook, separator_of
from frcs.formats.text import file_bytes as file_bytes
from frcs.memory import no_collection
from frcs.model import Layout
from frcs.wording import listed

WRITABLE = ("frcs", "yaml", "json", "fred", "xlsx", "csv")
READABLE = (*WRITABLE, "prm", "ags", "sheet")
SHEETS = ("sheet", "xlsx", "csv")

SUFFIXES = {
    **dict.fromkeys((".frcs", ".frc"), "frcs"),
    **dict.fromkeys((".yaml", ".yml"), "yaml"),
    ".json": "json",
    **dict.fromkeys((".xml", ".fred"), "fred"),
    ".prm": "prm",
    **dict.fromkeys((".vec", ".fra", ".par"), "ags"),
    ".xlsx": "xlsx",
    ".csv": "csv",
    **dict.fromkeys((".tsv", ".xls", ".xlsm", ".xlsb", ".ods"), "sheet"),
}


def format_of(path: StrPath) -> str | None:
    return SUFFIXES.get(Path(path).suffix.lower())


def known_format(name: str, choices: tuple[str, ...]) -> str:
    if name.lower() not in choices:
        raise UsageError(f'The format must be {listed(choices, "or")}, not "{name}".')
    return name.lower()


def read_file(path: StrPath, format: str | None = None) -> Layout:
    """As much of a layout as can be read; its faults are in its `reading`."""
    return read_bytes(file_bytes(path), os.fspath(path), format)


def read_bytes(
    data: bytes,
    path: str,
    format: str | None = None,
    *,
    library: Library | None = None,
    options: SheetOptions = NO_OPTIONS,
) -> Layout:
    with no_collection():
        if is_workbook(data):
            reader = import_module("frcs.formats.sheet.reader")
            layout: Layout = reader.read_workbook(data, path, options)
            own_table(layout, library or Library())  # as in `read_source`
            return layout
        if data.startswith(ZIP_START):
            return import_module("frcs.formats.ags").read_archive(data, path)
    return read_source(
        text.decode(data, path, options.headings), format, library=library, options=options
    )


def shows_a_layout(data: bytes, path: str, options: SheetOptions) -> bool:
    """Whether the content says so, whatever the file is called.

    A workbook that cannot be opened may be one, and so is a table that lacks only one heading.
    """
    if not is_workbook(data):
        if data.startswith(ZIP_START):
            return True
        try:
            source = text.decode(data, path, options.headings)
        except LayoutError:
            return False
        if detect(source):
            return True
        if not (detect(source, options) or separator_of(source.text, NO_OPTIONS, nearly=True)):
            return False
    try:
        read = read_bytes(data, path, "sheet", options=options)
    except LayoutError as error:
        return not isinstance(error, text.NoTable)
    # Anyone can say that a heading means Word, so some row must bear that out.
    return not options.columns or not all(p.record_identifier for p in read.parameters)


def read_source(
    source: Source,
    format: str | None = None,
    *,
    library: Library | None = None,
    options: SheetOptions = NO_OPTIONS,
) -> Layout:
    if not source.text.strip():
        raise text.refusal(source.path, "The file is empty.")
    format = known_format(format or detect(source, options) or _by_suffix(source), READABLE)
    library = library or Library()
    more: list[object] = [library] * (format in ("yaml", "ags"))  # they name files
    if format in SHEETS:
        format, more = "sheet.reader", [options]
    with no_collection():
        layout: Layout = import_module(f"frcs.formats.{format}").read(source, *more)
    if format != "ags":  # its reader has done so for each member
        layout.reading.diagnostics += text.doubts(source)
    own_table(layout, library)  # so that a cache knows that the findings depend on it
    return layout


def _by_suffix(source: Source) -> str:
    """For a text too damaged or too short to show its format."""
    format = format_of(source.path)
    if re.match(r"\s*(parameters?\s*:|-\s+name\s*:)", source.text, re.IGNORECASE):
        format = format or "yaml"
    if format is None:
        message = "This is not a layout in FRCS, YAML, JSON, FRED, PRM or AGS format, or a sheet."
        raise text.refusal(source.path, message)
    return format


def write(
    layout: Layout,
    format: str,
    *,
    ascii_only: bool = False,
    path: str | None = None,
    flat: bool = False,
) -> tuple[bytes, list[Diagnostic]]:
    """The file of a layout, and its losses. What would decode differently is left out of it.

    `path` is where it will lie. A variant stays one in YAML, unless it is wanted `flat`.
    """
    from frcs.formats.writing import proved  # validating has no need of it

    format = known_format(format, WRITABLE)
    options = {"frcs": {"ascii_only": ascii_only}, "yaml": {"path": path, "flat": flat}}
    module = {"csv": "sheet.writer", "xlsx": "sheet.xlsx"}.get(format, format)
    writer = partial(import_module(f"frcs.formats.{module}").write, **options.get(format, {}))  # type: ignore[arg-type]
    return proved(layout, format, writer, path or layout.place().source.path)
