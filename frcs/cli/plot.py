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
    date: common.Date = None,
    start: common.Start = None,
    end: common.End = None,
    flight: common.FlightNumber = None,
    packing: common.PackingOption = None,
    segments: common.Segments = False,
) -> None:
    """Draw parameters over time, with damaged spans shaded."""
    require("matplotlib", "frcs plot")
    from frcs.decoder.fit import Tally
    from frcs.export.files import account
    from frcs.export.flight import Flight
    from frcs.export.windows import Cut
    from frcs.report.plots import FORMATS, draw

    cut = Cut(start, end, flight, date.date() if date else None)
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
        for window in cut.windows(decoder):
            console.say(*window.remarks)
            tally.see_overlaps(whole := decoder.whole(window.start, window.end))
            title = recording.name + (f", flight {window.flight or flight}" if flight else "")
            common.deliver(draw(Flight(whole), title, format, window), window.file(output))
        lines = account(decoder, tally)
    console.say(*lines)
