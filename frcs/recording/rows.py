"""The subframes that were found in a file, in its order, before they have a place in time."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from frcs.recording import counting
from frcs.recording.containers import Integers, integer_type
from frcs.recording.erasure import Blanks, Flags, clear_of_fill
from frcs.recording.stream import Mark, Stream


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

    @classmethod
    def found(cls, stream: Stream, positions: Integers, numbers: Integers) -> Self:
        whole = clear_of_fill(stream, positions, numbers)
        positions, numbers = positions[whole], numbers[whole]
        ends = positions + stream.lengths[numbers]
        counter = counting.readings(stream, positions, numbers)
        blanks = Blanks(stream, positions, numbers, counter)
        counter[blanks.filled | blanks.erased] = -1
        unread = positions - np.concatenate([positions[:1], ends[:-1]])
        return cls(stream, positions, numbers, unread, blanks.filled, blanks.erased, counter)

    def __len__(self) -> int:
        return len(self.positions)

    def only(self, kept: Flags) -> Self:
        return replace(
            self, **{name: own[kept] for name, own in vars(self).items() if name != "stream"}
        )

    def words(self, row: int) -> Integers:
        return self.stream.words(Mark(int(self.positions[row]), int(self.numbers[row])))

    def table(self, first: int, stop: int) -> Integers:
        """The words of some rows, where all subframes are alike; in one read if they touch."""
        stream, words = self.stream, self.stream.geometry.subframes[0].words
        span = self.positions[stop - 1] - self.positions[first]
        if span != (stop - first - 1) * words * stream.sizes[0]:
            return np.array([np.resize(self.words(row), words) for row in range(first, stop)])
        out = np.empty((stop - first) * words, integer_type(stream.geometry.word_bits))
        return stream.words(
            Mark(int(self.positions[first]), int(self.numbers[first])), out
        ).reshape(-1, words)

    def same(self, a: int, b: int) -> bool:
        """Whether two rows are the same data, word for word. Fill is no data."""
        if not (a >= 0 and b < len(self) and self.numbers[a] == self.numbers[b]) or self.filled[a]:
            return False
        return bool((self.words(a) == self.words(b)).all())
