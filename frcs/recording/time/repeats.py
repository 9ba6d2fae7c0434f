"""Find runs of subframes that were written twice.

A run is dropped only if it equals the run before it word for word, and the order of the sync
words or the frame counter proves that it cannot be new.
"""

from collections.abc import Iterator

import numpy as np

from frcs.recording.sync.index import SubframeIndex
from frcs.recording.time.counter import Counting, counts_on_without

LONGEST = 64
"""In subframes: a superframe. A longer run is kept, and shows as a jump of the counter."""


def _is_copy(found: SubframeIndex, start: int, length: int) -> bool:
    return all(found.same(row - length, row) for row in range(start, start + length))


def _is_still(found: SubframeIndex, run: range) -> bool:
    """Whether the frame after a run has the same words, as far as the file goes."""
    count = found.stream.count
    own = range(run.start, min(run.stop, len(found) - count))
    return bool(own) and all(found.same(row, row + count) for row in own)


def proved_by_order(found: SubframeIndex, counting: Counting | None) -> Iterator[range]:
    stream, count, done = found.stream, found.stream.count, 0
    missing = (np.diff(found.numbers) - 1) % count
    for start in (np.flatnonzero(missing) + 1).tolist():
        lost = int(missing[start - 1])
        hole = found.unread[start] > stream.lengths[found.numbers[start - 1]] / 2
        lengths = range(count - lost, min(LONGEST, start) + 1, count)
        if hole:  # it may hold what is missing, so order alone proves nothing
            lengths = lengths[: 2 if counting else 0]
        length = next((n for n in lengths if start >= done and _is_copy(found, start, n)), 0)
        if not (run := range(start, start + length)):
            continue
        if hole and counting:
            proved = counts_on_without(found, run, counting)
        else:  # where nothing changes from frame to frame, a short loss looks like a long repeat
            proved = length <= lost or not _is_still(found, run)
        if proved:
            done = run.stop
            yield run


def proved_by_counter(found: SubframeIndex, counting: Counting | None) -> Iterator[range]:
    held, done = np.flatnonzero(found.counter >= 0), 0
    if counting is None or len(held) < 2:
        return
    steps = np.diff(counting.places(found.counter[held])) % counting.period
    if not (steps == 1).any():  # a counter that never counts proves nothing
        return
    for i in np.flatnonzero(steps != 1).tolist():
        length = int((1 - steps[i]) % counting.period) * found.stream.count
        if length <= LONGEST and found.same(int(held[i + 1]) - length, int(held[i + 1])):
            starts = range(max(int(held[i]) + 1, done), int(held[i + 1]) + 1)
            if (start := next((s for s in starts if _is_copy(found, s, length)), None)) is not None:
                yield range(start, done := start + length)
