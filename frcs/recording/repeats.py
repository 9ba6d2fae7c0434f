"""Find runs of subframes that were written twice.

A run is dropped only if it equals the run before it word for word, and the order of the sync
words or the frame counter proves that it cannot be new.
"""

from collections.abc import Iterator

import numpy as np

from frcs.recording.packing import Integers
from frcs.recording.stream import WINDOW, Mark, Stream

LONGEST = 64
"""In subframes. A longer run is kept, and shows as a jump of the counter."""


def counter_readings(
    stream: Stream, positions: Integers, numbers: Integers
) -> tuple[Integers, Integers]:
    """Which subframes hold the counter, and its value in each."""
    counter = stream.geometry.counter
    rows = np.flatnonzero(numbers == (counter.subframe if counter else -1))
    if counter is None or not len(rows):
        return rows, rows
    held = positions[rows]
    pieces = np.split(held, np.flatnonzero(np.diff(held // WINDOW)) + 1)
    values = [stream.field(piece, counter.subframe, counter.field) for piece in pieces]
    return rows, np.concatenate(values, dtype=np.int64)


class _Rows:
    def __init__(self, stream: Stream, positions: Integers, numbers: Integers) -> None:
        self.stream, self.positions, self.numbers = stream, positions, numbers

    def same(self, a: int, b: int) -> bool:
        if not (a >= 0 and b < len(self.positions) and self.numbers[a] == self.numbers[b]):
            return False
        one, other = (Mark(int(self.positions[i]), int(self.numbers[i])) for i in (a, b))
        return bool((self.stream.words(one) == self.stream.words(other)).all())

    def repeat(self, start: int, length: int) -> bool:
        return all(self.same(row - length, row) for row in range(start, start + length))

    def still(self, run: range) -> bool:
        """Whether the frame after a run has the same words, as far as the file goes."""
        count = self.stream.count
        rows = range(run.start, min(run.stop, len(self.numbers) - count))
        return bool(rows) and all(self.same(row, row + count) for row in rows)

    def counted_without(self, run: range) -> bool:
        """Whether the counter runs on across the place of a run, once that is dropped."""
        counter, count = self.stream.geometry.counter, self.stream.count
        around = range(max(run.start - 2 * count, 0), min(run.stop + 2 * count, len(self.numbers)))
        rows = np.array([row for row in around if row not in run])
        held, values = counter_readings(self.stream, self.positions[rows], self.numbers[rows])
        after = int(rows[held].searchsorted(run.start))
        if counter is None or not 0 < after < len(held):
            return False
        between = self.numbers[rows[held[after - 1] : held[after] + 1]]
        frames = ((np.diff(between) - 1) % count + 1).sum() // count
        return bool((values[after] - values[after - 1] - frames) % counter.period == 0)


def against_order(stream: Stream, positions: Integers, numbers: Integers) -> Iterator[range]:
    rows, count, done = _Rows(stream, positions, numbers), stream.count, 0
    missing = (np.diff(numbers) - 1) % count
    for start in (np.flatnonzero(missing) + 1).tolist():
        lost = int(missing[start - 1])
        hole = positions[start] - positions[start - 1] > stream.lengths[numbers[start - 1]] * 1.5
        lengths = range(count - lost, min(LONGEST, start) + 1, count)
        if hole:  # it may hold what is missing, so order alone proves nothing
            lengths = lengths[: 2 if stream.geometry.counter else 0]
        length = next((n for n in lengths if start >= done and rows.repeat(start, n)), 0)
        run = range(start, start + length)
        # Where nothing changes from frame to frame, a short loss looks like a long repeat.
        if run and (rows.counted_without(run) if hole else length <= lost or not rows.still(run)):
            done = run.stop
            yield run


def against_counter(stream: Stream, positions: Integers, numbers: Integers) -> Iterator[range]:
    held, values = counter_readings(stream, positions, numbers)
    counter = stream.geometry.counter
    if counter is None or len(held) < 2:
        return
    steps = np.diff(values) % counter.period
    if not (steps == 1).any():  # a counter that never counts proves nothing
        return
    rows, done = _Rows(stream, positions, numbers), 0
    for i in np.flatnonzero(steps != 1).tolist():
        length = int((1 - steps[i]) % counter.period) * stream.count
        if length <= LONGEST and rows.same(int(held[i + 1]) - length, int(held[i + 1])):
            starts = range(max(int(held[i]) + 1, done), int(held[i + 1]) + 1)
            if (start := next((s for s in starts if rows.repeat(s, length)), None)) is not None:
                yield range(start, done := start + length)
