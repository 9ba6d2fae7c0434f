"""Find the good subframes: those whose identifier is right and that have the right length.

While identifiers come in order and at the right spacing, they are checked in bulk. At a break,
every identifier up to the next lock is a candidate, and `path` chooses among them.
"""

import math
from collections.abc import Callable, Iterator
from itertools import pairwise

import numpy as np

from frcs.array_types import Integers
from frcs.recording.sync.lock import CERTAIN, POSSIBLE, search
from frcs.recording.sync.resync import Marks, best_path, is_whole
from frcs.recording.sync.stream import WINDOW, Mark, Stream

_NEAR = 16
"""Subframes from known data, within which even a lone identifier is a candidate."""

_FRESH_FRAMES = 1024
"""How long it is believed that a data word holds a sync code."""


class Scanner:
    def __init__(self, stream: Stream, progress: Callable[[float], None]) -> None:
        self.stream, self.progress = stream, progress
        self._good: list[tuple[Integers | list[int], Integers | list[int]]] = [([], [])]
        self._chain = math.ceil(CERTAIN / stream.worth)
        self._habits: dict[int, list[Mark]] = {}
        """By a code's number, where data words hold it: how far into which subframe."""
        self._learned = -math.inf

    def scan(self, lock: Mark) -> tuple[Integers, Integers]:
        """The positions and numbers of all good subframes, given the first certain lock."""
        self._learn_habits(lock)
        self._bridge(None, lock, self._candidates(0, lock.position))
        mark: Mark | None = lock
        while mark is not None:
            anchor = self._follow(mark)
            mark, marks = self._next_lock(anchor)
            self._bridge(anchor, mark, marks)
        positions, numbers = zip(*self._good, strict=True)
        return np.concatenate(positions).astype(np.int64), np.concatenate(numbers).astype(np.int16)

    def _follow(self, mark: Mark) -> Mark:
        """Keep subframes while the lock holds. The last two are left: one may be a data word."""
        stream, count = self.stream, 256
        while True:
            self.progress(mark.position / stream.end)
            count = max(min(count, WINDOW // stream.longest), 8)
            positions, numbers, more = self._in_step(mark, count)
            kept = max(len(positions) - (1 if more else 2), 0)
            self._good.append((positions[:kept], numbers[:kept]))
            stale = mark.position - self._learned > _FRESH_FRAMES * stream.frame_length
            mark = Mark(int(positions[kept]), int(numbers[kept]))
            if not more:
                if stale and kept >= 2 * stream.count:
                    self._learn_habits(stream.after(mark, -2 * stream.count))
                return mark
            count *= 4

    def _in_step(self, mark: Mark, count: int) -> tuple[Integers, Integers, bool]:
        """The identifiers that follow a mark without a break, and whether there may be more."""
        stream = self.stream
        if stream.geometry.sequential:
            numbers = (mark.number + np.arange(count)) % stream.count
            lengths = stream.lengths[numbers]
            positions = mark.position + np.cumsum(lengths) - lengths
            missing = ~stream.matches(positions, numbers)
        else:
            steps = np.arange(count if stream.uniform else 2)
            positions = mark.position + stream.lengths[mark.number] * steps
            missing = (numbers := stream.identify(positions)) < 0
        stop = int(missing.argmax()) or len(missing)
        return positions[:stop], numbers[:stop], stop == len(missing)

    def _learn_habits(self, start: Mark) -> None:
        """Note the data words that hold a sync code in both of two frames."""
        stream, self._learned, self._habits = self.stream, start.position, {}
        marks = stream.marks(start.position, start.position + 2 * stream.frame_length)
        for owner in (
            stream.after(start, n) for n in range(stream.count * stream.geometry.sequential)
        ):
            for position, number in marks.items():
                inside = 0 < position - owner.position < stream.sizes_of[owner.number]
                if inside and marks.get(position + stream.frame_length) == number:
                    self._habits.setdefault(number, []).append(
                        Mark(position - owner.position, owner.number)
                    )

    def _is_echo(self, mark: Mark, has: Callable[[Mark], bool]) -> bool:
        """Whether a mark lies where its code is usually data, as seen from another mark."""
        habits = self._habits.get(mark.number, ())
        return any(has(Mark(mark.position - offset, owner)) for offset, owner in habits[:16])

    def _is_misprint(self, mark: Mark, marks: Marks) -> bool:
        """One flipped bit turns a sync code into another. Its neighbours are then in order."""
        stream = self.stream
        before, after = (marks.get(mark.position + n * stream.longest) for n in (-1, 1))
        if before is None or after is None or not (stream.uniform and stream.geometry.sequential):
            return False
        return (after - before - 2) % stream.count == 0 != (mark.number - before - 1) % stream.count

    def _stands_still(self, mark: Mark, marks: Marks, known: list[Mark]) -> bool:
        """Off the grid of the known marks, one code in two subframes running is a data word."""
        size = self.stream.longest
        again = mark.number in (marks.get(mark.position - size), marks.get(mark.position + size))
        changes = self.stream.uniform and self.stream.geometry.sequential and self.stream.count > 1
        return again and changes and all((mark.position - m.position) % size for m in known)

    def _next_lock(self, anchor: Mark) -> tuple[Mark | None, Marks]:
        """The first certain lock after a break, and the candidates up to it."""
        stream = self.stream
        near = stream.marks(anchor.position, anchor.position + (self._chain + 5) * stream.longest)

        def is_near(mark: Mark) -> bool:
            return near.get(mark.position) == mark.number

        for mark in map(Mark, near, near.values()):
            chain = list(self._chain_from(mark, near))
            if (
                mark != anchor
                and len(chain) == self._chain
                and not any(self._is_echo(m, is_near) for m in chain)
            ):
                return mark, near
        for mark in search(stream, stream.after(anchor).position + 1, stream.end, CERTAIN):
            if not any(self._is_echo(stream.after(mark, n), stream.has) for n in range(3)):
                return mark, self._candidates(anchor.position, mark.position)
        return None, self._candidates(anchor.position, stream.end)

    def _chain_from(self, mark: Mark, marks: Marks) -> Iterator[Mark]:
        stream, (position, number) = self.stream, mark
        for _ in range(self._chain):
            yield Mark(position, number)
            position += stream.sizes_of[number]
            due, number = (number + 1) % stream.count, marks.get(position, -1)
            if number < 0 or (stream.geometry.sequential and number != due):
                return

    def _candidates(self, start: int, stop: int) -> Marks:
        """Every identifier near either end of a stretch, and the pairs of them in between."""
        stream, reach = self.stream, _NEAR * self.stream.longest
        if stop - start <= 2 * reach:
            return stream.marks(start, stop)
        marks = stream.marks(start, start + reach) | stream.marks(stop - reach, stop)
        for mark in search(stream, start + reach, stop - reach, POSSIBLE):
            marks |= stream.marks(mark.position, mark.position + 1)
            marks |= stream.marks(end := stream.after(mark).position, end + 1)
        return dict(sorted(marks.items()))

    def _bridge(self, anchor: Mark | None, lock: Mark | None, marks: Marks) -> None:
        """Keep the good subframes from one known mark to the next. None is an end of the file."""
        low, high = anchor.position if anchor else -1, lock.position if lock else math.inf

        def has(mark: Mark) -> bool:
            return marks.get(mark.position) == mark.number

        between = [Mark(*entry) for entry in marks.items() if low < entry[0] < high]
        known = [mark for mark in (anchor, lock) if mark]
        echoes = {
            mark
            for mark in between
            if self._is_echo(mark, has)
            or self._is_misprint(mark, marks)
            or self._stands_still(mark, marks, known)
        }
        path = best_path(self.stream, anchor, between, lock, echoes)
        good = [a for a, b in pairwise(path) if a and is_whole(self.stream, a, b)]
        self._good.append(([mark.position for mark in good], [mark.number for mark in good]))
