"""The subframes that were found in a file, before they have a place in time."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from frcs.array_types import Flags, Integers
from frcs.recording.sync.erasure import Blanks, SpotChecks, clear_of_fill
from frcs.recording.sync.stream import Stream, SyncPosition

_ADJACENT_FRAMES = 6
"""How far away a frame may be, and still show what the words of a subframe should be."""


@dataclass
class SubframeIndex:
    """A table with a row for each subframe, in the order of the file."""

    stream: Stream
    positions: Integers
    numbers: Integers
    unread: Integers
    """The bits just before each that belong to no subframe."""
    filled: Flags
    erased: Flags
    counters: Integers
    """A column for each of the geometry's counters: its raw value, or -1 where there is none."""
    sums: Integers
    """The sum of a few words, to tell most subframes apart without reading them."""

    @classmethod
    def read(cls, stream: Stream, positions: Integers, numbers: Integers) -> Self:
        whole = clear_of_fill(stream, positions, numbers)
        positions, numbers = positions[whole], numbers[whole]
        ends = positions + stream.lengths[numbers]
        counters, checks = stream.geometry.counters, SpotChecks(stream)
        raws = np.full((len(positions), max(len(counters), 1)), -1)
        for rows in stream.windows(positions, numbers >= 0):
            with stream.holding(positions[rows]):
                checks.read(positions[rows], numbers[rows])
                for i, (subframe, field, *_) in enumerate(counters):
                    if len(own := rows[numbers[rows] == subframe]):
                        raws[own, i] = stream.field(positions[own], subframe, field)
        spots = checks.by_number()
        blanks = Blanks(stream, positions, numbers, raws[:, 0], spots)
        raws[blanks.filled | blanks.erased] = -1
        unread = positions - np.concatenate([positions[:1], ends[:-1]])
        sums = np.zeros(len(positions), np.int16)
        for number, words in enumerate(spots):
            sums[numbers == number] = words.sum(axis=0)
        return cls(stream, positions, numbers, unread, blanks.filled, blanks.erased, raws, sums)

    def __len__(self) -> int:
        return len(self.positions)

    @property
    def counter(self) -> Integers:
        return self.counters[:, 0]

    def fewest_missing(self) -> Integers:
        """Before each row, the fewest missing subframes that restore the order of sync words."""
        return np.append(0, (np.diff(self.numbers) - 1) % self.stream.count)

    def only(self, kept: Flags) -> Self:
        columns = {name: own[kept] for name, own in vars(self).items() if name != "stream"}
        return replace(self, **columns)

    def without(self, given_up: set[int]) -> Self:
        """With some rows counted as bits that belong to no subframe."""
        kept, unread = np.ones(len(self), bool), self.unread.copy()
        kept[list(given_up)] = False
        for row in sorted(given_up - {len(self) - 1}):
            unread[row + 1] += unread[row] + self.stream.lengths[self.numbers[row]]
        unread[kept.argmax()] = 0
        return replace(self, unread=unread).only(kept)

    def sync(self, row: int) -> SyncPosition:
        return SyncPosition(int(self.positions[row]), int(self.numbers[row]))

    def words(self, row: int) -> Integers:
        return self.stream.words(self.sync(row))

    def adjacent(self, number: int, start: int, side: int) -> list[int]:
        """The nearest rows of a number that hold data, from `start` back (-1) or on (1)."""
        stop = start + side * _ADJACENT_FRAMES * self.stream.count
        rows = np.arange(start, min(max(stop, -1), len(self)), side)
        return rows[(self.numbers[rows] == number) & ~self.filled[rows]].tolist()

    def same(self, a: int, b: int) -> bool:
        """Whether two rows are the same data, word for word. Fill is no data."""
        if a < 0 or b >= len(self) or self.sums[a] != self.sums[b]:
            return False
        if self.numbers[a] != self.numbers[b] or self.filled[a]:
            return False
        return self.words(a).tobytes() == self.words(b).tobytes()
