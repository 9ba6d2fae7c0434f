"""frcs validate"""

import sys
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from frcs import formats
from frcs.cli import common, console
from frcs.diagnostics import CATALOGUE, Diagnostic, in_order
from frcs.errors import LayoutError, UsageError
from frcs.files import write_bytes
from frcs.formats import text
from frcs.lint import display
from frcs.lint.discovery import layout_files
from frcs.lint.engine import Outcome, lint
from frcs.lint.settings import Settings, settings_for
from frcs.model import Layout
from frcs.wording import counted


class Format(StrEnum):
    FULL = "full"
    CONCISE = "concise"
    JSON = "json"
    GITHUB = "github"
    GITLAB = "gitlab"
    SARIF = "sarif"
    JUNIT = "junit"


def validate(
    paths: Annotated[
        list[Path],
        typer.Argument(metavar="PATH", help="Layouts, or folders to search for them."),
    ],
    format: Annotated[Format, typer.Option(help="How to print the findings.")] = Format.FULL,
    strict: Annotated[bool, typer.Option("--strict", help="Fail on warnings too.")] = False,
    fix: Annotated[
        bool,
        typer.Option("--fix", help="Rewrite FRCS files to mend what cannot alter their meaning."),
    ] = False,
    select: Annotated[
        list[str] | None,
        typer.Option(metavar="CODE", help="Only these rules: a code, its start or a name."),
    ] = None,
    ignore: Annotated[
        list[str] | None, typer.Option(metavar="CODE", help="Not these rules.")
    ] = None,
    recording: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Also check the layout against this recording."),
    ] = None,
    packing: common.PackingOption = None,
    segments: common.Segments = False,
    only_layouts: common.OnlyLayouts = False,
) -> None:
    """Check layouts against the standard, and for mistakes that corrupt data."""
    Settings().overridden(select or [], ignore or [])  # a wrong code is an error even with no files
    files = layout_files(common.expanded(paths), only_layouts)
    if recording and len(files) != 1:
        raise UsageError(f"--recording goes with one layout, not {len(files)}.")
    if fix and common.STDIN in files:
        raise UsageError("--fix cannot rewrite standard input. Use frcs fmt - instead.")
    outcome, unreadable = Outcome({}, strict), False
    for file in files:
        settings = settings_for(file).overridden(select or [], ignore or [])
        try:
            data, name = common.input_bytes(file)
        except LayoutError as error:
            outcome.findings[str(file)] = error.diagnostics
        except UsageError as error:
            console.say(f"error: {error}")
            unreadable = True
        else:
            found = _check(data, name, settings, fix, recording, packing, segments)
            outcome.findings[name] = settings.apply(found, file)
    _report(outcome, format)
    if not files and not only_layouts:
        console.say(f"warning: no layouts were found in {', '.join(map(str, paths))}.")
    raise typer.Exit(2 if unreadable else int(any(map(outcome.fails, outcome.all))))


def _check(
    data: bytes,
    name: str,
    settings: Settings,
    fix: bool,
    recording: Path | None,
    packing: str | None,
    segments: bool,
) -> list[Diagnostic]:
    enabled = settings.codes(Path(name))
    try:
        layout = formats.read_bytes(data, name)
    except LayoutError as error:
        return error.diagnostics
    if fix:
        layout = _fixed(layout, enabled)
    found = lint(layout, enabled.__contains__)
    if recording is None:
        return found
    from frcs.survey.checking import check_recording

    with common.opened(recording, segments) as dump:
        return in_order(found + check_recording(layout, dump, packing, console.say))


def _fixed(layout: Layout, enabled: frozenset[str]) -> Layout:
    from frcs.formats.frcs.canonical import canonical

    fixable = [
        d for d in layout.reading.diagnostics if d.code in enabled and CATALOGUE[d.code].fixable
    ]
    if not fixable or (mended := canonical(layout)) is None:
        return layout
    source = layout.place().source
    write_bytes(source.path, text.encode(mended, source))
    console.say(f"{source.path}: fixed {counted(len(fixable), 'finding')}.")
    return formats.read_file(source.path)


def _report(outcome: Outcome, format: Format) -> None:
    if format in (Format.FULL, Format.CONCISE):
        form, colour = getattr(display, format), console.coloured(sys.stdout)
        console.write_verdict("".join(f"{form(found, colour)}\n" for found in outcome.all))
        if outcome.findings:
            console.say(display.summary(outcome.all, len(outcome.findings)))
    else:
        from frcs.lint.reports import REPORTS

        console.write_verdict(REPORTS[format](outcome))
