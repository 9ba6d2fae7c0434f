"""frcs validate"""

import sys
from collections.abc import Iterator
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from frcs import formats
from frcs.cli import common, console
from frcs.diagnostics import Diagnostic, in_order
from frcs.errors import FrcsError, LayoutError, UsageError
from frcs.files import write_bytes
from frcs.formats import text
from frcs.lint import display
from frcs.lint.batch import Task, check_all
from frcs.lint.discovery import layout_files
from frcs.lint.engine import Outcome
from frcs.lint.fleets import once_each
from frcs.lint.settings import Settings, settings_for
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
        typer.Option("--fix", help="Rewrite FRCS and YAML files where the mend is safe."),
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
    jobs: Annotated[
        int | None,
        typer.Option(
            "--jobs", "-j", min=1, metavar="N", help="Processes. Default: as many as pay."
        ),
    ] = None,
    no_cache: Annotated[bool, typer.Option("--no-cache", help="Check every file afresh.")] = False,
) -> None:
    """Check layouts against the standard, and for mistakes that corrupt data."""
    Settings().overridden(select or [], ignore or [])  # a wrong code is an error even with no files
    files = layout_files(common.expanded(paths), only_layouts)
    if recording and len(files) != 1:
        raise UsageError(f"--recording goes with one layout, not {len(files)}.")
    if fix and common.STDIN in files:
        raise UsageError("--fix cannot rewrite standard input. Use frcs fmt - instead.")
    settings = {file: settings_for(file).overridden(select or [], ignore or []) for file in files}
    for file in files if fix else ():  # all are fixed first, since one may be the base of another
        _fix(file, settings[file].codes(file))
    outcome = Outcome({}, strict)
    tasks = dict(_tasks(settings, outcome))
    unreadable = len(tasks) + len(outcome.findings) < len(files)
    results = dict(zip(tasks, check_all(list(tasks.values()), jobs, not no_cache), strict=True))
    verdict = ""
    if recording and results:
        [(file, checked)] = results.items()
        found, verdict = _against(tasks[file], recording, packing, segments)
        results[file] = checked._replace(findings=in_order(checked.findings + found))
    for file, found in once_each(results, settings).items():
        outcome.findings[tasks[file].name] = found
    _report(outcome, format)
    if verdict:
        console.say(verdict)
    if not files and not only_layouts:
        console.say(f"warning: no layouts were found in {', '.join(map(str, paths))}.")
    raise typer.Exit(2 if unreadable else int(any(map(outcome.fails, outcome.all))))


def _tasks(settings: dict[Path, Settings], outcome: Outcome) -> Iterator[tuple[Path, Task]]:
    """The files that can be read. One that is too large is a finding."""
    for file, own in settings.items():
        try:
            data, name = common.input_bytes(file)
            yield file, Task(name, data, own.codes(file))
        except LayoutError as error:
            outcome.findings[str(file)] = error.diagnostics
        except UsageError as error:
            console.say(f"error: {error}")


def _against(
    task: Task, recording: Path, packing: str | None, segments: bool
) -> tuple[list[Diagnostic], str]:
    """The findings and the verdict."""
    try:
        layout = formats.read_bytes(task.data, task.name)
    except LayoutError:  # that is among its findings
        return [], ""
    result = common.check_against_recording(layout, recording, packing, segments)
    return result.findings, result.verdict if result.statuses else ""


def _fix(file: Path, enabled: frozenset[str]) -> None:
    from frcs.formats.autofix import fixed, own_source

    try:
        layout = formats.read_file(file)
    except FrcsError:  # checking it reports that
        return
    if mended := fixed(layout, enabled):
        write_bytes(file, text.encode(mended[0], own_source(layout)))
        console.say(f"{file}: fixed {counted(mended[1], 'finding')}.")


def _report(outcome: Outcome, format: Format) -> None:
    if format in (Format.FULL, Format.CONCISE):
        colour, full = console.coloured(sys.stdout), format is Format.FULL
        texts = (
            display.full(found, colour, layout) if full else display.concise(found, colour)
            for found, layout in outcome.with_layouts
        )
        console.write_verdict("".join(f"{each}\n" for each in texts))
        if outcome.findings:
            console.say(display.summary(outcome.all, len(outcome.findings)))
    else:
        from frcs.lint.reports import REPORTS

        console.write_verdict(REPORTS[format](outcome))
