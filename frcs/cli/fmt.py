"""frcs fmt"""

import difflib
from pathlib import Path
from typing import Annotated

import typer

from frcs import formats
from frcs.api import whole
from frcs.cli import common, console
from frcs.errors import LayoutError, UsageError
from frcs.formats import text
from frcs.formats.autofix import FORMATTED, canonical, own_source
from frcs.lint.discovery import layout_files
from frcs.wording import counted, printable


def fmt(
    paths: Annotated[
        list[Path],
        typer.Argument(metavar="PATH", help="FRCS and YAML files, or folders to search for them."),
    ],
    check: Annotated[
        bool, typer.Option("--check", help="Write nothing; exit 1 if a file would change.")
    ] = False,
    diff: Annotated[
        bool, typer.Option("--diff", help="As --check, and print the changes.")
    ] = False,
    only_layouts: common.OnlyLayouts = False,
) -> None:
    """Rewrite FRCS files in canonical form, and tidy YAML files.

    Content, comments, the spelling of numbers and the kind of line end stay as they are.
    A file with syntax errors is left alone.
    """
    changed = unchanged = status = 0
    paths = common.expanded(paths)
    for file in layout_files(paths, only_layouts):
        try:
            outcome = _format(file, file in paths and not only_layouts, check or diff, diff)
        except LayoutError as error:
            console.findings(error.diagnostics)
            console.say(f"{file} is left as it is.")
            status = max(status, 1)
        except UsageError as error:
            console.say(f"error: {error}")
            status = 2
        else:
            changed, unchanged = changed + (outcome is True), unchanged + (outcome is False)
    done = "would be reformatted" if check or diff else "reformatted"
    console.say(f"{counted(changed, 'file')} {done}, {unchanged:,} already canonical.")
    raise typer.Exit(status or int(bool(changed) and (check or diff)))


def _format(file: Path, named: bool, check: bool, diff: bool) -> bool | None:
    """Whether the file differs from its canonical form; None if it is in another format."""
    if not named and formats.format_of(file) not in (*FORMATTED, None):
        return None
    data, name = common.input_bytes(file)
    layout = formats.read_bytes(data, name)
    if layout.reading.format not in FORMATTED:
        if named:
            raise UsageError(
                f"{name} is {layout.reading.format.upper()}, and fmt formats only FRCS and YAML."
            )
        return None
    source = own_source(layout)
    if (new := canonical(whole(layout))) is None:
        raise UsageError(f"{name} cannot be formatted without changing its content.")
    differs = (encoded := text.encode(new, source)) != data
    if diff:
        lines = difflib.unified_diff(
            source.lines, text.from_text(new, name).lines, name, name, lineterm=""
        )
        console.write_verdict("".join(f"{printable(line)}\n" for line in lines))
    if check and differs:
        unseen = text.from_text(new, name).text == source.text
        why = ": only its encoding, line ends or an end-of-file mark would change" * unseen
        console.say(f"{name} would be reformatted{why}.")
    elif not check and (differs or file == common.STDIN):
        common.deliver(encoded, file)
    return differs
