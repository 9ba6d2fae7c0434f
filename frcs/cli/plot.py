"""frcs plot"""

from pathlib import Path
from typing import Annotated

import typer

from frcs.cli import common, console
from frcs.errors import UsageError
from frcs.extras import require
from frcs.wording import listed

_MOST_PANELS = 30


def plot(
    layout: common.LayoutPath,
    recording: common.RecordingPath,
    output: Annotated[
        Path, typer.Option("--output", "-o", metavar="OUT.png", help="A .png, .svg or .pdf file.")
    ],
    parameters: common.Parameters = None,
    packing: common.PackingOption = None,
    segments: common.Segments = False,
) -> None:
    """Draw parameters over time, with damaged stretches shaded."""
    require("matplotlib", "frcs plot")
    from frcs.decoder.fit import Tally
    from frcs.report.plots import FORMATS, draw
    from frcs.tables.files import account
    from frcs.tables.flight import Flight

    if (format := output.suffix.lower().lstrip(".")) not in FORMATS:
        raise UsageError(f"{output}: write to {listed((f'.{name}' for name in FORMATS), 'or')}.")
    if not parameters:
        raise UsageError("Choose the parameters to draw, with -p.")
    common.protect(output, layout, recording)
    plan = common.load_plan(layout, parameters)
    if len(plan.channels) > _MOST_PANELS:
        raise UsageError(
            f"That is {len(plan.channels)} parameters, and a plot holds {_MOST_PANELS}."
        )
    with common.decoding(plan, recording, packing, segments) as decoder:
        tally = Tally()
        tally.see_overlaps(whole := decoder.whole())
        flight, lines = Flight(whole), account(decoder, tally)
    common.deliver(draw(flight, recording.name, format), output)
    console.say(*lines)
