"""frcs show"""

from typing import Annotated

import typer

from frcs.cli import common, console
from frcs.errors import UsageError


def show(
    layout: common.LayoutPath,
    parameter: Annotated[
        str | None, typer.Argument(metavar="PARAMETER", help="A name or a mnemonic.")
    ] = None,
    word: Annotated[
        int | None, typer.Option(metavar="N", min=1, help="Show what lies in this word.")
    ] = None,
    quantities: Annotated[
        bool, typer.Option("--quantities", help="List what parameters measure, and why.")
    ] = False,
) -> None:
    """Print a layout's parameters, one of them in full, or one word."""
    from frcs.report import terminal

    if (parameter is not None) + (word is not None) + quantities > 1:
        raise UsageError("Ask for a parameter, a word or the quantities, and not both.")
    loaded = common.load(layout)
    if word is not None:
        if word > (last := max(record.words_per_subframe for record in loaded.records)):
            raise UsageError(f"There is no word {word}: words run from 1 to {last}.")
        console.show(terminal.word(loaded, word))
    elif parameter is not None:
        name = loaded[parameter].name
        for namesake in (p for p in loaded.parameters if p.name == name):
            console.show(terminal.detail(loaded, namesake))
    elif quantities:
        console.show(terminal.quantities(loaded))
    else:
        console.show(terminal.overview(loaded))
