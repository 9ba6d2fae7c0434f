"""frcs encode"""

import sys
from functools import partial
from pathlib import Path
from typing import Annotated

import typer

from frcs.cli import common, console
from frcs.errors import EncodeError, LayoutError, UsageError
from frcs.formats import text
from frcs.wording import counted, listed


def encode(
    layout: common.LayoutPath,
    values: Annotated[
        Path,
        typer.Argument(
            metavar="VALUES.csv",
            help="A time column, and a column for each parameter; or time, parameter, value.",
        ),
    ],
    output: Annotated[
        Path, typer.Option("--output", "-o", metavar="OUT", help="The recording to write.")
    ],
    seconds: Annotated[
        float | None,
        typer.Option(help="Its length. Default: to the end of the last row's subframe."),
    ] = None,
    packing: Annotated[
        str | None,
        typer.Option(help="Default: the layout's word_size, or aligned-le."),
    ] = None,
) -> None:
    """Make a test recording from a layout and values.

    Each value holds until the next. Sync words and counters are filled in, and all other bits are
    zero. A value that does not fit is an error.
    """
    from frcs.decoder.encoder import Encoder, filled_in
    from frcs.export.values import read_values
    from frcs.planning import checked_plan

    common.protect(output, layout, values)
    if output == common.STDIN and sys.stdout.isatty():
        raise UsageError("A recording is binary, and is not written to a terminal.")
    loaded = common.load(layout)
    try:
        source = text.decode(*common.input_bytes(values))
    except LayoutError:
        raise EncodeError(
            f"{values}: this is not a CSV file of values, or is over 64 MiB."
        ) from None
    columns = read_values(source, loaded)
    if empty := [name for name, column in columns.items() if not column.times]:
        console.say(f"warning: {source.path} has no values for {listed(empty)}, which stay zero.")
        columns = {name: column for name, column in columns.items() if column.times}
    if seconds is None:
        if not columns:
            raise EncodeError(
                f"{source.path}: there are no values. Give --seconds for a blank recording."
            )
        seconds = max(max(column.times) for column in columns.values()) + 1e-6
    plan = checked_plan(loaded, [*columns, *filled_in(loaded)], partial(common.say_doubts, layout))
    try:
        data = Encoder(plan, seconds, packing).recording(columns)
    except EncodeError as error:
        raise EncodeError(f"{source.path}: {error}") from None
    common.deliver(data, output)
    console.say(
        f"{output}: {counted(len(data), 'byte')}, with {counted(len(columns), 'parameter')}."
    )
