"""Find the good subframes: those whose identifier is right and that have the right length.

While identifiers come in order and at the right spacing, they are checked in bulk. Where the lock
is lost, every identifier up to the next lock is a candidate, and `resync` chooses among them.
"""

import math
from collections import defaultdict
from collections.abc import Callable, Iterator
from itertools import pairwise

import numpy as np

from frcs.array_types import Integers
from frcs.recording.sync.lock import CERTAIN, POSSIBLE, search
from frcs.recording.sync.resync import best_path, is_whole
from frcs.recording.sync.stream import READ_BITS, Stream, SyncPosition

Syncs = dict[int, int]
"""The number of the identifier at each position, in order."""

_NEAR_SUBFRAMES = 16
"""So close to a lock, even a lone identifier is a candidate. Further away, it is likely noise."""

_RELOCK_SUBFRAMES = 5
"""Most damage is shorter than this, so the next lock is first looked for there."""

_FIRST_BATCH, _SMALLEST_BATCH = 256, 8
"""The subframes that are checked at once. Batches grow while the lock holds."""

_MOST_FALSE_SYNCS = 16
"""The data words that are remembered for each code, to bound the time on data full of codes."""


class Scanner:
    def __init__(
        self, stream: Stream, lock: SyncPosition, progress: Callable[[float], None]
    ) -> None:
        """`lock` is the first certain one."""
        self.stream, self.lock, self.progress = stream, lock, progress
        self._good: list[tuple[Integers | list[int], Integers | list[int]]] = [([], [])]
        self._chain = math.ceil(CERTAIN / stream.evidence)
        self._false_syncs = _false_syncs(stream, lock)

    def scan(self) -> tuple[Integers, Integers]:
        """The positions and numbers of all good subframes."""
        lock: SyncPosition | None = self.lock
        self._resync(None, lock, self._candidates(0, self.lock.position))
        while lock is not None:
            last = self._follow(lock)
            lock, syncs = self._next_lock(last)
            self._resync(last, lock, syncs)
        positions, numbers = zip(*self._good, strict=True)
        return np.concatenate(positions).astype(np.int64), np.concatenate(numbers).astype(np.int16)

    def _follow(self, sync: SyncPosition) -> SyncPosition:
        """Keep subframes while the lock holds. The last two are left: one may be a data word."""
        stream, count, more = self.stream, _FIRST_BATCH, True
        while more:
            self.progress(sync.position / stream.end)
            count = max(min(count, READ_BITS // stream.longest), _SMALLEST_BATCH)
            positions, numbers, more = self._in_step(sync, count)
            kept = max(len(positions) - (1 if more else 2), 0)
            self._good.append((positions[:kept], numbers[:kept]))
            sync, count = SyncPosition(int(positions[kept]), int(numbers[kept])), count * 4
        return sync

    def _in_step(self, sync: SyncPosition, count: int) -> tuple[Integers, Integers, bool]:
        """The identifiers that follow one in order, and whether there may be more."""
        stream = self.stream
        if stream.geometry.sequential:
            numbers = (sync.number + np.arange(count)) % stream.count
            lengths = stream.lengths[numbers]
            positions = sync.position + np.cumsum(lengths) - lengths
            missing = ~stream.matches(positions, numbers)
        else:
            steps = np.arange(count if stream.uniform else 2)
            positions = sync.position + stream.lengths[sync.number] * steps
            missing = (numbers := stream.identify(positions)) < 0
        stop = int(missing.argmax()) or len(missing)
        return positions[:stop], numbers[:stop], stop == len(missing)

    def _next_lock(self, last: SyncPosition) -> tuple[SyncPosition | None, Syncs]:
        """The first certain lock after one was lost, and the candidates up to it."""
        stream = self.stream
        reach = (self._chain + _RELOCK_SUBFRAMES) * stream.longest
        near = stream.syncs_between(last.position, last.position + reach)

        def is_near(sync: SyncPosition) -> bool:
            return near.get(sync.position) == sync.number

        for sync in map(SyncPosition, near, near.values()):
            chain = list(self._chain_from(sync, near))
            if sync != last and len(chain) == self._chain and not self._is_data(chain, is_near):
                return sync, near
        for sync in search(stream, stream.after(last).position + 1, stream.end, CERTAIN):
            if not self._is_data([stream.after(sync, n) for n in range(3)], stream.has):
                return sync, self._candidates(last.position, sync.position)
        return None, self._candidates(last.position, stream.end)

    def _is_data(self, chain: list[SyncPosition], has: Callable[[SyncPosition], bool]) -> bool:
        """Whether one of some identifiers lies where another subframe has that code as data."""
        return any(
            has(SyncPosition(position - offset, owner))
            for position, number in chain
            for offset, owner in self._false_syncs[number][:_MOST_FALSE_SYNCS]
        )

    def _chain_from(self, sync: SyncPosition, syncs: Syncs) -> Iterator[SyncPosition]:
        stream, (position, number) = self.stream, sync
        for _ in range(self._chain):
            yield SyncPosition(position, number)
            position += stream.length_of[number]
            due, number = (number + 1) % stream.count, syncs.get(position, -1)
            if number < 0 or (stream.geometry.sequential and number != due):
                return

    def _candidates(self, start: int, stop: int) -> Syncs:
        """Every identifier near either end of a stretch, and the pairs of them in between."""
        stream, reach = self.stream, _NEAR_SUBFRAMES * self.stream.longest
        if stop - start <= 2 * reach:
            return stream.syncs_between(start, stop)
        syncs = stream.syncs_between(start, start + reach)
        syncs |= stream.syncs_between(stop - reach, stop)
        for sync in search(stream, start + reach, stop - reach, POSSIBLE):
            for position, _ in (sync, stream.after(sync)):
                syncs |= stream.syncs_between(position, position + 1)
        return dict(sorted(syncs.items()))

    def _resync(self, last: SyncPosition | None, lock: SyncPosition | None, syncs: Syncs) -> None:
        """Keep the good subframes from one lock to the next. None is an end of the file."""
        stream, known = self.stream, [sync for sync in (last, lock) if sync]
        low, high = last.position if last else -1, lock.position if lock else math.inf
        between = [SyncPosition(*entry) for entry in syncs.items() if low < entry[0] < high]
        false = {sync for sync in between if _looks_false(stream, sync, syncs, known)}
        path = best_path(stream, last, between, lock, false)
        good = [a for a, b in pairwise(path) if a and is_whole(stream, a, b)]
        self._good.append(([sync.position for sync in good], [sync.number for sync in good]))


def _false_syncs(stream: Stream, lock: SyncPosition) -> dict[int, list[tuple[int, int]]]:
    """The data words that hold a sync code in both of the first two frames.

    For the number of each code, they are given by their offset and the number of their subframe.
    """
    found = defaultdict(list)
    syncs = stream.syncs_between(lock.position, lock.position + 2 * stream.frame_length)
    for steps in range(stream.count * stream.geometry.sequential):
        start, owner = stream.after(lock, steps)
        for position, number in syncs.items():
            inside = 0 < position - start < stream.length_of[owner]
            if inside and syncs.get(position + stream.frame_length) == number:
                found[number].append((position - start, owner))
    return found


def _looks_false(
    stream: Stream, sync: SyncPosition, syncs: Syncs, locks: list[SyncPosition]
) -> bool:
    """Whether the identifiers one subframe before and after a candidate speak against it."""
    if not (stream.uniform and stream.geometry.sequential and stream.count > 1):
        return False
    size, count = stream.longest, stream.count
    before, after = syncs.get(sync.position - size), syncs.get(sync.position + size)
    # Off the grid of the locks, one code in two subframes running is a data word.
    if sync.number in (before, after) and all((sync.position - at) % size for at, _ in locks):
        return True
    # One flipped bit turns a sync code into another. Its neighbours are then in order.
    if before is None or after is None:
        return False
    return after == (before + 2) % count and sync.number != (before + 1) % count
