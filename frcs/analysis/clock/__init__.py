"""Clock time for each moment of a recording, fitted to the recorded clock.

`ticks` reads the clock, `lines` fits it, and `dates` puts each line on its day. Outside the lines
the time is not known, and none is given.
"""

import datetime
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from frcs.analysis.clock.dates import DATE_FIELDS, set_dates
from frcs.analysis.clock.lines import Line, fit_lines, without_stuck_hours
from frcs.analysis.clock.ticks import (
    DAY,
    HOUR,
    MINUTE,
    STANDSTILL,
    read_ticks,
    standstills,
    without_spikes,
)
from frcs.analysis.readings import Readings, all_readings
from frcs.array_types import Floats
from frcs.decoder.chunks import Decoder
from frcs.errors import RecordingError
from frcs.semantics.quantities import CLOCK
from frcs.wording import listed

MOST_REMARKS = 10
"""More would hide the rest of what a command says."""
OFTEN_MISREAD = 0.1
"""If more of a line's steady ticks lie off it, that is said."""
COARSE = 10
"""Seconds. If the ticks are less exact than this, that is said."""


@dataclass
class Clock:
    lines: list[Line]
    is_dated: bool
    source: str
    """A sentence that says where the time is from."""
    remarks: list[str]
    """What is wrong with the clock or the date."""

    def at(self, times: Floats) -> Floats:
        """Seconds from the epoch if it is dated, and else from a midnight. NaN where unknown."""
        result = np.full(len(times), np.nan)
        for line in self.lines:
            inside = (times >= line.start - 1e-9) & (times < line.stop - 1e-9)
            result[inside] = line.at(times[inside])
        return result

    def spelled(self, time: float) -> str | None:
        (seconds,) = self.at(np.array([time]))
        if np.isnan(seconds):
            return None
        moment = datetime.datetime(1970, 1, 1) + datetime.timedelta(seconds=round(seconds))
        return moment.isoformat(" ") if self.is_dated else moment.time().isoformat()

    def time_of(self, seconds: float, has_date: bool, after: float) -> float:
        """When the clock first shows a time, from some moment on; or else when it is nearest."""
        options = []
        for line in (line for line in self.lines if line.stop > after):
            start = max(line.start, after)
            ahead = seconds - line.at(start)
            for own in [ahead] if has_date else [ahead % DAY, ahead % DAY - DAY]:
                time = start + own / (1 + line.drift)
                inside = min(max(time, start), line.stop)
                options.append((abs(time - inside), inside))
        return min(options, default=(0, after))[1]


def fit_clock(decoder: Decoder, date: datetime.date | None = None, in_fleet: bool = False) -> Clock:
    """`date` is that of the recording's start, in place of any that is recorded.

    In a fleet, the layout alone decides whether the clock is dated, so that all tables are alike.
    """
    found, timeline = all_readings(decoder, CLOCK), decoder.timeline
    if missing := [name for name in ("hour", "minute") if name not in found]:
        raise RecordingError(
            f"{timeline.stream.dump.name}: there is no clock time, since no parameter gives the "
            f"{listed(missing)}. "
            f"In the layout, mark the right parameter with quantity: {missing[0]}"
        )
    fields = {name: next((r for r in own if len(r.time)), own[0]) for name, own in found.items()}
    clock = clock_of(fields, timeline.duration, timeline.breaks, date)
    if in_fleet and not clock.is_dated and found.keys() >= {*DATE_FIELDS}:
        remark = "Its date cannot be read, so utc is empty. Alone, it gives the time of day."
        return Clock([], True, _source(fields), clock.remarks + [remark] * bool(clock.lines))
    return clock


def clock_of(
    fields: Mapping[str, Readings], duration: float, breaks: list[float], date: datetime.date | None
) -> Clock:
    """The same, from the samples of each field."""
    fields = {name: without_spikes(field) for name, field in fields.items()}
    ticks = read_ticks(fields["hour"], fields["minute"], fields.get("second"))
    lines: list[Line] = []
    remarks: list[str] = []
    for start, stop in pairwise([0, *breaks, duration]):
        own = without_stuck_hours(fit_lines(ticks, start, stop, fields["minute"].time))
        remarks += _remarks(own, start, stop, fields)
        lines += own
    with_values = {name: own for name, own in fields.items() if len(own.time)}
    dated, on_dates = set_dates(lines, with_values, date, breaks)
    remarks += on_dates
    if len(remarks) > MOST_REMARKS:
        remarks[MOST_REMARKS - 1 :] = [
            f"{len(remarks) - MOST_REMARKS + 1:,} more remarks on the clock are left out."
        ]
    source = _source(fields)
    if (spread := max((line.spread for line in lines), default=0)) > COARSE:
        source += f" Each reading may be {spread / 2:.0f} s off."
    if dated is None and lines:
        source += " The date is not recorded in full, so it is a time of day; --date gives one."
    return Clock(lines if dated is None else dated, dated is not None, source, remarks)


def _source(fields: Mapping[str, Readings]) -> str:
    return f"Clock time is from {listed(field.name for field in fields.values())}."


def _remarks(
    lines: list[Line], start: float, stop: float, fields: Mapping[str, Readings]
) -> Iterator[str]:
    """On the lines between two breaks, and on the times that they leave out."""
    for before, after in pairwise([None, *lines, None]):
        first, last = before.stop if before else start, after.start if after else stop
        where = f"from {first:,.0f} to {last:,.0f} s"
        if before and after and last - first <= STANDSTILL:
            yield _jump(before, after)
        elif last > first:
            remark = f"{_fault(fields, first, last)} {where}, so utc is empty there."
            if before and after and abs(jump := before.jump_to(after)) > MINUTE:
                way = "ahead" if jump > 0 else "behind"
                remark += f" After that it is {abs(jump):,.0f} s {way}, and utc follows it."
            yield remark
        if after:
            yield from _within(after, fields["minute"])


def _jump(before: Line, after: Line) -> str:
    jump = before.jump_to(after)
    way, cause = ("jumps ahead", "time was lost") if jump > 0 else ("goes back", "data is repeated")
    return (
        f"The clock {way} by {abs(jump):,.0f} s between {before.stop:,.0f} and {after.start:,.0f} "
        f"s, which the frame counter does not show. It was set, or {cause}."
    )


def _fault(fields: Mapping[str, Readings], start: float, stop: float) -> str:
    """Why there is no line."""
    for name, longest in (("minute", 2 * MINUTE), ("hour", HOUR)):
        field = fields[name]
        if stop - start <= longest:
            break
        if not _is_sampled(field, start, stop):
            return f"{field.name} has no possible values"
        values = field.values[(field.time > start) & (field.time < stop)]
        if (values == np.median(values)).mean() > 0.5:
            return "The clock stands still" if name == "minute" else "The hour stands still"
    return "The clock does not run steadily"


def _is_sampled(field: Readings, start: float, stop: float) -> bool:
    """Whether it has samples over more than half of some time."""
    time = field.time[(field.time > start) & (field.time < stop)]
    return bool(np.diff([start, *time, stop]).max() < (stop - start) / 2)


def _within(line: Line, minute: Readings) -> Iterator[str]:
    """On faults that a line bridges, since the clock is on it before and after them."""
    still = [
        (a, b)
        for a, b in standstills(minute)
        if line.start <= a and b < line.stop and _is_sampled(minute, a, b)
    ]
    bridged = "It agrees before and after, so utc counts on evenly."
    if still:
        spans = listed((f"{a:,.0f} to {b:,.0f} s" for a, b in still), most=4)
        yield f"The clock stands still from {spans}. {bridged}"
    if line.misread > OFTEN_MISREAD:
        yield f"The clock shows another time for {line.misread:.0%} of the time {line}. {bridged}"
