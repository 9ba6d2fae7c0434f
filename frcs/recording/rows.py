"""The subframes that were found in a file, in its order, before they have a place in time."""

from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Self

import numpy as np

from frcs.array_types import Flags, Integers
from frcs.recording import counting
from frcs.recording.erasure import Blanks, Probes, clear_of_fill
from frcs.recording.packing.containers import integer_type
from frcs.recording.sync.stream import Mark, Stream


@dataclass
class Rows:
    stream: Stream
    positions: Integers
    numbers: Integers
    unread: Integers
    """The bits just before each that belong to no subframe."""
    filled: Flags
    erased: Flags
    counter: Integers
    """The raw frame counter; -1 where there is none to be read."""
    sums: Integers
    """Of a few words of each, to tell most rows apart without reading them."""

    @classmethod
    def found(cls, stream: Stream, positions: Integers, numbers: Integers) -> Self:
        whole = clear_of_fill(stream, positions, numbers)
        positions, numbers = positions[whole], numbers[whole]
        ends = positions + stream.lengths[numbers]
        counter, probes = np.full(len(positions), -1), Probes(stream)
        for window in stream.windows(positions, numbers >= 0):
            with stream.holding(positions[window]):
                counter[window] = counting.readings(stream, positions[window], numbers[window])
                probes.read(positions[window], numbers[window])
        probed = probes.by_number()
        blanks = Blanks(stream, positions, numbers, counter, probed)
        counter[blanks.filled | blanks.erased] = -1
        unread = positions - np.concatenate([positions[:1], ends[:-1]])
        sums = np.zeros(len(positions), np.int16)
        for number, words in enumerate(probed):
            sums[numbers == number] = words.sum(axis=0)
        return cls(stream, positions, numbers, unread, blanks.filled, blanks.erased, counter, sums)

    def __len__(self) -> int:
        return len(self.positions)

    def only(self, kept: Flags) -> Self:
        return replace(
            self, **{name: own[kept] for name, own in vars(self).items() if name != "stream"}
        )

    def without(self, given_up: set[int]) -> Self:
        """With some rows counted as bits that belong to no subframe."""
        kept, unread = np.ones(len(self), bool), self.unread.copy()
        kept[list(given_up)] = False
        for row in sorted(given_up - {len(self) - 1}):
            unread[row + 1] += unread[row] + self.stream.lengths[self.numbers[row]]
        unread[kept.argmax()] = 0
        return replace(self, unread=unread).only(kept)

    def mark(self, row: int) -> Mark:
        return Mark(int(self.positions[row]), int(self.numbers[row]))

    def fellows(self, row: int, side: int) -> list[int]:
        """The nearest rows of the same number that hold data: earlier for -1, and later for 1."""
        reach = 4 * self.stream.count
        first = max(row - reach, 0) if side < 0 else row + 1
        near = slice(first, row if side < 0 else first + reach)
        found = np.flatnonzero((self.numbers[near] == self.numbers[row]) & ~self.filled[near])
        return [first + i for i in found.tolist()[::side]]

    def words(self, row: int) -> Integers:
        return self.stream.words(self.mark(row))

    def table(self, first: int, stop: int) -> Integers:
        """The words of some rows, where all subframes are alike; in one read if they touch."""
        stream, words = self.stream, self.stream.geometry.subframes[0].words
        span = self.positions[stop - 1] - self.positions[first]
        if span != (stop - first - 1) * words * stream.sizes[0]:
            return np.array([np.resize(self.words(row), words) for row in range(first, stop)])
        out = np.empty((stop - first) * words, integer_type(stream.geometry.word_bits))
        return stream.words(self.mark(first), out).reshape(-1, words)

    def same(self, a: int, b: int) -> bool:
        """Whether two rows are the same data, word for word. Fill is no data."""
        if a < 0 or b >= len(self) or self.sums[a] != self.sums[b]:
            return False
        if self.numbers[a] != self.numbers[b] or self.filled[a]:
            return False
        return self.words(a).tobytes() == self.words(b).tobytes()

    def counts_on_without(self, run: range, way: counting.Counting) -> bool:
        """Whether the counter runs on across the place of some rows, once they are dropped."""
        count = self.stream.count
        before = range(run.start - 1, max(run.start - 3 * count, 0) - 1, -1)
        after = range(run.stop, min(run.stop + 3 * count, len(self)))
        first, last = (next((r for r in s if self.counter[r] >= 0), -1) for s in (before, after))
        if min(first, last) < 0:
            return False
        numbers = (
            self.numbers[first : run.start].tolist() + self.numbers[run.stop : last + 1].tolist()
        )
        frames = sum((b - a - 1) % count + 1 for a, b in pairwise(numbers)) // count
        return way.spans(self.counter[[first, last]], frames)
