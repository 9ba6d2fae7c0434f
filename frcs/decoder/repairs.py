"""The two repairs of Schwaiger and Holzapfel, sections III.F and III.G, as their prose has them."""

from itertools import pairwise

import numpy as np

from frcs.recording.packing import Integers
from frcs.recording.timeline import Floats

_STEADY_SAMPLES = 8


def wraps(counts: Integers, width: int) -> Integers:
    """For each step between samples, 1 if it wrapped upwards, -1 if downwards, and else 0."""
    steps = np.diff(counts.astype(np.int64))
    half = 1 << (width - 1)
    return (steps < -half).astype(np.int64) - (steps > half)


def synchronised(coarse: Integers, fine: Integers, fine_width: int, reach: int) -> Integers:
    """A coarse part with its steps moved, by up to `reach` samples, to where the fine one wraps.

    The coarse count less the wraps so far is constant while the two agree. A short departure of
    one count, next to a wrap, with the same value on both sides, is a misalignment.
    """
    if len(coarse) < 3:
        return coarse
    wrapped = wraps(fine, fine_width)
    turns = np.concatenate([[0], np.cumsum(wrapped)])
    rest = coarse - turns
    edges = np.concatenate([[0], np.flatnonzero(np.diff(rest)) + 1, [len(rest)]])
    settled = np.diff(edges) > reach
    settled[[0, -1]] = True
    for before, after in pairwise(np.flatnonzero(settled).tolist()):
        start, stop = edges[before + 1], edges[after]
        level = rest[start - 1]
        near = np.abs(rest[start:stop] - level).max(initial=0) <= 1
        if rest[stop] == level and near and wrapped[start - 1 : stop].any():
            rest[start:stop] = level
    return rest + turns


class Unwrapper:
    """Gathers the wraps of one part over a whole recording, and then undoes them.

    A recording that starts or ends parked has a value near zero there, and is unrolled from
    that end; from both ends towards the middle if both are parked. Otherwise the first value
    is taken as recorded.
    """

    def __init__(self, width: int, signed: bool) -> None:
        self.width, self.signed = width, signed
        self._times: list[Floats] = []
        self._wraps: list[Integers] = []
        self._head = self._tail = np.empty(0, np.int64)
        self._first_time = self._last_time = 0.0

    def see(self, times: Floats, counts: Integers) -> None:
        """Take the next good samples."""
        if not len(counts):
            return
        if not len(self._head):
            self._first_time, self._tail = float(times[0]), counts[:1].astype(np.int64)
        wrapped = wraps(np.concatenate([self._tail[-1:], counts]), self.width)
        self._times.append(times[wrapped != 0])
        self._wraps.append(wrapped[wrapped != 0])
        self._head = np.concatenate([self._head, counts[:_STEADY_SAMPLES]])[:_STEADY_SAMPLES]
        self._tail = np.concatenate([self._tail, counts[-_STEADY_SAMPLES:]])[-_STEADY_SAMPLES:]
        self._last_time = float(times[-1])

    def _parked(self, counts: Integers, end: int) -> int | None:
        """The turns that bring one end of the recording near zero, if it is parked there."""
        size = 1 << self.width
        centred = (counts + size // 2) % size - size // 2
        if abs(centred[end]) > size / 32 or np.ptp(centred) > size / 256:
            return None
        return int(centred[end] - counts[end]) // size

    def unwrapped(self, times: Floats, counts: Integers) -> Integers:
        if not len(self._head):
            return counts
        so_far = np.cumsum(np.concatenate([[0], *self._wraps]))
        turns = so_far[np.concatenate(self._times).searchsorted(times, "right")]
        start, end = self._parked(self._head, 0), self._parked(self._tail, -1)
        if start is None and end is None:
            size = 1 << self.width
            start = -1 if not self.signed and self._head[0] >= size - size // 128 else 0
        offset: int | Integers = start or 0
        if end is not None:
            later = start is None or times > (self._first_time + self._last_time) / 2
            offset = np.where(later, end - so_far[-1], offset)
        return counts + ((turns + offset) << self.width)
