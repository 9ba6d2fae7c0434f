"""frcs diff"""

import os
from collections.abc import Mapping
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from frcs import formats
from frcs.api import whole
from frcs.cli import common, console
from frcs.compare.changes import Change, compare
from frcs.compare.rendering import RENDERINGS, of_files
from frcs.errors import LayoutError, UsageError
from frcs.formats.bounds import bounded
from frcs.formats.library import Files, Library, root_of
from frcs.lint.discovery import layout_files
from frcs.lint.fleets import variants_of
from frcs.model import Layout


class Format(StrEnum):
    TEXT = "text"
    MARKDOWN = "markdown"
    JSON = "json"


def diff(
    old: Annotated[Path, typer.Argument(metavar="OLD", help="A layout, or a folder of them.")],
    new: Annotated[Path, typer.Argument(metavar="NEW", help="Another.")],
    format: Annotated[Format, typer.Option(help="markdown suits a pull request.")] = Format.TEXT,
    path: Annotated[
        Path | None,
        typer.Option(
            metavar="FILE",
            help="Both are versions of this file, as git gives them. Compare its variants too.",
        ),
    ] = None,
) -> None:
    """Compare the meaning of two layouts. Exit 1 if they differ."""
    if old.is_dir() != new.is_dir():
        raise UsageError("Compare two layouts or two folders, and not one of each.")
    named = bool(path) or old.is_dir()
    if old.is_dir():
        by_file = _folders(old, new)
    else:
        # Git names the null device for a file that was added or deleted.
        sides = [
            None if p.as_posix() in ("/dev/null", os.devnull) else common.input_bytes(p)
            for p in (old, new)
        ]
        path = path or _checked_out(old, new)
        by_file = {
            str(path): _changes(*(side and _read(side[0], str(path or side[1])) for side in sides))
        }
        if path and sides[0] and sides[1]:
            by_file |= _variants(path, sides[0][0], sides[1][0])
    alone = len(by_file) == 1 and not named
    console.write_verdict(
        RENDERINGS[format](*by_file.values()) if alone else of_files(by_file, format)
    )
    raise typer.Exit(int(any(by_file.values())))


def _checked_out(old: Path, new: Path) -> Path | None:
    """The new file, if the old one is git's temporary copy of it."""
    in_repository = (root_of(new) / ".git").exists() and not old.resolve().is_relative_to(
        root_of(new)
    )
    return (
        new
        if in_repository and old.name.endswith(new.name) and not (root_of(old) / ".git").exists()
        else None
    )


def _read(data: bytes, name: str, overlay: Mapping[Path, bytes] | None = None) -> Layout:
    return bounded(whole(formats.read_bytes(data, name, library=Library(Files(overlay)))))


def _changes(old: Layout | None, new: Layout | None) -> list[Change]:
    empty = (old or new or Layout()).replace(parameters=[])
    return compare(old or empty, new or empty)


def _variants(base: Path, old: bytes, new: bytes) -> dict[str, list[Change]]:
    found = {}
    for file in variants_of(base, new):
        try:
            sides = [
                _read(formats.file_bytes(file), str(file), {base.resolve(): own})
                for own in (old, new)
            ]
            found[file.as_posix()] = compare(*sides)
        except LayoutError as error:
            found[file.as_posix()] = [
                Change(
                    "frame",
                    None,
                    True,
                    f"it cannot be read with both: {error.diagnostics[0].message}",
                )
            ]
    return found


def _folders(old: Path, new: Path) -> dict[str, list[Change]]:
    files = [
        {f.relative_to(folder).as_posix(): f for f in layout_files([folder])}
        for folder in (old, new)
    ]
    return {
        name: _changes(*(common.load(side[name]) if name in side else None for side in files))
        for name in sorted(files[0].keys() | files[1].keys())
    }
