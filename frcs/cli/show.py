"""frcs show"""

from typing import Annotated

import typer

from frcs.cli import common, console
from frcs.errors import UsageError
from frcs.model import Layout


def show(
    layout: common.LayoutPath,
    parameter: Annotated[
        str | None,
        typer.Argument(metavar="PARAMETER", help="A name, a mnemonic or a pattern such as 'N1*'."),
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
        names = _names(loaded, parameter)
        for i, p in enumerate(p for p in loaded.parameters if p.name in names):
            console.write("\n" * (i > 0))
            console.show(terminal.detail(loaded, p))
    elif quantities:
        console.show(terminal.quantities(loaded))
    else:
        console.show(terminal.overview(loaded))


def _names(layout: Layout, wanted: str) -> set[str]:
    if exact := layout.get(wanted):
        return {exact.name}
    from frcs.planning import select  # it loads NumPy, which a plain name need not wait for

    return {p.name for p in select(layout, [wanted])}
