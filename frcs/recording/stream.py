"""A dump seen through one packing and one geometry: words and identifiers at any position."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from frcs.recording.dump import Dump
from frcs.recording.geometry import BitField, Geometry
from frcs.recording.packing import SLACK, Integers, Packing, integer_type

WINDOW = 8 * 2**22
"""The most that is read at once, in bits."""


class Mark(NamedTuple):
    """Where a subframe starts, and which of the frame's it is, from 0."""

    position: int
    number: int


class Stream:
    def __init__(self, dump: Dump, packing: Packing, geometry: Geometry) -> None:
        self.dump, self.packing, self.geometry = dump, packing, geometry
        self.end = dump.size * 8
        subframes = geometry.subframes
        self.count = len(subframes)
        self.leads = [packing.padding(s.leading_bits, s.word_bits) for s in subframes]
        self.sizes = [packing.size(s.word_bits) for s in subframes]
        self.lengths = np.array(
            [
                lead + size * s.words + packing.padding(s.trailing_bits, s.word_bits)
                for s, lead, size in zip(subframes, self.leads, self.sizes, strict=True)
            ]
        )
        self.longest, self.frame_length = int(self.lengths.max()), int(self.lengths.sum())
        self.uniform = bool((self.lengths == self.longest).all())
        self.codes = np.array([subframe.code for subframe in subframes])
        self.code_bits = min(sum(field.width for field in s.identifier) for s in subframes)
        # Subframes whose identifiers lie alike are read together.
        alike: dict[object, list[int]] = {}
        for number, s in enumerate(subframes):
            alike.setdefault((s.identifier, s.word_bits, self.leads[number]), []).append(number)
        self._kinds = list(alike.values())
        self.reach = np.array(
            [
                self.leads[n] + self.sizes[n] * (1 + max(field.word for field in s.identifier))
                for n, s in enumerate(subframes)
            ]
        )
        """How much of each subframe is needed to identify it."""

    def after(self, mark: Mark, steps: int = 1) -> Mark:
        """The subframe so many places on, or back, if all are in order."""
        frames, rest = divmod(steps, self.count)
        between = sum(int(self.lengths[(mark.number + i) % self.count]) for i in range(rest))
        position = mark.position + frames * self.frame_length + between
        return Mark(position, (mark.number + steps) % self.count)

    def words(self, mark: Mark, out: Integers | None = None) -> Integers:
        """The words of a subframe; or as many as fill `out`, running on into the next."""
        subframe = self.geometry.subframes[mark.number]
        if out is None:
            out = np.empty(subframe.words, integer_type(subframe.word_bits))
        start = mark.position + self.leads[mark.number]
        stop = start + len(out) * self.sizes[mark.number]
        data = self.dump.read(start >> 3, (stop >> 3) + SLACK)
        self.packing.run(data, start & 7, subframe.word_bits, out)
        return out

    def field(self, positions: Integers, number: int, field: BitField) -> Integers:
        """A field of subframe `number` at each of the positions, which lie close together."""
        bits = self.geometry.subframes[number].word_bits
        offset = self.leads[number] + field.word * self.sizes[number]
        first, last = ((int(end) + offset) >> 3 for end in (positions.min(), positions.max()))
        data = self.dump.read(first, last + SLACK)
        words = self.packing.at(data, positions + (offset - first * 8), bits)
        return words if field.width == bits else (words >> field.shift) & (2**field.width - 1)

    def _code(self, positions: Integers, number: int) -> Integers:
        first, *others = self.geometry.subframes[number].identifier
        code, filled = self.field(positions, number, first), first.width
        for field in others:
            code = code | (self.field(positions, number, field).astype(np.int64) << filled)
            filled += field.width
        return code

    def matches(self, positions: Integers, numbers: Integers) -> NDArray[np.bool_]:
        """Whether each position has the identifier of the subframe that is expected there."""
        found = (positions >= 0) & (positions + self.reach[numbers] <= self.end)
        for kind in self._kinds:
            chosen = found & np.isin(numbers, kind) if len(self._kinds) > 1 else found.copy()
            if chosen.any():
                found[chosen] = (
                    self._code(positions[chosen], kind[0]) == self.codes[numbers[chosen]]
                )
        return found

    def has(self, mark: Mark) -> bool:
        return bool(self.matches(np.array([mark.position]), np.array([mark.number]))[0])

    def identify(self, positions: Integers) -> Integers:
        """The subframe whose identifier each position has, or -1."""
        numbers = np.full(len(positions), -1, np.int16)
        for kind in reversed(self._kinds if len(positions) else []):
            code = self._code(positions, kind[0])
            for number in kind:
                numbers[code == self.geometry.subframes[number].code] = number
        found = np.flatnonzero(numbers >= 0)
        numbers[found[positions[found] + self.reach[numbers[found]] > self.end]] = -1
        return numbers

    def fill(self, start: int, stop: int) -> int | None:
        """The word that a stretch is filled with, if it starts as erased memory does."""
        count = min(stop - start, self.longest) // self.sizes[0]
        if count < 1:
            return None
        bits = self.geometry.subframes[0].word_bits
        words = self.words(Mark(start - self.leads[0], 0), np.empty(count, integer_type(bits)))
        first = int(words[0])
        return first if first in (0, 2**bits - 1) and (words == first).all() else None
