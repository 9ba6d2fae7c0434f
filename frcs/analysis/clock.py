"""Clock time for each moment of a recording, fitted to the recorded clock.

Each sample of the seconds, with the minutes and hours beside it, says how far the clock is ahead
of the recording's own time. That lead is steady but for drift, so a line is fitted to it. A new
line starts at each break, and wherever the lead changes and stays changed.
"""

import datetime
from collections import Counter
from contextlib import suppress
from dataclasses import dataclass
from itertools import pairwise
from typing import TypeVar

import numpy as np

from frcs.analysis.readings import Readings, readings
from frcs.array_types import Floats
from frcs.decoder.chunks import Decoder
from frcs.errors import RecordingError
from frcs.semantics.quantities import CLOCK
from frcs.wording import listed, number

T = TypeVar("T", float, Floats)
DAY = 86_400
EPOCH = datetime.date(1970, 1, 1)
_STEP = 2.5
"""Seconds by which the lead must change, to be no flutter of the clock's last digit."""
_STEADY = 5
"""Samples in a row that must agree."""


@dataclass
class Run:
    """A part of the recording in which the clock runs evenly."""

    start: float
    stop: float
    lead: float
    """At its start: the clock, in seconds from the epoch or from a midnight, less the time."""
    drift: float = 0

    def at(self, time: T) -> T:
        return time + self.lead + self.drift * (time - self.start)


@dataclass
class Clock:
    runs: list[Run]
    is_dated: bool
    remarks: list[str]

    def at(self, times: Floats) -> Floats:
        """NaN where the clock could not be read."""
        result = np.full(len(times), np.nan)
        for run in self.runs:
            inside = (times >= run.start - 1e-9) & (times < run.stop - 1e-9)
            result[inside] = run.at(times[inside])
        return result

    def spelled(self, time: float) -> str:
        (seconds,) = self.at(np.array([min(time, self.runs[-1].stop - 1e-6)]))
        if np.isnan(seconds):
            return ""
        moment = datetime.datetime(1970, 1, 1) + datetime.timedelta(seconds=round(seconds))
        return moment.isoformat(" ") if self.is_dated else moment.time().isoformat()

    def time_of(self, seconds: float, has_date: bool, after: float) -> float:
        """When the clock first shows a time, from some moment on; or else when it is nearest."""
        options = []
        for run in (run for run in self.runs if run.stop > after):
            start = max(run.start, after)
            ahead = seconds - run.at(start)
            for own in [ahead] if has_date else [ahead % DAY, ahead % DAY - DAY]:
                time = start + own / (1 + run.drift)
                inside = min(max(time, start), run.stop)
                options.append((abs(time - inside), inside))
        return min(options, default=(0, after))[1]


def fit_clock(decoder: Decoder, date: datetime.date | None = None) -> Clock:
    """`date` is that of the recording's start, in place of any that is recorded."""
    hands, timeline = readings(decoder, CLOCK), decoder.timeline
    name = timeline.stream.dump.name
    if missing := [hand for hand in ("hour", "minute") if hand not in hands]:
        raise RecordingError(
            f"{name}: there is no clock time, since no parameter gives the {listed(missing)}. "
            f"In the layout, mark the right parameter with quantity: {missing[0]}"
        )
    times, leads = _leads(hands)
    runs, remarks = [], []
    for start, stop in pairwise([0, *timeline.breaks, timeline.duration]):
        inside = (times >= start) & (times < stop)
        runs += (own := _runs(times[inside], leads[inside], start, stop))
        remarks += [_jump(*pair) for pair in pairwise(own)]
        if not own and stop > start:
            remarks.append(f"The clock does not run from {number(start)} to {number(stop)} s.")
    if not runs:
        said = listed(own.name for own in hands.values())
        raise RecordingError(f"{name}: there is no clock time, since {said} do not run as a clock.")
    is_dated = _set_dates(runs, hands, date)
    lacks = (
        ""
        if is_dated
        else " The date is not recorded in full, so it is a time of day; --date gives one."
    )
    return Clock(
        runs,
        is_dated,
        [
            f"Clock time is from {listed((h.name for h in hands.values()), most=6)}.{lacks}",
            *remarks,
        ],
    )


def _leads(hands: dict[str, Readings]) -> tuple[Floats, Floats]:
    """Each hand is carried from when it was sampled, so a turn-over between them does no harm."""
    minute = hands["minute"]
    if second := hands.get("second"):
        times, shown = second.time, second.values + 0.5 * (second.values % 1 == 0).all()
    else:
        turns = np.flatnonzero(np.diff(np.floor(minute.values)))
        times, shown = (minute.time[turns] + minute.time[turns + 1]) / 2, np.zeros(len(turns))
    for hand, size in ((minute, 60), (hands["hour"], 3600)):
        then = hand.nearest(times if second else times + 1)
        shown = (
            np.floor(then.values) * size + (shown + then.time - times) % size + times - then.time
        )
    return times, (shown - times) % DAY


def _around(seconds: T) -> T:
    """The short way round the day."""
    return (seconds + DAY / 2) % DAY - DAY / 2


def _runs(times: Floats, leads: Floats, start: float, stop: float) -> list[Run]:
    pieces = np.split(
        np.arange(len(times)), np.flatnonzero(np.abs(_around(np.diff(leads))) > _STEP) + 1
    )
    groups: list[list[int]] = []
    for piece in (
        piece.tolist() for piece in pieces if len(piece) >= min(_STEADY, len(times) // 2 + 1)
    ):
        # A clock that comes back to its old lead within minutes was only misread in between.
        recent = [
            i
            for i, own in enumerate(groups)
            if times[piece[0]] - times[own[-1]] < 300 or own is groups[-1]
        ]
        same = next(
            (i for i in recent if abs(_around(leads[piece[0]] - leads[groups[i][-1]])) <= _STEP),
            None,
        )
        if same is None:
            groups.append(piece)
        else:
            groups[same:] = [groups[same] + piece]
    edges = [start, *((times[a[-1]] + times[b[0]]) / 2 for a, b in pairwise(groups)), stop]
    runs = []
    for group, (first, last) in zip(groups, pairwise(edges), strict=False):
        since, lead = times[group] - first, _around(leads[group] - leads[group[0]])
        is_long = since[-1] - since[0] > 900
        drift, constant = np.polyfit(since, lead, 1) if is_long else (0, np.mean(lead))
        runs.append(Run(first, last, float(leads[group[0]] + constant), float(drift)))
    return runs


def _jump(before: Run, after: Run) -> str:
    step = float(_around(after.at(after.start) - before.at(after.start)))
    cause = (
        "Time was lost there, or the clock was set"
        if step > 0
        else "It was set, or data is repeated"
    )
    return (
        f"At {after.start:.0f} s the clock {'jumps ahead' if step > 0 else 'goes back'} by "
        f"{abs(step):,.0f} s, which the frame counter does not show. {cause}."
    )


def _set_dates(runs: list[Run], hands: dict[str, Readings], given: datetime.date | None) -> bool:
    """Add whole days to each lead. With no date to go by, time moves on as little as it can."""
    recorded = [_recorded_day(run, hands) for run in runs]
    first = next((day for day in recorded if day is not None), None)
    shift = 0 if given is None else (given - EPOCH).days - (first or 0)
    runs[0].lead -= DAY * (runs[0].at(runs[0].start) // DAY) * (first is None)
    for i, (run, day) in enumerate(zip(runs, recorded, strict=True)):
        if day is not None or not i:
            run.lead += DAY * ((day if day is not None else first or 0) + shift)
            continue
        run.lead -= DAY * ((run.at(run.start) - runs[i - 1].at(run.start) + 3600) // DAY)
        if given and "day" in hands:  # the recorder may have been off for days
            seen = hands["day"].nearest(np.array([min(run.start + 64, run.stop)]))
            now = EPOCH + datetime.timedelta(float(run.at(seen.time[0]) // DAY))
            dates = (n for n in range(28) if (now + datetime.timedelta(n)).day == seen.values[0])
            before = hands["day"].values[0] == given.day and seen.time[0] >= run.start
            run.lead += DAY * next(dates, 0) * before
    return first is not None or given is not None


def _recorded_day(run: Run, hands: dict[str, Readings]) -> int | None:
    """The day, from the epoch, at whose midnight most of a run's dates have its clock start."""
    if not hands.keys() >= {"year", "month", "day"}:
        return None
    times = hands["day"].time
    times = times[(times >= run.start) & (times < run.stop)]
    times = times[:: len(times) // 200 + 1]
    parts = (hands[q].nearest(times).values.astype(int).tolist() for q in ("year", "month", "day"))
    votes: Counter[int] = Counter()
    for time, year, month, day in zip(times, *parts, strict=True):
        with suppress(ValueError):
            date = datetime.date(year + (2000 if year < 70 else 1900 * (year < 200)), month, day)
            votes[(date - EPOCH).days - int(run.at(time) // DAY)] += 1
    return votes.most_common(1)[0][0] if votes else None
