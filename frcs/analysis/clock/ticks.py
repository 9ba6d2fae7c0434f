"""What the recorded clock says each time that it moves on.

At each tick it gives its offset: its time of day, less the recording's own time. A clock that
stands still has no ticks, and one that steps by six seconds is read as exactly as any other.
"""

from itertools import pairwise
from typing import NamedTuple, TypeVar

import numpy as np

from frcs.analysis.readings import Readings, running_median
from frcs.array_types import Floats, Integers

T = TypeVar("T", float, Floats)
MINUTE, HOUR, DAY = 60, 3600, 86_400

JITTER = 1.5
"""Seconds by which a sound clock may be early or late, beyond its step. A lost frame is more."""
SPIKE = 5
"""Samples over which a median is taken, so that two bad ones in a row do no harm."""
STANDSTILL = 4 * MINUTE
"""Once a superframe, with two samples lost, the minutes take nearly this long to change."""
COMMON = 0.25
"""An advance that is this much rarer than the commonest is drift or garbage, and not the step."""
LATCHED_SHARE, LATCHED_WINDOW = 0.15, 31
"""Fields are taken to be latched together if that explains this share more of the ticks, each
compared with so many around it. Once a superframe, the seconds go round in 15 ticks."""


class Ticks(NamedTuple):
    time: Floats
    since: Floats
    """When the sample before each was taken."""
    offset: Floats
    spread: Floats
    """The width of the range in which the true offset lies."""

    def only(self, which: np.ndarray | slice) -> "Ticks":
        return Ticks(*(own[which] for own in self))


def short_way(seconds: T, turn: int = DAY) -> T:
    """A difference between two times of day, the short way round."""
    return (seconds + turn / 2) % turn - turn / 2


def without_spikes(field: Readings) -> Readings:
    """In a field that holds each value for several samples, a value that does not last is bad."""
    if len(field.time) < SPIKE or (np.diff(field.values) == 0).mean() <= 0.5:
        return field
    kept = field.values == running_median(field.values, SPIKE)
    return Readings(field.name, field.time[kept], field.values[kept])


def standstills(minute: Readings) -> list[tuple[float, float]]:
    """The spans in which the minutes stay the same, or have no samples, for too long."""
    turns = minute.time[1:][np.diff(minute.values) != 0]
    edges = [*minute.time[:1], *turns, *minute.time[-1:]]
    return [(start, stop) for start, stop in pairwise(edges) if stop - start > STANDSTILL]


def read_ticks(hour: Readings, minute: Readings, second: Readings | None) -> Ticks:
    """In order of time. Where the seconds are missing or stand still, the minutes tick."""
    ticks = _with_field(_ticks_of(minute, MINUTE), hour, HOUR)
    if second is None:
        return ticks
    fine = _with_field(_with_field(_ticks_of(second, 1), minute, MINUTE), hour, HOUR)
    overdue = np.ravel([(start + MINUTE, stop) for start, stop in standstills(minute)])
    fine = fine.only(overdue.searchsorted(fine.time) % 2 == 0)
    before, after = (fine.time.searchsorted(ticks.time + way * STANDSTILL) for way in (-1, 1))
    both = Ticks(*map(np.concatenate, zip(fine, ticks.only(before == after), strict=True)))
    return both.only(np.argsort(both.time))


def _ticks_of(field: Readings, size: int) -> Ticks:
    """The ticks of one field whose unit is `size` seconds, with offsets within one turn of it."""
    shown, gaps, turn = field.values * size, np.diff(field.time), 60 * size
    advance = np.diff(shown) % turn
    if not advance.any():
        return Ticks(*np.empty((4, 0)))
    step, period = _step(advance[advance > 0]), float(np.median(gaps))
    late = short_way(advance - gaps, turn)
    moved = np.flatnonzero((gaps + late > 1e-6) & (np.abs(late) <= step + JITTER))
    spread = np.minimum(gaps[moved], step)
    passed = spread / 2
    if size == 1 and abs(short_way(period % turn, step)) < 1e-6:
        # It moves on as far as the time does, so it is taken to count seconds. But if it shows
        # only multiples of some step, it may count in those, and slip by one now and then.
        passed = np.minimum(passed, 0.5)
        spread = np.minimum(spread, _step(shown))
    time = field.time[moved + 1]
    return Ticks(time, field.time[moved], shown[moved + 1] + passed - time, spread)


def _step(seconds: Floats) -> int:
    """The greatest whole number that divides all the common values."""
    sizes, counts = np.unique(np.round(seconds).astype(int), return_counts=True)
    return int(np.gcd.reduce(sizes[counts >= COMMON * counts.max()])) or 1


def _with_field(ticks: Ticks, field: Readings, size: int) -> Ticks:
    """The offsets with the next larger field added, which is sampled at other times.

    Usually each field is read when it is recorded, so it may have turned over since the tick. But
    some recorders latch all fields at once, and then record them over a superframe.
    """
    if not len(ticks.time) or not len(field.time):
        return ticks.only(slice(0))

    def joined(index: Integers, when: Floats) -> Floats:
        shown = np.floor(field.values[index]) * size + (ticks.offset + when) % size
        return (shown - when) % DAY

    def misfit(offsets: Floats) -> float:
        """The share that are off by one unit of the field. More is garbage, however it is read."""
        own = short_way(offsets - np.sort(offsets)[len(offsets) // 2])
        units = np.abs(own - running_median(own, LATCHED_WINDOW)) / size
        return float((units.round() == 1).mean())

    nearest = ((field.time[1:] + field.time[:-1]) / 2).searchsorted(ticks.time)
    offsets = joined(nearest, field.time[nearest])
    if (worst := misfit(offsets)) > LATCHED_SHARE:
        after = field.time.searchsorted(ticks.time)
        options = [joined(i.clip(0, len(field.time) - 1), ticks.time) for i in (after - 1, after)]
        if misfit(latched := min(options, key=misfit)) < worst - LATCHED_SHARE:
            offsets = latched
    return ticks._replace(offset=offsets)
