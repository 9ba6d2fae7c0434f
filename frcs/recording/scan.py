"""Find the good subframes: those whose identifier is right and that have the right length.

A subframe's length is known from what follows it. While identifiers keep coming in order they are
checked in bulk. At a break, the next lock is searched for first; weaker evidence in between is
believed only where it does not run into that lock.
"""

from collections.abc import Callable
from itertools import chain, islice

import numpy as np

from frcs.recording.erasure import clear_of_fill, with_islands
from frcs.recording.lock import CERTAIN, LIKELY, NEAR, POSSIBLE, search
from frcs.recording.packing import Integers
from frcs.recording.stream import WINDOW, Mark, Stream

_SURVIVED = 2
"""Lock survives this many bad identifiers in a row."""


class Scanner:
    def __init__(self, stream: Stream, progress: Callable[[float], None]) -> None:
        self.stream, self.progress = stream, progress
        self.sequential = stream.geometry.sequential
        self._positions: list[Integers] = []
        self._numbers: list[Integers] = []
        self._decoys: list[Mark] = []
        self._floor = 0
        """The end of the last good subframe."""

    def scan(self, lock: Mark) -> tuple[Integers, Integers]:
        """The positions and numbers of all good subframes, given the first certain lock."""
        self._decoys = self._find_decoys(lock)
        self._walk_back(lock := self._earliest(lock), 0)
        mark: Mark | None = lock
        while mark is not None:
            last = self._follow(mark)
            following = self._relock(mark, last)
            self._bridge(last, following)
            mark = following
        empty = [np.empty(0, np.int16)]
        positions = np.concatenate(self._positions or empty, dtype=np.int64)
        numbers = np.concatenate(self._numbers or empty, dtype=np.int16)
        if len(positions):
            positions, numbers = with_islands(self.stream, positions, numbers)
        whole = clear_of_fill(self.stream, positions, numbers)
        return positions[whole], numbers[whole]

    def _find_decoys(self, lock: Mark) -> list[Mark]:
        """Data words that repeat the identifiers in order, each relative to its subframe's own."""
        found = search(self.stream, lock.position + 1, self.stream.after(lock).position, CERTAIN)
        return [Mark(m.position - lock.position, m.number - lock.number) for m in islice(found, 8)]

    def _is_decoy(self, mark: Mark) -> bool:
        stream = self.stream
        owners = (
            Mark(mark.position - d.position, (mark.number - d.number) % stream.count)
            for d in self._decoys
        )
        return any(
            stream.has(stream.after(owner)) and stream.has(stream.after(owner, 2))
            for owner in owners
        )

    def _keep(self, positions: Integers | list[int], numbers: Integers | list[int]) -> None:
        if len(positions):
            self._positions.append(np.asarray(positions))
            self._numbers.append(np.asarray(numbers, np.int16))
            self._floor = int(positions[-1] + self.stream.lengths[numbers[-1]])

    def _earliest(self, lock: Mark) -> Mark:
        """Damage near the start may leave a few good subframes before the first certain lock."""
        stream = self.stream
        start, stop = lock.position - NEAR * stream.longest, lock.position
        pairs = search(stream, stop - 3 * stream.longest, stop - stream.longest, POSSIBLE)
        leading = (mark for mark in pairs if stream.after(mark, 2).number == lock.number)
        return next(chain(search(stream, start, stop - stream.longest, LIKELY), leading), lock)

    def _follow(self, mark: Mark) -> Mark:
        """Keep subframes while the lock holds. The last one identified is left to be judged."""
        stream, count = self.stream, 128
        while True:
            self.progress(mark.position / stream.end)
            count = max(min(count, WINDOW // stream.longest), 8)
            step = self._in_order if self.sequential else self._in_any_order
            positions, numbers, more = step(mark, count)
            self._keep(positions[:-1], numbers[:-1])
            mark = Mark(int(positions[-1]), int(numbers[-1]))
            if not more:
                return mark
            count *= 4

    def _in_order(self, mark: Mark, count: int) -> tuple[Integers, Integers, bool]:
        stream = self.stream
        numbers = (mark.number + np.arange(count + 4)) % stream.count
        lengths = stream.lengths[numbers]
        positions = mark.position + np.cumsum(lengths) - lengths
        found = stream.matches(positions, numbers)
        paired = found[:-1] & found[1:]
        broken = ~(found[:count] | paired[1 : count + 1] | paired[2 : count + 2])
        if len(twice := np.flatnonzero(~(found[:count] | found[1 : count + 1] | broken))):
            # Two others of the frame's identifiers are no damage, but subframes out of order.
            broken[twice] = (stream.identify(positions[twice]) >= 0) & (
                stream.identify(positions[twice + 1]) >= 0
            )
        stop = int(broken.argmax()) if broken.any() else count
        return positions[:stop][found[:stop]], numbers[:stop][found[:stop]], stop == count

    def _in_any_order(self, mark: Mark, count: int) -> tuple[Integers, Integers, bool]:
        stream = self.stream
        length = stream.lengths[mark.number]
        positions = mark.position + length * np.arange(count if stream.uniform else 2)
        numbers = stream.identify(positions)
        numbers[0] = mark.number
        stop = int((numbers < 0).argmax()) or len(numbers)
        return positions[:stop], numbers[:stop], stop == len(numbers)

    def _relock(self, first: Mark, last: Mark) -> Mark | None:
        """The next lock after the run from `first` to `last`."""
        stream = self.stream
        end = stream.after(last).position
        start = max(last.position - stream.longest, first.position, self._kept_last()) + 1
        near = last.position + NEAR * stream.longest
        for mark in chain(
            search(stream, start, near, LIKELY), search(stream, near, stream.end, CERTAIN)
        ):
            echo = Mark(mark.position - stream.frame_length, mark.number)
            if mark.position == last.position or (
                mark.position < end and echo.position > first.position and stream.has(echo)
            ):
                continue  # known already; or a data word, since the frame before has it there too
            if self._is_decoy(mark):
                continue
            if mark.position < last.position:
                # One of the two identifiers is chance: `last`, if the next frame has it there too.
                self._drop_last()
                if not stream.has(stream.after(last, stream.count)):
                    continue
            return mark
        return None

    def _kept_last(self) -> int:
        return int(self._positions[-1][-1]) if self._positions else -1

    def _drop_last(self) -> None:
        """Take back the last good subframe, but no more than that one."""
        if self._positions and self._floor >= 0:
            self._positions[-1], self._numbers[-1] = (
                self._positions[-1][:-1],
                self._numbers[-1][:-1],
            )
            if not len(self._positions[-1]):
                del self._positions[-1], self._numbers[-1]
            self._floor = -1

    def _bridge(self, last: Mark, lock: Mark | None) -> None:
        """Judge `last`, and whatever can be identified between it and the next lock."""
        stream = self.stream
        limit = lock.position if lock else stream.end
        mark: Mark | None = last
        while mark is not None and mark.position < limit:
            last, following = mark, self._next_on_grid(mark, limit)
            if following or self._ends_well(mark, lock):
                self._keep([mark.position], [mark.number])
            mark = following or self._pair_after(mark, limit)
        if lock and lock.position - last.position > stream.lengths.min():
            self._walk_back(lock, max(self._floor, last.position + 1), last)

    def _next_on_grid(self, mark: Mark, limit: int) -> Mark | None:
        stream = self.stream
        one, two, three = (stream.after(mark, steps) for steps in (1, 2, 3))
        if one.position >= limit:
            return None
        for expected in (one, two) if self.sequential else ():
            if expected.position <= limit and stream.has(expected):
                return expected
        if (number := int(stream.identify(np.array([one.position]))[0])) >= 0:
            end = stream.after(other := Mark(one.position, number)).position
            followed = end < limit and stream.identify(np.array([end]))[0] >= 0
            if followed or 0 <= limit - end < 8 or not self.sequential or end > limit == stream.end:
                return other
        return three if self.sequential and three.position <= limit and stream.has(three) else None

    def _ends_well(self, mark: Mark, lock: Mark | None) -> bool:
        """Whether whole subframes, erased memory or the end of the file come next."""
        stream = self.stream
        limit = lock.position if lock else stream.end
        following = stream.after(mark)
        rest = limit - following.position
        if rest <= 0:
            return rest == 0
        if lock is None:
            ends = (stream.after(following, steps) for steps in range(_SURVIVED + 1))
            if any(0 <= limit - end.position < stream.reach[end.number] for end in ends):
                return True
        if whole_subframes(stream, following.number, rest) is not None:
            return True
        fill = stream.fill(following.position, limit)
        if fill is None or lock is None or rest >= stream.longest:
            return fill is not None
        # A short stretch of fill could be this subframe's own tail, pushed out by extra words.
        others = [
            stream.after(mark, -stream.count),
            stream.after(lock, (mark.number - lock.number) % stream.count),
        ]
        tail = slice(-max(rest // stream.sizes[mark.number], 1), None)
        return any(
            stream.has(other) and (stream.words(other)[tail] != fill).any() for other in others
        )

    def _pair_after(self, mark: Mark, limit: int) -> Mark | None:
        """A subframe that has slipped, and is followed too soon by more damage to give a lock."""
        stream = self.stream
        number = (mark.number + 1) % stream.count
        ending = Mark(limit - int(stream.lengths[number]), number)
        if (
            self.sequential
            and max(mark.position, self._floor - 1)
            < ending.position
            < stream.after(mark, 2).position
            and stream.has(ending)
        ):
            return ending
        stop = min(mark.position + 2 * stream.longest, limit - int(stream.lengths.min()) + 1)
        for found in search(stream, max(mark.position + 1, self._floor), stop, POSSIBLE):
            in_order = (found.number - mark.number - 1) % stream.count < 2
            if (
                in_order
                and self.sequential
                and stream.after(found).position <= limit
                and not self._is_decoy(found)
            ):
                return found
        return None

    def _walk_back(self, lock: Mark, floor: int, last: Mark | None = None) -> None:
        """Keep the subframes on the lock's grid that bad identifiers cut off from it."""
        stream, found, misses, mark = self.stream, [], 0, lock
        while self.sequential and misses <= _SURVIVED:
            if (mark := stream.after(mark, -1)).position < floor:
                break
            inside_last = (
                last and mark.number == last.number and mark.position < stream.after(last).position
            )
            misses = misses + 1 if inside_last or not stream.has(mark) else 0
            if not misses:
                found.append(mark)
        self._keep([m.position for m in reversed(found)], [m.number for m in reversed(found)])


def whole_subframes(stream: Stream, number: int, distance: int) -> int | None:
    """How many subframes, starting with `number`, fill a distance exactly."""
    frames, rest = divmod(distance, stream.frame_length)
    for count in range(stream.count):
        if rest == 0:
            return frames * stream.count + count
        rest -= int(stream.lengths[(number + count) % stream.count])
    return 1 if not stream.geometry.sequential and distance in stream.lengths else None
