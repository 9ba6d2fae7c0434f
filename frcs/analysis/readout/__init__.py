"""The periodic readout of a recorder: whether each parameter is recorded sensibly.

It gathers what the checks against a recording, the search for flights and the regulation's table
say. Its only test of its own is whether what must move in every flight did.
"""

import datetime
import os
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from frcs import __version__, formats
from frcs.analysis.checking import check_whole, open_whole
from frcs.analysis.clock import Clock, fit_clock
from frcs.analysis.flights import Flights, FlightSpan, find_flights
from frcs.analysis.flights.phases import PHASES
from frcs.analysis.health import Fault
from frcs.analysis.readout.checklist import Checklist
from frcs.analysis.readout.inputs import LayoutInput, recording_file
from frcs.analysis.readout.parameters import Judge, sentence
from frcs.analysis.readout.results import FlightSummary, InputFile, Readout
from frcs.analysis.readout.values import Spans
from frcs.analysis.whole import WholeRecording
from frcs.api import warn
from frcs.errors import LayoutError, RecordingError, UsageError
from frcs.files import StrPath
from frcs.lint.engine import doubts, on_values
from frcs.model import Layout
from frcs.recording.files.dump import Dump, Recording, open_dump
from frcs.recording.summary import describe
from frcs.recording.time.timeline import Timeline
from frcs.wording import counted

SHARE_CHECKING = 0.8
"""Of the time that a readout takes, for the progress bar."""


@dataclass(frozen=True)
class Examination:
    """A readout, and what its plots are drawn from."""

    readout: Readout
    layout: Layout
    recording: WholeRecording
    checklist: Checklist
    sensor_faults: dict[str, list[Fault]]


def readout(
    layout: Layout | StrPath,
    recording: Recording,
    flight: int | None = None,
    *,
    date: datetime.date | None = None,
    packing: str | None = None,
    segments: bool = False,
) -> Readout:
    """Judge every parameter over every flight of a recording, given as a path or as bytes.

    `flight` numbers the one whose values are given by phase; the default is the last whole one.
    `date` is the day on which the recording starts, if the aircraft does not record it in full.
    Raises `RecordingError` or `LayoutError` if the layout does not describe the recording.
    """
    if isinstance(layout, Layout):
        given = LayoutInput.given(layout)
    else:
        given = LayoutInput.read(formats.file_bytes(layout), os.fspath(layout))
    warn(doubts(given.layout), depth=1)
    with open_dump(recording, segments=segments) as dump:
        return examine(given, recording_file(recording, dump), dump, packing, flight, date).readout


def examine(
    given: LayoutInput,
    file: InputFile,
    dump: Dump,
    packing: str | None,
    flight: int | None,
    date: datetime.date | None,
    progress: Callable[[float], None] = lambda _: None,
) -> Examination:
    layout, checklist = given.layout, Checklist(given.layout)
    recording = open_whole(layout, dump, packing)
    timeline = recording.timeline
    if recording.frames < timeline.frames:
        raise RecordingError(
            f"{dump.name}: it holds {timeline.duration / 3600:.0f} hours, and a readout at this "
            f"rate can take {recording.seconds / 3600:.0f}. Cut the file in two."
        )
    found, clock, remarks = _flights_and_clock(recording, date)
    flights = [_summary(number, own, clock) for number, own in enumerate(found.spans, 1)]
    plotted = _plotted(flights, flight, dump.name)
    checked = check_whole(layout, recording, lambda share: progress(SHARE_CHECKING * share))
    if not checked.statuses and checked.findings:  # it is the layout of another aircraft
        raise LayoutError(checked.findings)

    phases = _phases(found.spans[plotted - 1]) if plotted else {}
    whole = [own for own in flights if own.whole]
    judge = Judge(recording, checklist, whole, phases or {"recording": [(0, timeline.duration)]})
    parameters = [p for p in layout.parameters if p.name in checked.statuses]
    for i, p in enumerate(parameters):
        progress(SHARE_CHECKING + (1 - SHARE_CHECKING) * i / len(parameters))
        judge.read(p, checked.statuses[p.name])
    errors, warnings = on_values(layout)
    of_the_frame = (own for own in (*checked.findings, *warnings) if own.parameter is None)
    result = Readout(
        aircraft=layout.header.aircraft,
        registration=layout.header.registration,
        serial_number=layout.header.serial_number,
        layout=given.file,
        bases=given.bases,
        recording=file,
        version=__version__,
        seconds=timeline.duration,
        damaged_share=_damaged_share(timeline),
        flights=flights,
        plotted_flight=plotted,
        regulation=checklist.regulation,
        remarks=[*describe(timeline, most=0), *remarks, *map(sentence, of_the_frame)],
        items=checklist.items,
        parameters=judge.results(found.failures, errors + warnings),
    )
    faults = {name: status.faults for name, status in checked.statuses.items()}
    return Examination(result, layout, recording, checklist, faults)


def _flights_and_clock(
    recording: WholeRecording, date: datetime.date | None
) -> tuple[Flights, Clock | None, list[str]]:
    """A layout may have no source for either. The remarks then say so."""
    found, clock, remarks = Flights([], []), None, []
    try:
        found = find_flights(recording.decoder)
        remarks += found.remarks
    except RecordingError as error:
        remarks.append(str(error))
    try:
        clock = fit_clock(recording.decoder, date)
        remarks += [clock.source, *clock.remarks]
    except RecordingError:
        remarks.append("The recording gives no clock time.")
    return found, clock, remarks


def _summary(number: int, flight: FlightSpan, clock: Clock | None) -> FlightSummary:
    moments = flight.takeoff, flight.landing
    utc = [clock.spelled(time) if clock and time is not None else None for time in moments]
    return FlightSummary(
        number, flight.start, *moments, flight.end, utc[0], utc[1], flight.is_whole
    )


def _plotted(flights: list[FlightSummary], asked: int | None, file: str) -> int | None:
    """The last whole flight, or failing that the last of any."""
    if asked is not None and not 1 <= asked <= len(flights):
        raise UsageError(
            f"There is no flight {asked}: {file} holds {counted(len(flights), 'flight')}."
        )
    choices = [own for own in flights if own.whole] or flights
    return asked or (choices[-1].flight if choices else None)


def _phases(flight: FlightSpan) -> dict[str, Spans]:
    spans = defaultdict(list)
    for phase, start, end in flight.phases:
        spans[phase].append((start, end))
    return {phase: spans[phase] for phase in PHASES if phase in spans}


def _damaged_share(timeline: Timeline) -> float:
    """Of the recording's time, what no good subframe covers."""
    good_seconds = (timeline.positions >= 0).sum(axis=0) @ np.diff(timeline.geometry.starts)
    return max(round(1 - float(good_seconds) / timeline.duration, 9), 0)
