"""The timeline of records that are not in sequence: their order in the file gives their time."""

import numpy as np

from frcs.recording.events import Event, Kind
from frcs.recording.sync.index import SubframeIndex
from frcs.recording.time.timeline import ABSENT, Timeline


def in_file_order(found: SubframeIndex) -> Timeline:
    """A frame is as many records as come before one comes again."""
    found = found.only(~(found.filled | found.erased))
    stream, positions, numbers = found.stream, found.positions, found.numbers
    frames, frame = np.empty(len(numbers), np.int64), 0
    seen: set[int] = set()
    for row, number in enumerate(numbers.tolist()):
        if number in seen:
            frame, seen = frame + 1, set()
        seen.add(number)
        frames[row] = frame
    seconds = np.diff(stream.geometry.starts)
    times, ends = np.cumsum(seconds[numbers]), positions + stream.lengths[numbers]
    lost, events = np.zeros(len(numbers)), []
    so_far = 0.0
    for row in np.flatnonzero(positions[1:] > ends[:-1]).tolist():
        start, stop = int(ends[row]), int(positions[row + 1])
        nearest = int(np.abs(stream.lengths - (stop - start)).argmin())
        erased = stream.fill(start, stop) is not None
        count = 0 if erased else max(round((stop - start) / stream.lengths[nearest]), 1)
        lost[row + 1] = duration = float(count * seconds[nearest])
        kind: Kind = "corrupt" if count else "skipped"
        time, so_far = float(times[row]) + so_far, so_far + duration
        events.append(Event(kind, stream.offset(start), time, count, duration, (stop - start) >> 3))
    table, starts = np.full((frame + 1, stream.count), ABSENT), np.zeros((frame + 1, stream.count))
    table[frames, numbers] = positions
    starts[frames, numbers] = np.append(0, times[:-1]) + np.cumsum(lost)
    return Timeline(stream, table, events, stored_starts=starts)
