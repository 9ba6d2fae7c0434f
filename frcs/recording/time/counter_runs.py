"""Read a frame counter as a whole: as runs of steady counting, with bad readings among them.

A reading's phase is its count less the number of frames before it in the file:

    readings   100  101  102  359  104  105  146  147  148
    phases     100  100  100  356  100  100  140  140  140

No reading is believed alone. Readings of one phase form a run, so here there are two runs, with a
jump of 40 frames between them and one bad reading in the first. A whole run counts as bad readings
of its neighbour if one bad bit explains it, or if the counter comes back after it.
"""

import heapq
from bisect import bisect_left
from collections.abc import Callable
from functools import cached_property
from typing import NamedTuple

import numpy as np

from frcs.array_types import Integers
from frcs.recording.time.continuity import Data, OtherWords
from frcs.recording.time.counter import Counting

_MOST_RUNS_AWAY = 2
"""Jumps cancel only across this many runs. Among more, some would cancel by chance."""

_FRAMES_AWAY = 64
"""Jumps cancel only within half the counter's period, or this many frames if that is more."""

_FLIPPED_IN_A_ROW = 2
"""This many readings in a row may have a flipped bit, and so put the end of a run out of place."""


class Run(NamedTuple):
    """The readings from `start` up to `stop`, which should all have one phase."""

    start: int
    stop: int
    phase: int

    @property
    def length(self) -> int:
        return self.stop - self.start


class Merge(NamedTuple):
    """The runs from `first` to `last` are really one, with this phase."""

    first: int
    last: int
    phase: int


class Readings:
    def __init__(
        self, raws: Integers, frames: Integers, counting: Counting, others: OtherWords
    ) -> None:
        """`frames` number the readings as the sync words do, with no time for lost frames."""
        self.raws, self.frames, self.counting = raws, frames, counting
        self.others, self.data_before = others, others.before
        self.phases = counting.phases(raws, frames)
        runs = self._steady_runs()
        for merger in (self._by_passing_bad_bit, self._by_lasting_bad_bit, self._by_coming_back):
            _merge_shortest_first(runs, merger)
        for i in range(1, len(runs)):
            runs[i - 1 : i + 1] = self._meeting_at_the_loss(*runs[i - 1 : i + 1])
        self.runs = self._with_lone_readings(runs)

    @cached_property
    def wrong_bits(self) -> Integers:
        """For each reading, the bits that differ from its run's; all, if it belongs to none."""
        phases = np.full(len(self.raws), -1)
        for start, stop, phase in self.runs:
            phases[start:stop] = phase
        wrong = self.raws ^ self.counting.expected(phases, self.frames)
        return np.where(phases < 0, -1, wrong * (phases != self.phases))

    def is_between(self, before: Run, phase: int, after: Run) -> bool:
        """Whether two jumps forward lead from one run through a phase to another."""
        ahead = self.counting.ahead
        return phase >= 0 and 0 < ahead(before.phase, phase) < ahead(before.phase, after.phase)

    def data_between(self, before: Run, after: Run) -> Data:
        """The strongest sign of lost time near the end of one run, or the start of the next."""
        offsets = range(-_FLIPPED_IN_A_ROW, _FLIPPED_IN_A_ROW + 1)
        near = {edge + offset for edge in (before.stop, after.start) for offset in offsets}
        return max(self.data_before(i) for i in near if before.start < i < after.stop)

    def _steady_runs(self) -> list[Run]:
        """Runs of the readings that have the same phase as another, at most two readings away."""
        phases, steady = self.phases, np.zeros(len(self.phases), bool)
        for lag in (1, 2):
            agree = (phases[lag:] == phases[:-lag]) & (phases[lag:] >= 0)
            steady[lag:] |= agree
            steady[:-lag] |= agree
        kept = np.flatnonzero(steady if steady.any() else phases >= 0)
        starts = kept[np.diff(phases[kept], prepend=-1) != 0]
        stops = kept[np.diff(phases[kept], append=-1) != 0] + 1
        return list(map(Run, starts.tolist(), stops.tolist(), phases[starts].tolist()))

    def one_bit_explains(self, run: Run, phase: int) -> bool:
        """Whether a run is what a counter at another phase gives with one bit flipped or stuck."""
        own = run.start + np.flatnonzero(self.phases[run.start : run.stop] == run.phase)
        raws = self.raws[own]
        wrong = raws ^ self.counting.expected(phase, self.frames[own])
        bit = int(wrong[0])
        is_held = len(own) <= _FLIPPED_IN_A_ROW or (raws & bit == raws[0] & bit).all()
        return bit.bit_count() == 1 and bool(is_held and (wrong == bit).all())

    def _comes_back(self, before: Run, after: Run) -> bool:
        away = after.start - before.stop
        return before.phase == after.phase and away <= max(self.counting.period / 2, _FRAMES_AWAY)

    def _by_passing_bad_bit(self, runs: list[Run], i: int) -> Merge | None:
        """The counter comes back after this run, and one bad bit explains it."""
        if not (0 < i < len(runs) - 1 and self._comes_back(runs[i - 1], runs[i + 1])):
            return None
        phase = runs[i - 1].phase
        return Merge(i - 1, i + 1, phase) if self.one_bit_explains(runs[i], phase) else None

    def _by_lasting_bad_bit(self, runs: list[Run], i: int) -> Merge | None:
        """One bad bit explains this run, and the data does not jump, as it would at a loss."""
        run = runs[i]
        for j in (j for j in (i - 1, i + 1) if 0 <= j < len(runs)):
            other = runs[j]
            is_jump = abs(self.counting.ahead(other.phase, run.phase)) >= abs(self.counting.step)
            if (
                is_jump
                and self.one_bit_explains(run, other.phase)
                and self.data_between(min(run, other), max(run, other)) is not Data.JUMPS
            ):
                return Merge(min(i, j), max(i, j), other.phase)
        return None

    def _by_coming_back(self, runs: list[Run], i: int) -> Merge | None:
        """The counter comes back after this run, or after the next, whatever it read meanwhile."""
        for last in range(i + 1, min(i + 1 + _MOST_RUNS_AWAY, len(runs))) if i else ():
            if self._comes_back(runs[i - 1], runs[last]):
                return Merge(i - 1, last, runs[last].phase)
        return None

    def _meeting_at_the_loss(self, before: Run, after: Run) -> tuple[Run, Run]:
        """Move the border of two runs to where the data jumps, if a flipped bit displaced it."""
        edge = after.start
        if before.stop < edge or self.counting.ahead(before.phase, after.phase) < 0:
            return before, after
        first = max(edge - _FLIPPED_IN_A_ROW, before.start + 1)
        for moved in range(first, min(edge + _FLIPPED_IN_A_ROW + 1, after.stop)):
            run, taken = after if moved < edge else before, range(*sorted((moved, edge)))
            if (
                taken
                and all(self._is_near(reading, run) for reading in taken)
                and self.data_before(edge) < self.data_before(moved) is Data.JUMPS
            ):
                return before._replace(stop=moved), after._replace(start=moved)
        return before, after

    def _with_lone_readings(self, runs: list[Run]) -> list[Run]:
        """Let each run grow over the readings beside it that belong to no run."""
        result: list[Run] = []
        for i, run in enumerate(runs):
            before = result[-1] if result else None
            after = runs[i + 1] if i + 1 < len(runs) else None
            low, high = before.stop if before else 0, after.start if after else len(self.raws)
            start, stop = run.start, run.stop
            while start > low and self._joins(start - 1, run, before):
                start -= 1
            while stop < high and self._joins(stop, run, after):
                stop += 1
            if before and start == low + 1 and self._is_between_losses(before, run):
                result.append(Run(low, start, int(self.phases[low])))
            result.append(Run(start, stop, run.phase))
        return result

    def _joins(self, i: int, run: Run, other: Run | None) -> bool:
        """Whether a lone reading is a bad one of a run. `other` is the run on its other side."""
        inner = i - 1 if i >= run.stop else i + 1
        stands_still = np.count_nonzero(self.raws[max(i - 1, 0) : i + 2] == self.raws[i]) > 1
        if other is None and self.raws[i] == self.raws[inner]:
            return True
        if (data := self.data_before(max(i, inner))) is not Data.UNCLEAR:
            return data is Data.RUNS_ON
        if other and self.is_between(min(run, other), int(self.phases[i]), max(run, other)):
            return False
        if other and self._is_near(i, other):
            return False
        return bool(stands_still) or self._is_near(i, run)

    def _is_near(self, i: int, run: Run) -> bool:
        """Whether at most one bit of a reading differs from what a run expects."""
        expected = self.counting.expected(run.phase, self.frames[i : i + 1])
        return int(self.raws[i] ^ expected[0]).bit_count() <= 1

    def _is_between_losses(self, before: Run, after: Run) -> bool:
        """Whether the one reading between two runs is right, with frames lost on both sides."""
        i = before.stop
        jumps = self.data_before(i) is self.data_before(i + 1) is Data.JUMPS
        may_be_flipped = self._is_near(i, before) or self._is_near(i, after)
        return jumps and not may_be_flipped and self.is_between(before, int(self.phases[i]), after)


def _merge_shortest_first(
    runs: list[Run], merger: Callable[[list[Run], int], Merge | None]
) -> None:
    """Merge runs in place. The shortest goes first, since it is the likeliest to be wrong."""
    waiting = sorted((run.length, run) for run in runs)
    while waiting:
        _, run = heapq.heappop(waiting)
        i = bisect_left(runs, run)
        if runs[i : i + 1] == [run] and (merged := merger(runs, i)):
            first, last, phase = merged
            runs[first : last + 1] = [Run(runs[first].start, runs[last].stop, phase)]
            for changed in runs[max(first - 1, 0) : first + 2]:
                heapq.heappush(waiting, (changed.length, changed))
