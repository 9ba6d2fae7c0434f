"""frcs diff"""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from frcs.cli import common, console, revisions
from frcs.compare import fleets, rendering
from frcs.compare.changes import Change
from frcs.errors import UsageError


class Format(StrEnum):
    TEXT = "text"
    MARKDOWN = "markdown"
    JSON = "json"


def diff(
    old: Annotated[
        Path | None,
        typer.Argument(metavar="OLD", help="A layout or a folder. With --git, what to compare."),
    ] = None,
    new: Annotated[Path | None, typer.Argument(metavar="NEW", help="Another.")] = None,
    format: Annotated[Format, typer.Option(help="markdown suits a pull request.")] = Format.TEXT,
    revision: Annotated[
        str | None,
        typer.Option(
            "--git",
            metavar="REV",
            help="Compare the repository with this revision. Exit 2 if a layout cannot be read.",
        ),
    ] = None,
    path: Annotated[
        Path | None,
        typer.Option(
            metavar="FILE",
            help="Both are versions of this file, as git gives them. Compare its variants too.",
        ),
    ] = None,
) -> None:
    """Compare the meaning of two layouts, two folders or two revisions. Exit 1 if they differ."""
    if revision is not None:
        if new or path:
            raise UsageError("--git takes a revision, and at most one path.")
        results = revisions.compare_with(revision, old)
        differs = _report(results, format, aircraft=True)
        raise typer.Exit(2 if fleets.failed(results) else int(differs))
    if not (old and new):
        raise UsageError("Give two layouts or two folders, or --git and a revision.")
    if old.is_dir() != new.is_dir():
        raise UsageError("Compare two layouts or two folders, and not one of each.")
    if path and old == new == Path():  # git gives no versions
        text, differs = rendering.about(path.as_posix(), "It has a merge conflict.\n"), True
    elif old.is_dir():
        text, differs = "", _report(_folders(old, new), format)
    elif path or revisions.is_earlier_copy(old, new):
        text, differs = revisions.Versions(path or new, old, new).report(format)
    else:
        changes = _files(old, new)
        text, differs = rendering.RENDERINGS[format](changes), bool(changes)
    console.write_verdict(text)
    raise typer.Exit(int(differs))


def _files(old: Path, new: Path) -> list[Change]:
    if not (new.exists() or new == common.STDIN or common.is_null(new)):
        common.load(new)  # a missing file is reported before the other's errors
    layouts = [None if common.is_null(each) else common.load(each) for each in (old, new)]
    for file, layout in dict(zip((old, new), layouts, strict=True)).items():
        if fleets.is_partly_read(layout):
            console.say(f"warning: {rendering.not_compared(common.name_of(file))}")
    return fleets.compare_layouts(*layouts)


def _folders(old: Path, new: Path) -> list[fleets.Comparison]:
    before, after = fleets.Side(str(old), old), fleets.Side(str(new), new)
    names = revisions.layout_names(before, old), revisions.layout_names(after, new)
    return fleets.compare_fleets(before, after, *names)


def _report(results: list[fleets.Comparison], format: Format, aircraft: bool = False) -> bool:
    """Print the changes, and say whether there are any."""
    console.write_verdict(rendering.of_files(results, format, aircraft))
    for name, change in fleets.failed(results):
        console.say(f"error: {name} could not be compared: {change.detail}")
    return any(each.changes for each in results)
