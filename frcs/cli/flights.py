"""frcs flights"""

import json
from enum import StrEnum
from typing import Annotated

import typer

from frcs.cli import common, console
from frcs.errors import RecordingError
from frcs.wording import counted


class Format(StrEnum):
    TEXT = "text"
    JSON = "json"


def flights(
    layout: common.LayoutPath,
    recording: common.RecordingPath,
    format: Annotated[Format, typer.Option(help="json is for programs.")] = Format.TEXT,
    date: common.Date = None,
    packing: common.PackingOption = None,
    segments: common.Segments = False,
) -> None:
    """List the flights in a recording, with their take-offs and landings."""
    from frcs.analysis.clock import fit_clock
    from frcs.analysis.flights import SPEEDS, find_flights
    from frcs.recording.summary import describe
    from frcs.report.terminal import table
    from frcs.semantics.quantities import of_layout

    loaded = common.load(layout)
    speeds = [name for name, own in of_layout(loaded).items() if own.quantity.name in SPEEDS]
    plan = common.plan_of(loaded, layout, speeds[:1] or [p.name for p in loaded.parameters[:1]])
    with common.decoding(plan, recording, packing, segments) as decoder:
        spans = find_flights(decoder)
        try:
            clock = fit_clock(decoder, date.date() if date else None)
        except RecordingError:
            clock = None

    def shown(time: float | None) -> str | None:
        return clock.spelled(time) or None if clock and time is not None else None

    if format is Format.JSON:
        found = [
            {
                "flight": i,
                **flight._asdict(),
                "takeoff_utc": shown(flight.takeoff),
                "landing_utc": shown(flight.landing),
            }
            for i, flight in enumerate(spans, 1)
        ]
        console.write(json.dumps(found, indent=2) + "\n")
    elif spans:
        titles = ["Flight", "Start (s)", "Take-off (s)", "Landing (s)", "End (s)"]
        rows = [
            [str(i), *("-" if time is None else f"{time:.0f}" for time in flight)]
            + [shown(time) or "-" for time in flight[1:3] if clock]
            for i, flight in enumerate(spans, 1)
        ]
        console.show(
            table(titles + ["Take-off (UTC)", "Landing (UTC)"] * bool(clock), rows, titles)
        )
    first, *rest = describe(decoder.timeline, most=0)
    console.say(f"{recording}: {counted(len(spans), 'flight')} in {first}", *rest)
