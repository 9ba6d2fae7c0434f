"""What the recorded clock says each time that it moves on.

At each tick it gives its offset: its time of day, less the recording's own time. A clock that
stands still has no ticks, and one that steps by six seconds is read as exactly as any other.
"""

from typing import NamedTuple, TypeVar

import numpy as np

from frcs.analysis.readings import Readings, running_median
from frcs.array_types import Floats, Integers

T = TypeVar("T", float, Floats)
MINUTE, HOUR, DAY = 60, 3600, 86_400

JITTER = 1.5
"""Seconds by which a sound clock may be early or late, beyond its step. A lost frame is more."""
COMMON = 0.1
"""An advance that is seen at a smaller share of the ticks is drift or garbage, and not the step."""
LATCHED_SHARE, LATCHED_WINDOW = 0.15, 31
"""Fields are taken to be latched together if that explains this share more of the ticks, each
compared with the ticks of two superframe minutes around it."""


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


def read_ticks(hour: Readings, minute: Readings, second: Readings | None) -> Ticks:
    """In order of time. Where the seconds are missing or stand still, the minutes tick."""
    ticks = _with_field(_ticks_of(minute, MINUTE), hour, HOUR)
    if second is None:
        return ticks
    fine = _with_field(_with_field(_ticks_of(second, 1), minute, MINUTE), hour, HOUR)
    near = np.diff(
        fine.time.searchsorted([ticks.time - 3 * MINUTE, ticks.time + 3 * MINUTE]), axis=0
    )
    both = Ticks(*map(np.concatenate, zip(fine, ticks.only(near[0] == 0), strict=True)))
    return both.only(np.argsort(both.time))


def _ticks_of(field: Readings, size: int) -> Ticks:
    """The ticks of one field whose unit is `size` seconds, with offsets within one turn of it."""
    shown, gaps, turn = field.values * size, np.diff(field.time), 60 * size
    advance = np.diff(shown) % turn
    moved = np.flatnonzero(advance > 0)
    if not len(moved):
        return Ticks(*np.empty((4, 0)))
    step, period = _step(advance[moved]), float(np.median(gaps))
    moved = moved[np.abs(short_way(advance - gaps, turn))[moved] <= step + JITTER]
    if period % step < 1e-6 and step < MINUTE:
        # It has moved on as far as the time at every sample, so it is taken to count seconds.
        spread = np.full(len(moved), min(step, 1.0))
    else:
        spread = np.minimum(gaps[moved], step)
    time = field.time[moved + 1]
    return Ticks(time, field.time[moved], shown[moved + 1] + spread / 2 - time, spread)


def _step(advances: Floats) -> int:
    """The whole seconds by which a field moves on."""
    sizes, counts = np.unique(np.round(advances).astype(int), return_counts=True)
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
        own = short_way(offsets - offsets[len(offsets) // 2])
        return float((np.abs(own - running_median(own, LATCHED_WINDOW)) > size / 2).mean())

    nearest = ((field.time[1:] + field.time[:-1]) / 2).searchsorted(ticks.time)
    offsets = joined(nearest, field.time[nearest])
    if (worst := misfit(offsets)) > LATCHED_SHARE:
        after = field.time.searchsorted(ticks.time)
        options = [joined(i.clip(0, len(field.time) - 1), ticks.time) for i in (after - 1, after)]
        if misfit(latched := min(options, key=misfit)) < worst - LATCHED_SHARE:
            offsets = latched
    return ticks._replace(offset=offsets)
