"""frcs validate"""

import sys
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace
from enum import StrEnum
from pathlib import Path
from typing import Annotated, cast

import typer

from frcs import formats
from frcs.cli import common, console
from frcs.compare.git import Tracked
from frcs.diagnostics import Diagnostic, in_order
from frcs.errors import FrcsError, LayoutError, UsageError
from frcs.files import write_bytes
from frcs.formats import text
from frcs.lint import display
from frcs.lint.baseline import Identified, identified
from frcs.lint.batch import Checked, Task, check_all
from frcs.lint.discovery import layout_files
from frcs.lint.engine import Outcome
from frcs.lint.fleets import Fleet
from frcs.lint.settings import UNREAD, Settings, settings_for
from frcs.wording import counted, listed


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
    baseline: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Pass over the findings in it. Default: the setting."),
    ] = None,
    no_baseline: Annotated[
        bool, typer.Option("--no-baseline", help="Show the findings in the baseline too.")
    ] = False,
    write_baseline: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Record the findings as a baseline.")
    ] = None,
    recordings: Annotated[
        list[Path] | None,
        typer.Option(
            "--recording",
            metavar="FILE",
            help="Also check the layout against this recording. Repeat it for more.",
        ),
    ] = None,
    packing: common.PackingOption = None,
    segments: common.Segments = False,
    only_layouts: common.OnlyLayouts = False,
    tracked: Annotated[
        bool,
        typer.Option("--tracked", help="Count only the files that git tracks. For hooks."),
    ] = False,
    jobs: Annotated[
        int | None,
        typer.Option(
            "--jobs", "-j", min=1, metavar="N", help="Processes. Default: as many as pay."
        ),
    ] = None,
    no_cache: Annotated[bool, typer.Option("--no-cache", help="Check every file afresh.")] = False,
) -> None:
    """Check layouts against the standard, and for mistakes that corrupt data."""
    choice = select or [], ignore or []
    Settings().overridden(*choice)  # a wrong code is an error even with no files
    in_git = Tracked(Path()) if tracked else None
    files = _files(paths, only_layouts, in_git)
    settings = {file: settings_for(file).overridden(*choice) for file in files}
    if baseline or no_baseline:
        chosen = None if no_baseline else baseline
        settings = {file: replace(own, baseline=chosen) for file, own in settings.items()}
    _check_options(files, fix, recordings, write_baseline)
    if fix:
        for file in files:  # all are fixed first, since one may be the base of another
            _fix(file, settings[file].codes(file))
    tasks, results = _checked(settings, jobs, not no_cache)
    verdicts: list[str] = []
    if recordings and (task := tasks.get(file := files[0])):
        results[file], verdicts = _against(task, results[file], recordings, packing, segments)
    fleet = Fleet(results, settings, bool(recordings))
    said = fleet.write_baseline(write_baseline) if write_baseline else fleet.apply_baselines()
    fleet.find_unused_ignores()
    if in_git:
        fleet.find_untracked(in_git)
    fails = _report(fleet, format, strict, len(results))
    console.say(*said, *verdicts)
    raise typer.Exit(2 if len(results) < len(files) else int(fails))


def _check_options(
    files: list[Path], fix: bool, recordings: list[Path] | None, write_baseline: Path | None
) -> None:
    if recordings and len(files) != 1:
        raise UsageError(f"--recording goes with one layout, not {len(files)}.")
    if fix and common.STDIN in files:
        raise UsageError("--fix cannot rewrite standard input. Use frcs fmt - instead.")
    if write_baseline and common.STDIN in (write_baseline, *files):
        raise UsageError("A baseline is a file, and records the findings of files.")


def _files(paths: list[Path], only_layouts: bool, in_git: Tracked | None) -> list[Path]:
    files = layout_files(common.expanded(paths), only_layouts)
    if in_git is not None:
        files = [file for file in files if file in in_git or not file.exists()]
    if not files and not only_layouts:
        console.say(f"warning: no layouts were found in {', '.join(map(str, paths))}.")
    return files


def _checked(
    settings: dict[Path, Settings], jobs: int | None, cached: bool
) -> tuple[dict[Path, Task], dict[Path, Checked]]:
    """A file that cannot be opened has no result. One that is too large has that finding."""
    tasks, results = {}, {}
    for file, own in settings.items():
        try:
            data, name = common.input_bytes(file)
            tasks[file] = Task(name, data, own.enabled | UNREAD)
        except LayoutError as error:
            results[file] = Checked(identified(error.diagnostics, None), {})
        except UsageError as error:
            console.say(f"error: {error}")
    results |= zip(tasks, check_all(list(tasks.values()), jobs, cached), strict=True)
    return tasks, results


def _against(
    task: Task, checked: Checked, recordings: list[Path], packing: str | None, segments: bool
) -> tuple[Checked, list[str]]:
    """The layout's findings with those of each recording, and the verdicts."""
    try:
        layout = formats.read_bytes(task.data, task.name)
    except LayoutError:  # that is among its findings
        return checked, []
    results = {
        path: common.check_against_recording(layout, path, packing, segments)
        for path in dict.fromkeys(common.expanded(recordings))
    }
    found = [each for result in results.values() for each in result.findings]
    verdicts = {path: result.verdict for path, result in results.items() if result.statuses}
    said = list(verdicts.values())
    if len(results) > 1:
        found = list(_of_several({path: own.findings for path, own in results.items()}))
        said = [f"{path}: {verdict}" for path, verdict in verdicts.items()]
    every = cast(list[Identified], in_order([*checked.findings, *identified(found, layout)]))
    return checked._replace(findings=every), said


def _of_several(by_recording: dict[Path, list[Diagnostic]]) -> Iterable[Diagnostic]:
    """Each finding names its recordings. A proposal stays only if every recording makes it."""
    proposals = [{found.proposal for found in own} for own in by_recording.values()]
    agreed = {None, *set.intersection(*proposals)}
    alike: dict[Diagnostic, list[Path]] = defaultdict(list)
    for path, findings in by_recording.items():
        for found in findings:
            alike[found].append(path)
    for found, paths in alike.items():
        if found.proposal not in agreed:
            hint = "The recordings do not agree on a correction. Check each by itself."
            found = replace(found, proposal=None, hint=hint)
        yield replace(found, message=f"{found.message} (In {listed(paths)}.)")


def _fix(file: Path, enabled: frozenset[str]) -> None:
    from frcs.formats.autofix import fixed, own_source

    try:
        layout = formats.read_file(file)
    except FrcsError:  # checking it reports that
        return
    if mended := fixed(layout, enabled):
        write_bytes(file, text.encode(mended[0], own_source(layout)))
        console.say(f"{file}: fixed {counted(mended[1], 'finding')}.")


def _report(fleet: Fleet, format: Format, strict: bool, files: int) -> bool:
    """Print the findings, and say whether they fail the run."""
    outcome = Outcome({common.name_of(file): own for file, own in fleet.shown().items()}, strict)
    if format in (Format.FULL, Format.CONCISE):
        colour, full = console.coloured(sys.stdout), format is Format.FULL
        texts = (
            display.full(found, colour, layout) if full else display.concise(found, colour)
            for found, layout in outcome.with_layouts
        )
        console.write_verdict("".join(f"{each}\n" for each in texts))
        if files:
            console.say(display.summary(outcome.all, files))
    else:
        from frcs.lint.reports import REPORTS

        console.write_verdict(REPORTS[format](outcome))
    return any(map(outcome.fails, outcome.all))
