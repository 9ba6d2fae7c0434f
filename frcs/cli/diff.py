"""frcs diff"""

import os
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from frcs.cli import common, console
from frcs.compare.changes import compare
from frcs.compare.rendering import RENDERINGS
from frcs.model import Layout


class Format(StrEnum):
    TEXT = "text"
    MARKDOWN = "markdown"
    JSON = "json"


def diff(
    old: Annotated[Path, typer.Argument(metavar="OLD", help="A layout, in any format.")],
    new: Annotated[Path, typer.Argument(metavar="NEW", help="Another, in any format.")],
    format: Annotated[Format, typer.Option(help="markdown suits a pull request.")] = Format.TEXT,
) -> None:
    """Compare the meaning of two layouts. Exit 1 if they differ."""
    # Git names the null device for a file that was added or deleted.
    sides = [
        None if path.as_posix() in ("/dev/null", os.devnull) else common.load(path)
        for path in (old, new)
    ]
    empty = next(filter(None, sides), Layout()).replace(parameters=[])
    changes = compare(sides[0] or empty, sides[1] or empty)
    console.write_verdict(RENDERINGS[format](changes))
    raise typer.Exit(int(bool(changes)))
