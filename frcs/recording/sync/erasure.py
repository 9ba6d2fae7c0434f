"""Find subframes that have their identifier and their length, and yet hold fill or erased memory.

Unused words look erased too. So a subframe is always compared with the same subframe of the
adjacent frames.
"""

import numpy as np

from frcs.array_types import Flags, Integers
from frcs.recording.sync.stream import Stream, SyncPosition

_FILL_WORDS = 8
"""So many words of all ones in a row, or of zeros after a subframe, are no chance."""

_ZEROED_WORDS = 16
"""So many words that are in use do not all fall to zero at once."""

_COMPARED_FRAMES = 4
"""This many frames on each side show which words at the end of a subframe are unused."""

_SPOT_CHECKS, _SPOT_SPACING = 12, (4, 40)
"""The words of each subframe that are read to find suspects, and the limits of their spacing.

Reading every word would double the time to decode.
"""


def clear_of_fill(stream: Stream, positions: Integers, numbers: Integers) -> Flags:
    """False for each subframe that the erased memory after it reaches into."""

    def words(row: int) -> Integers:
        return stream.words(SyncPosition(int(positions[row]), int(numbers[row])))

    ends, nexts = positions + stream.lengths[numbers], np.append(positions[1:], stream.end)
    whole, reach = np.ones(len(positions), bool), _COMPARED_FRAMES * stream.count
    for row in np.flatnonzero(nexts > ends).tolist():
        end, stop = int(ends[row]), int(nexts[row])
        if (fill := stream.fill(end, min(stop, end + _FILL_WORDS * stream.word_sizes[0]))) is None:
            continue
        tail = int(np.append(words(row)[::-1] != fill, True).argmax())
        if tail >= (_FILL_WORDS if stream.fill(end, stop) is None else 1):
            around = range(max(row - reach, 0), min(row + reach + 1, len(ends)))
            alike = [other for other in around if other != row and numbers[other] == numbers[row]]
            whole[row] = bool(alike) and all((words(n)[-tail:] == fill).all() for n in alike)
    return whole


class SpotChecks:
    """A few words from all over each subframe."""

    def __init__(self, stream: Stream) -> None:
        self.stream, self._words = stream, []
        for subframe in stream.geometry.subframes:
            stride = int(np.clip(subframe.words // _SPOT_CHECKS, *_SPOT_SPACING))
            taken = {field.word for field in subframe.identifier}
            spread = range(stride // 2, subframe.words, stride)
            self._words.append(np.array([word for word in spread if word not in taken], int))
        self._read: list[list[Integers]] = [[np.empty((0, len(w)), np.int16)] for w in self._words]

    def read(self, positions: Integers, numbers: Integers) -> None:
        """Add the next subframes."""
        for number in np.flatnonzero(np.bincount(numbers)).tolist():
            own = positions[numbers == number]
            self._read[number].append(self.stream.words_at(own, number, self._words[number]))

    def by_number(self) -> list[Integers]:
        """For each number, a row for each word and a column for each such subframe."""
        return [np.ascontiguousarray(np.concatenate(own).T) for own in self._read]


class Blanks:
    """Which subframes are `filled`: an identifier and nothing else; and which are partly `erased`.

    Only those whose spot checks look blank are read whole.
    """

    def __init__(
        self,
        stream: Stream,
        positions: Integers,
        numbers: Integers,
        counter: Integers,
        spot_checks: list[Integers],
    ) -> None:
        self.stream, self.positions, self.numbers = stream, positions, numbers
        self.filled, self.erased, self._zeros = np.zeros((3, len(positions)), bool)
        for number, spots in enumerate(spot_checks):
            rows = np.flatnonzero(numbers == number)
            if len(spots) > 1 and len(rows):
                ones = 2 ** stream.geometry.subframes[number].word_bits - 1
                self._find_filled(rows, spots, ones)
                self._find_erased(rows, spots, ones, _FILL_WORDS)
                self._find_erased(rows, spots, 0, 2 * _ZEROED_WORDS)
        # Zeros are also fill where they stop a counter that moves elsewhere.
        for start, stop in runs(self._zeros) if (counter > 0).any() else ():
            self.filled[start:stop] |= (counter[start:stop] == 0).sum() > 1

    def _data(self, rows: Integers) -> Integers:
        """The words, but for the identifier, of some subframes of one number that lie together."""
        subframe = self.stream.geometry.subframes[number := int(self.numbers[rows[0]])]
        words = np.delete(np.arange(subframe.words), [field.word for field in subframe.identifier])
        return self.stream.words_at(self.positions[rows], number, words)

    def _find_filled(self, rows: Integers, spots: Integers, ones: int) -> None:
        """All ones are always fill. All zeros are, if many words were in use on both sides."""
        for value, flags in ((ones, self.filled), (0, self._zeros)):
            suspects = np.zeros(len(self.positions), bool)
            suspects[rows[(spots == value).all(axis=0)]] = True
            if value or not suspects[rows].all() or self.stream.geometry.counter:
                for own in self.stream.windows(self.positions, suspects):
                    flags[own] = (self._data(own) == value).all(axis=1)
        for start, stop in runs(self._zeros[rows]):
            sides = [rows[i : i + 1] for i in (start - 1, stop) if 0 <= i < len(rows)]
            in_use = [self._data(side)[0] != 0 for side in sides]
            if in_use and np.logical_and.reduce(in_use).sum() >= _ZEROED_WORDS:
                self.filled[rows[start:stop]] = True

    def _find_erased(self, rows: Integers, spots: Integers, value: int, least: int) -> None:
        """A run of one value is erased memory if the adjacent frames use `least` of its words."""
        blank = spots == value
        only_here = blank.copy()
        only_here[:, 1:] &= ~blank[:, :-1]
        only_here[:, :-1] &= ~blank[:, 1:]
        suspects = (blank[:-1] & blank[1:] & (only_here[:-1] | only_here[1:])).any(axis=0)
        if value == 0:  # zeros come and go in ordinary data
            suspects &= only_here.sum(axis=0, dtype=np.int16) > 1
        suspects &= ~self.filled[rows] & ~self._zeros[rows]
        for i in np.flatnonzero(suspects).tolist() if len(rows) > 1 else ():
            if b"\x01" * least in (own := self._words(rows[i]) == value).tobytes():
                adjacent = [row for row in rows[max(i - 1, 0) : i + 2] if row != rows[i]]
                in_use = np.logical_and.reduce([self._words(row) != value for row in adjacent])
                self.erased[rows[i]] |= any(in_use[a:b].sum() >= least for a, b in runs(own))

    def _words(self, row: int) -> Integers:
        return self.stream.words(SyncPosition(int(self.positions[row]), int(self.numbers[row])))


def runs(flags: Flags) -> list[list[int]]:
    """Where each run of true flags starts and stops."""
    return np.flatnonzero(np.diff(flags, prepend=False, append=False)).reshape(-1, 2).tolist()
