"""Subframes beside erased memory: those that it cuts off, and those that it reaches into."""

from collections.abc import Iterator

import numpy as np

from frcs.recording.lock import POSSIBLE, search
from frcs.recording.packing import Integers
from frcs.recording.stream import Mark, Stream

_PLAIN_FILL = 8
"""So many words of fill on both sides of a subframe's end are no chance."""


def with_islands(
    stream: Stream, positions: Integers, numbers: Integers
) -> tuple[Integers, Integers]:
    """The good subframes, and those runs in the holes that are too short to give a lock.

    A power cut can leave two or three subframes between stretches of erased memory, and they may
    be the last seconds of a flight.
    """
    starts = np.concatenate([[0], positions + stream.lengths[numbers]])
    stops = np.append(positions, stream.end)
    found = [
        mark
        for hole in np.flatnonzero(stops - starts >= stream.lengths.min()).tolist()
        for mark in _islands(stream, int(starts[hole]), int(stops[hole]))
    ]
    if not found:
        return positions, numbers
    places, more = zip(*found, strict=True)
    rows = positions.searchsorted(places)
    return np.insert(positions, rows, places), np.insert(numbers, rows, more)


def _islands(stream: Stream, start: int, stop: int) -> Iterator[Mark]:
    """Two identifiers are enough; or one, at an end of the file."""

    def erased_before(position: int) -> bool:
        return stream.fill(max(position - stream.longest, start), position) is not None

    edges = [Mark(0, number) for number in range(stream.count) if start == 0]
    if stream.fill(start, stop) is not None or erased_before(stop):
        edges += search(stream, start, stop, POSSIBLE)
    if stop == stream.end:
        edges += [Mark(stop - int(length), n) for n, length in enumerate(stream.lengths)]
    for mark in edges:
        if mark.position < start or (mark.position and not erased_before(mark.position)):
            continue
        run = []
        while (following := stream.after(mark)).position <= stop and stream.has(mark):
            run.append(mark)
            mark = following
        if run and (stop - mark.position < 8 or stream.fill(mark.position, stop) is not None):
            yield from run
            start = mark.position


def clear_of_fill(stream: Stream, positions: Integers, numbers: Integers) -> np.ndarray:
    """False for each subframe that the erased memory after it reaches into.

    Unused words look erased too, so its tail is compared with that of its nearest fellows.
    """
    ends = positions + stream.lengths[numbers]
    nexts = np.append(positions[1:], stream.end)
    whole = np.ones(len(positions), bool)
    for i in np.flatnonzero(nexts > ends).tolist():
        end, stop = int(ends[i]), int(nexts[i])
        if (fill := stream.fill(end, min(stop, end + _PLAIN_FILL * stream.sizes[0]))) is None:
            continue
        words = stream.words(Mark(int(positions[i]), int(numbers[i])))
        tail = len(words) - 1 - int(np.flatnonzero(words != fill).max(initial=-1))
        brief = stream.fill(end, stop) is None
        if tail >= (_PLAIN_FILL if brief else 1):
            around = range(max(i - 4 * stream.count, 0), min(i + 4 * stream.count + 1, len(ends)))
            fellows = [j for j in around if j != i and numbers[j] == numbers[i]]
            marks = (Mark(int(positions[j]), int(numbers[j])) for j in fellows)
            unused = [(stream.words(mark)[-tail:] == fill).all() for mark in marks]
            whole[i] = any(unused) if brief else bool(unused) and all(unused)
    return whole
