"""Subframes that have their identifier and their length, and yet hold no data, or not only data.

Unused words look erased too. So a subframe is always compared with its fellows: the subframes of
the same number in the frames around it.
"""

import numpy as np

from frcs.array_types import Flags, Integers
from frcs.recording.sync.stream import Mark, Stream

_PLAIN_FILL = 8
"""So many words of fill in a row are no chance."""

_VANISHED = 16
"""So many words that are in use do not all fall to zero at once. Of ones, half as many do not."""


def clear_of_fill(stream: Stream, positions: Integers, numbers: Integers) -> Flags:
    """False for each subframe that the erased memory after it reaches into."""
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


class Probes:
    """A few words from all over each subframe."""

    def __init__(self, stream: Stream) -> None:
        self.stream, self._words = stream, []
        for subframe in stream.geometry.subframes:
            stride = min(max(subframe.words // 12, 4), 40)
            taken = {field.word for field in subframe.identifier}
            spread = range(stride // 2, subframe.words, stride)
            self._words.append(np.array([word for word in spread if word not in taken], int))
        self._tables: list[list[Integers]] = [
            [np.empty((0, len(w)), np.int16)] for w in self._words
        ]

    def read(self, positions: Integers, numbers: Integers) -> None:
        """Add the next subframes."""
        for number in np.flatnonzero(np.bincount(numbers)).tolist():
            own = positions[numbers == number]
            self._tables[number].append(self.stream.table(own, number, self._words[number]))

    def by_number(self) -> list[Integers]:
        """For each number, a row for each probed word and a column for each such subframe."""
        return [np.ascontiguousarray(np.concatenate(own).T) for own in self._tables]


class Blanks:
    """Which subframes are `filled`: an identifier and nothing else; and which are partly `erased`.

    Only those whose probes look blank are read whole.
    """

    def __init__(
        self,
        stream: Stream,
        positions: Integers,
        numbers: Integers,
        counter: Integers,
        probes: list[Integers],
    ) -> None:
        self.stream, self.positions, self.numbers = stream, positions, numbers
        self.filled, self.erased, self._zeros = np.zeros((3, len(positions)), bool)
        for number, probed in enumerate(probes):
            rows = np.flatnonzero(numbers == number)
            if len(probed) > 1 and len(rows):
                self._whole(rows, probed)
                self._partly(rows, probed)
        self._stopped(counter)

    def _data(self, rows: Integers) -> Integers:
        """The words, but for the identifier, of some subframes of one number that lie together."""
        subframe = self.stream.geometry.subframes[number := int(self.numbers[rows[0]])]
        words = np.setdiff1d(
            np.arange(subframe.words), [field.word for field in subframe.identifier]
        )
        return self.stream.table(self.positions[rows], number, words)

    def _ones(self, row: int) -> int:
        return int(2 ** self.stream.geometry.subframes[self.numbers[row]].word_bits - 1)

    def _whole(self, rows: Integers, probes: Integers) -> None:
        """All ones are always fill. All zeros are, if many words were in use on both sides."""
        for value, flags in ((self._ones(rows[0]), self.filled), (0, self._zeros)):
            suspects = np.zeros(len(self.positions), bool)
            suspects[rows[(probes == value).all(axis=0)]] = True
            if value or not suspects[rows].all() or self.stream.geometry.counter:
                for own in self.stream.windows(self.positions, suspects):
                    flags[own] = (self._data(own) == value).all(axis=1)
        for start, stop in runs(self._zeros[rows]):
            sides = [rows[i : i + 1] for i in (start - 1, stop) if 0 <= i < len(rows)]
            in_use = [self._data(side)[0] != 0 for side in sides]
            if in_use and np.logical_and.reduce(in_use).sum() >= _VANISHED:
                self.filled[rows[start:stop]] = True

    def _partly(self, rows: Integers, probes: Integers) -> None:
        """A run of blank words is erased if the fellows on both sides use many of them."""
        for value, least in ((self._ones(rows[0]), _VANISHED // 2), (0, 2 * _VANISHED)):
            blank = probes == value
            vanished = blank.copy()
            vanished[:, 1:] &= ~blank[:, :-1]
            vanished[:, :-1] &= ~blank[:, 1:]
            # Zeros come and go in ordinary data, so it takes more of them to raise suspicion.
            unusual = (blank[:-1] & blank[1:] & (vanished[:-1] | vanished[1:])).any(axis=0)
            unusual &= bool(value) | (vanished.sum(axis=0, dtype=np.int16) > 1)
            suspects = unusual & ~self.filled[rows] & ~self._zeros[rows]
            for i in np.flatnonzero(suspects).tolist() if len(rows) > 1 else ():
                self.erased[rows[i]] |= self._has_vanished(
                    rows[max(i - 1, 0) : i + 2], min(i, 1), value, least
                )

    def _has_vanished(self, rows: Integers, own: int, value: int, least: int) -> bool:
        def blank(row: int) -> Flags:
            return (
                self.stream.words(Mark(int(self.positions[row]), int(self.numbers[row]))) == value
            )

        if b"\x01" * least not in (blanks := blank(rows[own])).tobytes():
            return False
        in_use = ~np.logical_or.reduce([blank(row) for row in rows if row != rows[own]])
        return any(in_use[start:stop].sum() >= least for start, stop in runs(blanks))

    def _stopped(self, counter: Integers) -> None:
        """Zeros are also fill where they hold a counter still that moves elsewhere."""
        if (counter > 0).any():
            for start, stop in runs(self._zeros):
                if (counter[start:stop] == 0).sum() > 1:
                    self.filled[start:stop] = True


def runs(flags: Flags) -> list[list[int]]:
    """Where each run of true flags starts and stops."""
    edges = np.flatnonzero(np.diff(flags, prepend=False, append=False))
    runs: list[list[int]] = edges.reshape(-1, 2).tolist()
    return runs
