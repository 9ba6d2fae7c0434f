"""The two repairs of Schwaiger and Holzapfel, sections III.F and III.G, as their prose has them."""

from collections import defaultdict
from collections.abc import Callable
from itertools import pairwise

import numpy as np

from frcs.array_types import Floats, Integers

_STEADY_SAMPLES = 8
"""The samples at each end of a recording that show whether the aircraft is parked there."""

# These are shares of a part's full scale.
_NEAR_ZERO = 1 / 32
"""A radio altimeter on the ground reads a few feet above or below zero."""
_AT_REST = 1 / 256
"""The noise of a value that does not move."""
_JUST_BELOW_ZERO = 1 / 128
"""An unsigned first value this near the top of its scale is taken to be negative."""
_SMOOTH_STEP = 1 / 16
"""A larger step between two samples could hide a wrap."""
_STEADY_SPEED = 1 / 8
"""A fine part whose speed changes by more is too rough for its wraps to be believed."""


def wraps(counts: Integers, width: int) -> Integers:
    """For each step between samples, 1 if it wrapped upwards, -1 if downwards, and else 0."""
    steps = np.diff(counts.astype(np.int64))
    half = 1 << (width - 1)
    return (steps < -half).astype(np.int64) - (steps > half)


def synchronised(coarse: Integers, fine: Integers, fine_width: int, reach: int) -> Integers:
    """A coarse part with its steps moved, by up to `reach` samples, to where the fine one wraps.

    The coarse count less the wraps so far is constant while the two agree. A short departure of
    one count, next to a wrap, with the same value on both sides, is a misalignment; but only if
    the fine part moves steadily there, so that what looks like a wrap is one.
    """
    if len(coarse) < 3:
        return coarse
    wrapped = wraps(fine, fine_width)
    turns = np.concatenate([[0], np.cumsum(wrapped)])
    rest, speeds = coarse - turns, np.diff(fine + (turns << fine_width))
    edges = np.concatenate([[0], np.flatnonzero(np.diff(rest)) + 1, [len(rest)]])
    settled = np.diff(edges) > reach
    settled[[0, -1]] = True
    for before, after in pairwise(np.flatnonzero(settled).tolist()):
        start, stop = edges[before + 1], edges[after]
        level = rest[start - 1]
        near = np.abs(rest[start:stop] - level).max(initial=0) <= 1
        steady = np.ptp(speeds[max(start - 3, 0) : stop + 2]) <= 2**fine_width * _STEADY_SPEED
        if rest[stop] == level and near and steady and wrapped[start - 1 : stop].any():
            rest[start:stop] = level
    return rest + turns


class Unwrapping:
    """An `Unwrapper` for each side of each break, since no wrap can be followed across one."""

    def __init__(self, width: int, signed: bool, sides: Callable[[Floats], Integers]) -> None:
        self._sides = sides
        self._each: dict[int, Unwrapper] = defaultdict(lambda: Unwrapper(width, signed))

    def see(self, times: Floats, counts: Integers) -> None:
        for side, own in by_side(self._sides(times)):
            self._each[side].see(times[own], counts[own])

    def unwrapped(self, times: Floats, counts: Integers) -> Integers:
        pieces = [
            self._each[side].unwrapped(times[own], counts[own])
            for side, own in by_side(self._sides(times))
        ]
        return np.concatenate(pieces or [counts])


def by_side(sides: Integers) -> list[tuple[int, slice]]:
    """The samples between one break and the next, given how many breaks lie before each."""
    edges = [*np.flatnonzero(np.diff(sides, prepend=-1)).tolist(), len(sides)]
    return [(int(sides[start]), slice(start, stop)) for start, stop in pairwise(edges)]


class Unwrapper:
    """Gathers the wraps of one part over a whole recording, and then undoes them.

    A recording that starts or ends parked has a value near zero there, and is unrolled from
    that end. If both ends are parked and something between them could hide a wrap, it is unrolled
    from both towards the middle. Otherwise the first value is taken as recorded. An unsigned
    value, like a height, is never left far below zero: a radio altimeter that rests at the top of
    its scale only looks parked.
    """

    def __init__(self, width: int, signed: bool) -> None:
        self.width, self.signed = width, signed
        self._head = self._tail = np.empty(0, np.int64)
        self._last_time = 0.0
        self._largest_step, self._pauses = 0, [np.inf, 0.0]
        """The largest step in counts, and the shortest and longest in seconds."""
        # For each span without a wrap: when it starts, its turns, and its lowest count.
        self._spans: list[tuple[Floats, Integers, Integers]] = []

    def see(self, times: Floats, counts: Integers) -> None:
        """Take the next good samples."""
        if not len(counts):
            return
        before = self._tail[-1:] if self._spans else counts[:1]
        wrapped = wraps(np.concatenate([before, counts]), self.width)
        steps = np.diff(counts, prepend=before) + (wrapped << self.width)
        pauses = np.diff(times, prepend=[self._last_time] if self._spans else [])
        self._largest_step = max(self._largest_step, int(np.abs(steps).max()))
        self._pauses = [pauses.min(initial=self._pauses[0]), pauses.max(initial=self._pauses[1])]
        starts = np.union1d([0], np.flatnonzero(wrapped))
        turns = np.cumsum(wrapped)[starts] + (self._spans[-1][1][-1] if self._spans else 0)
        self._spans.append((times[starts], turns, np.minimum.reduceat(counts, starts)))
        self._head = np.concatenate([self._head, counts[:_STEADY_SAMPLES]])[:_STEADY_SAMPLES]
        self._tail = np.concatenate([self._tail, counts[-_STEADY_SAMPLES:]])[-_STEADY_SAMPLES:]
        self._last_time = float(times[-1])

    def _parked(self, counts: Integers, end: int) -> int | None:
        """The turns that bring one end of the recording near zero, if it is parked there."""
        size = 1 << self.width
        centred = (counts + size // 2) % size - size // 2
        if abs(centred[end]) > size * _NEAR_ZERO or np.ptp(centred) > size * _AT_REST:
            return None
        return int(centred[end] - counts[end]) // size

    def _unbroken(self) -> bool:
        """Whether no jump and no gap could hide a wrap."""
        is_smooth = self._largest_step < 2**self.width * _SMOOTH_STEP
        return is_smooth and self._pauses[1] < 4 * self._pauses[0]

    def unwrapped(self, times: Floats, counts: Integers) -> Integers:
        if not self._spans:
            return counts
        size = 1 << self.width
        starts, turns, lows = map(np.concatenate, zip(*self._spans, strict=True))
        lows = lows + turns * size + int(size * _NEAR_ZERO)

        def span_at(time: Floats | float) -> Integers:
            return (starts.searchsorted(time, "right") - 1).clip(0)

        start, end = self._parked(self._head, 0), self._parked(self._tail, -1)
        middle = -np.inf if start is None else (starts[0] + self._last_time) / 2
        if start is None:
            just_below_zero = self._head[0] >= size - int(size * _JUST_BELOW_ZERO)
            start = 0 if self.signed else max(-int(just_below_zero), -int(lows.min() // size))
        offset: int | Integers = start
        if end is not None:
            end -= int(turns[-1])
            if self._unbroken() and middle > -np.inf:  # if the ends disagree, one only looks parked
                offset = start if self.signed else max(start, end)
            elif self.signed or lows[span_at(middle) :].min() + end * size >= 0:
                offset = np.where(times > middle, end, start)
        return counts + (turns[span_at(times)] + offset) * size
