"""Find runs of subframes that were written twice.

A run is dropped only if it equals the run before it word for word, and the order of the sync
words or the frame counter proves that it cannot be new.
"""

from collections.abc import Iterator, Sequence

import numpy as np

from frcs.recording.sync.index import SubframeIndex
from frcs.recording.time.counter import Counting

LONGEST = 64
"""In subframes: a superframe. A longer run is kept, and shows as a jump of the counter."""


_COUNTER_REACH = 3
"""The frames on each side in which a reading of the counter is looked for."""


def counts_on_without(found: SubframeIndex, run: range, counting: Counting) -> bool:
    """Whether the counter counts on across the place of some rows, once they are dropped."""
    count = found.stream.count
    before = range(run.start - 1, max(run.start - _COUNTER_REACH * count, 0) - 1, -1)
    after = range(run.stop, min(run.stop + _COUNTER_REACH * count, len(found)))
    first, last = (next((r for r in s if found.counter[r] >= 0), -1) for s in (before, after))
    if min(first, last) < 0:
        return False
    numbers = np.append(found.numbers[first : run.start], found.numbers[run.stop : last + 1])
    frames = int(((np.diff(numbers) - 1) % count + 1).sum()) // count
    return counting.spans(found.counter[[first, last]], frames)


def _is_copy(found: SubframeIndex, start: int, length: int) -> bool:
    return all(found.same(row - length, row) for row in range(start, start + length))


def _is_still(found: SubframeIndex, rows: Sequence[int]) -> bool:
    """Whether the next frame has the same words as some rows, as far as the file goes."""
    count = found.stream.count
    own = [row for row in rows if row + count < len(found)]
    return bool(own) and all(found.same(row, row + count) for row in own)


def proved_by_order(found: SubframeIndex, counting: Counting | None) -> Iterator[range]:
    stream, count, done = found.stream, found.stream.count, 0
    missing = found.fewest_missing()
    for start in np.flatnonzero(missing).tolist():
        lost = int(missing[start])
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
    """Where the counter goes back, or stands, over whole frames that are copies.

    Where the data stands still, a bad reading makes a copy too, but then the counter comes back.
    """
    rows, done = np.flatnonzero(found.counter >= 0), 0
    counter, readings = found.stream.geometry.counter, found.counter[rows]
    if counter is None or (readings == readings[:1]).all():  # a dead counter proves nothing
        return
    way = counting or Counting(counter.period)  # with every frame doubled, none is learned
    phases = way.phases(readings, np.arange(len(rows)))
    back = -np.diff(phases) % way.span // abs(way.step) * found.stream.count
    for i in np.flatnonzero((back > 0) & (back <= LONGEST)).tolist():
        length, row = int(back[i]), int(rows[i + 1])
        if not found.same(row - length, row):
            continue
        starts = range(max(int(rows[i]) + 1, done), row + 1)
        start = next((start for start in starts if _is_copy(found, start, length)), None)
        if start is None:
            continue
        run = range(start, start + length)
        others = np.array([row for row in run if found.counter[row] < 0], int)
        earlier = others - length - found.stream.count
        is_still = _is_still(found, others.tolist()) or _is_still(found, earlier.tolist())
        later = phases[i + 2 :][: length // found.stream.count + 1]
        if not is_still or (counting and len(later) and phases[i] not in later):
            done = run.stop
            yield run
