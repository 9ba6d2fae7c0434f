"""frcs flights"""

import json
from enum import StrEnum
from typing import TYPE_CHECKING, Annotated, Any

import typer

from frcs.cli import common, console
from frcs.errors import RecordingError
from frcs.wording import counted, listed

if TYPE_CHECKING:
    from frcs.analysis.clock import Clock
    from frcs.analysis.flights import Flights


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
    """List the flights in a recording, with their take-offs, landings and phases."""
    from frcs.analysis.clock import fit_clock
    from frcs.analysis.flights import find_flights
    from frcs.analysis.flights.vote import KINDS
    from frcs.lint.engine import on_values
    from frcs.recording.summary import describe
    from frcs.semantics.quantities import of_layout

    loaded = common.load(layout)
    faulty = {error.parameter for error in on_values(loaded)[0]}
    sources = [name for name, own in of_layout(loaded).items() if own.quantity.name in KINDS]
    # The plan is made for its warnings, and to find the subframes.
    usable = [name for name in sources if name not in faulty]
    plan = common.plan_of(loaded, layout, usable or sources)
    with common.decoding(plan, recording, packing, segments) as decoder:
        found = find_flights(decoder)
        try:
            clock = fit_clock(decoder, date.date() if date else None)
        except RecordingError:
            clock = None
    rows = _rows(found, clock)
    if format is Format.JSON:
        console.write(json.dumps(rows, indent=2) + "\n")
    elif rows:
        _show(rows, bool(clock and clock.lines))
    first, *rest = describe(decoder.timeline, most=0)
    console.say(f"{recording}: {counted(len(rows), 'flight')} in {first}", *rest)
    console.say(*map(str, found.failures), *found.remarks, *(clock.remarks if clock else ()))


def _rows(found: "Flights", clock: "Clock | None") -> list[dict[str, Any]]:
    def utc(time: float | None) -> str | None:
        return clock.spelled(time) if clock and time is not None else None

    return [
        {
            "flight": number,
            "start": flight.start,
            "takeoff": flight.takeoff,
            "landing": flight.landing,
            "end": flight.end,
            "takeoff_utc": utc(flight.takeoff),
            "landing_utc": utc(flight.landing),
            "whole": flight.is_whole,
            "touch_and_goes": flight.touch_and_goes,
            "failed_sources": list(dict.fromkeys(own.name for own in found.failed_in(flight))),
            "phases": [phase._asdict() for phase in flight.phases],
        }
        for number, flight in enumerate(found.spans, 1)
    ]


def _show(rows: list[dict[str, Any]], has_clock: bool) -> None:
    from frcs.report.terminal import table

    columns = {
        "flight": "Flight",
        "start": "Start (s)",
        "takeoff": "Take-off (s)",
        "landing": "Landing (s)",
        "end": "End (s)",
    }
    numbers = list(columns.values())
    if has_clock:
        columns |= {"takeoff_utc": "Take-off (UTC)", "landing_utc": "Landing (UTC)"}
    if any(row["touch_and_goes"] for row in rows):
        columns["touch_and_goes"] = "Touch-and-go (s)"
    cells = [[_cell(row[key]) or "-" for key in columns] for row in rows]
    console.show(table(list(columns.values()), cells, numbers))


def _cell(value: float | str | list[float] | None) -> str | None:
    if isinstance(value, list):
        return listed(map(_cell, value), most=len(value))
    return value if value is None or isinstance(value, str) else f"{value:.0f}"
