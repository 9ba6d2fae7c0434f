"""How a frame counter counts. A layout says where it is; the rest is learned from its readings."""

import math
from collections import Counter
from collections.abc import Iterator
from typing import Literal, NamedTuple, get_args

import numpy as np

from frcs.array_types import Flags, Integers
from frcs.recording.geometry import FrameCounter

Coding = Literal["binary", "BCD", "bitmap"]
"""In a bitmap, the count is the place of the one bit that is set."""

_FEWEST_STEPS = 4
"""With fewer steps from frame to frame than this, a counter is assumed to count up by one."""

_COUNTING_SHARE = 0.6
"""A field is a frame counter if this share of its changing readings fit one way of counting.

One that steps in every other frame reaches a half.
"""

_STUCK_BIT_LAGS = (2, 4)
"""With bit 1 stuck, a counter still gains 2 in any 2 frames; with bit 2 stuck, 4 in any 4."""

_FEWEST_WRAPS = 2
"""Starting again once is a restart. Doing it again after as many counts is a period."""

_IN_RANGE_SHARE = 0.75
"""A period is believed if this share of the steady readings lie within its range of counts."""

_DIGITS = np.arange(8)
"""The decimal digits that a word of 32 bits can hold."""


class Counting(NamedTuple):
    """Counts from `first` up to `first + span`, over and over, by `step` in each frame."""

    span: int
    step: int = 1
    """Negative if it counts down."""
    first: int = 0
    coding: Coding = "binary"
    seen: int = 0
    """One count that it takes. With a step of 4, this tells 0, 4, 8 from 1, 5, 9."""

    @property
    def period(self) -> int:
        """In whole frames."""
        return self.span // abs(self.step)

    def values(self) -> list[int]:
        """All the raw values that it takes, ascending."""
        stride = math.gcd(self.step, self.span)
        counts = np.arange((self.seen - self.first) % stride, self.span, stride) + self.first
        return _raws(counts, self.coding).tolist()

    def places(self, raws: Integers) -> Integers:
        """How many counts each reading lies from where the counter starts; -1 if it is no count."""
        counts = _counts(raws, self.coding)
        places = counts - self.first if self.step > 0 else self.first - 1 - counts
        return np.where(counts < 0, -1, places % self.span)

    def phases(self, raws: Integers, frames: Integers) -> Integers:
        """Each reading, counted back to frame 0. While a counter counts steadily, all are equal."""
        places = self.places(raws)
        return np.where(places < 0, -1, (places - abs(self.step) * frames) % self.span)

    def expected(self, phase: int | Integers, frames: Integers) -> Integers:
        """The raw readings of some frames, if the counter keeps to a phase."""
        places = (phase + abs(self.step) * frames) % self.span
        counts = self.first + (places if self.step > 0 else self.span - 1 - places)
        return _raws(counts, self.coding)

    def ahead(self, phase: int, later: int) -> int:
        """The counts from one phase to another, the shorter way round: negative if that is back."""
        return (later - phase + self.span // 2) % self.span - self.span // 2

    def spans(self, pair: Integers, frames: int) -> bool:
        """Whether steady counting leads from one raw reading to another in this many frames."""
        one, other = self.phases(pair, np.array([0, frames])).tolist()
        return min(one, other) >= 0 and abs(self.ahead(one, other)) < abs(self.step)


def learn(raws: Integers, frames: Integers, counter: FrameCounter) -> Counting | None:
    """The way of counting that explains most readings; None if the field does not count."""
    by_one = Counting(counter.period)
    moves = np.diff(raws) != 0
    if len(moves) < _FEWEST_STEPS or _explained(by_one, raws, frames).all():
        return by_one
    ways = [way for coding in get_args(Coding) for way in _ways(raws, frames, counter, coding)]
    best = max(ways, key=lambda way: _explained(way, raws, frames).sum(), default=by_one)
    moving = (moves | np.append(False, moves[:-1])).sum()  # standing still says nothing
    explained = _explained(best, raws, frames).sum()
    return best if explained >= _COUNTING_SHARE * max(moving, _FEWEST_STEPS) else None


def _ways(
    raws: Integers, frames: Integers, counter: FrameCounter, coding: Coding
) -> Iterator[Counting]:
    """The ways to try: by one, by the most common step, and by half that in case bit 1 is stuck."""
    counts, width = _counts(raws, coding), counter.field.width
    capacity = {"binary": 2**width, "BCD": 2 ** (width % 4) * 10 ** (width // 4), "bitmap": width}
    if (counts >= 0).mean() < _COUNTING_SHARE:
        return
    steps = np.diff(counts)[np.diff(frames) == 1]
    usual = _most_common(steps[steps != 0]) or 1
    for step in dict.fromkeys([1, usual, usual if usual % 2 else usual // 2]):
        span = min(-(-counter.period // abs(step)) * abs(step), capacity[coding])
        way = Counting(span, step, 0, coding, _most_common(counts % abs(step)))
        if way.period > 1:
            yield _with_wraps(way, counts, frames, capacity[coding])


def _most_common(values: Integers) -> int:
    distinct, times = np.unique(values, return_counts=True)
    return int(distinct[times.argmax()]) if len(distinct) else 0


def _explained(way: Counting, raws: Integers, frames: Integers) -> Flags:
    """For each reading but the last, whether one of the next few follows from it."""
    phases, counts = way.phases(raws, frames), _counts(raws, way.coding)
    explained = phases[1:] == phases[:-1]
    for lag in _STUCK_BIT_LAGS:
        moved, due = counts[lag:] - counts[:-lag], way.step * (frames[lag:] - frames[:-lag])
        explained[: len(moved)] |= moved == due
    return explained & (phases[:-1] >= 0)


def _with_wraps(way: Counting, counts: Integers, frames: Integers, capacity: int) -> Counting:
    """Correct the span and the first count, if the counter falls back by the same amount twice."""
    follows = (np.diff(counts) == way.step * np.diff(frames)) & (counts[1:] >= 0)
    steady = np.append(follows, False) | np.append(False, follows)
    counts, frames = counts[steady], frames[steady]
    fell_back = (way.step * np.diff(frames) - np.diff(counts)) * np.sign(way.step)
    for span, times in Counter(fell_back[fell_back > abs(way.step)].tolist()).most_common(2):
        wraps = np.flatnonzero(fell_back == span)
        first = int(min(counts[wraps].min(), counts[wraps + 1].min()))
        first = min(first, capacity - span)
        inside = (first <= counts) & (counts < first + span)
        is_filled = 2 * len(set(counts[inside].tolist())) * abs(way.step) >= span
        recurs = times >= _FEWEST_WRAPS and is_filled and inside.mean() >= _IN_RANGE_SHARE
        if first >= 0 and (recurs or span == way.span):
            return way._replace(span=span, first=first)
    return way


def _counts(raws: Integers, coding: Coding) -> Integers:
    """The count that each reading stands for; -1 if none."""
    if coding == "binary":
        return raws
    if coding == "bitmap":
        place = np.bitwise_count(raws - 1).astype(np.int64)
        return np.where(np.bitwise_count(raws) == 1, place, -1)
    digits = raws[:, None] >> 4 * _DIGITS & 15
    return np.where((digits <= 9).all(axis=1), digits @ 10**_DIGITS, -1)


def _raws(counts: Integers, coding: Coding) -> Integers:
    if coding == "BCD":
        return (counts[:, None] // 10**_DIGITS % 10) @ 16**_DIGITS
    return 1 << counts if coding == "bitmap" else counts
