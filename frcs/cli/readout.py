"""frcs readout"""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from frcs.cli import common, console
from frcs.lint.engine import doubts


class Format(StrEnum):
    HTML = "html"
    JSON = "json"


def readout(
    layout: common.LayoutPath,
    recording: common.RecordingPath,
    output: Annotated[
        Path | None,
        typer.Option("--output", "-o", metavar="OUT.html", help="Default: standard output."),
    ] = None,
    format: Annotated[
        Format | None,
        typer.Option(help="Default: json if the output ends in .json, and else html."),
    ] = None,
    flight: Annotated[
        int | None,
        typer.Option(metavar="N", min=1, help="The flight to plot. Default: the last whole one."),
    ] = None,
    date: common.Date = None,
    packing: common.PackingOption = None,
    segments: common.Segments = False,
) -> None:
    """Check a recorder's download, and write a report for an engineer to sign."""
    from frcs.analysis.readout import examine
    from frcs.analysis.readout.inputs import LayoutInput, recording_file
    from frcs.report import readout as report

    format = format or (Format.JSON if output and output.suffix.lower() == ".json" else Format.HTML)
    common.refuse_other_suffix(output, "readout")
    common.protect(output, layout, recording)
    given = LayoutInput.read(*common.input_bytes(layout))
    common.say_doubts(layout, doubts(given.layout))
    with common.opened(recording, segments) as dump, console.progress("Reading out") as update:
        file, day = recording_file(recording, dump), date and date.date()
        found = examine(given, file, dump, packing, flight, day, update)
        text = report.as_html(found) if format == "html" else report.as_json(found.readout)
    if output in (None, common.STDIN):
        console.write_verdict(text)
    else:
        common.deliver(text.encode(), output)
    console.say(*report.summary(found.readout))
    raise typer.Exit(found.readout.fails)
