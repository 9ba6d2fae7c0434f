"""A dump seen through one packing and one geometry: words and identifiers at any position."""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple

import numpy as np

from frcs.array_types import Bytes, Flags, Integers
from frcs.recording.files.dump import Dump
from frcs.recording.geometry import BitField, Geometry
from frcs.recording.packing.containers import SLACK, integer_type
from frcs.recording.packing.forms import Packing

READ_BITS = 8 * 2**22
"""The most that is read at once, so that memory does not grow with the file."""


class SyncPosition(NamedTuple):
    """Where a subframe starts, and its number."""

    position: int
    number: int


class Stream:
    """All sizes and lengths are in bits of the file."""

    def __init__(self, dump: Dump, packing: Packing, geometry: Geometry) -> None:
        self.dump, self.packing, self.geometry = packing.view(dump), packing, geometry
        subframes, container = geometry.subframes, packing.container
        self.count, self.step = len(subframes), container.step
        self.leads = [container.padding(s.leading_bits, s.word_bits) for s in subframes]
        self.word_sizes = [container.size(s.word_bits) for s in subframes]
        # A status word counts as the end of the subframe before it, so the last one lacks it.
        self.status = self.word_sizes[0] * packing.status
        self.end = self.dump.size * 8 + self.status
        self.slack = 8 + self.status + 8 * (packing.swapped is not None)
        """Fewer bits than this at an end of the file are no data."""
        self.length_of = [
            lead + size * s.words + container.padding(s.trailing_bits, s.word_bits) + self.status
            for s, lead, size in zip(subframes, self.leads, self.word_sizes, strict=True)
        ]
        self.lengths = np.array(self.length_of)
        """Of each subframe. `length_of` has the same as a list, which is quicker for one item."""
        self._held: tuple[int, Bytes] | None = None
        self.longest, self.frame_length = int(self.lengths.max()), int(self.lengths.sum())
        self.uniform = bool((self.lengths == self.longest).all())
        self.codes = np.array([subframe.code for subframe in subframes])
        code_bits = min(sum(field.width for field in s.identifier) for s in subframes)
        self.evidence = max(
            code_bits - (0 if geometry.sequential else math.log2(self.count) / 2), 0.5
        )
        """The evidence, in bits, that one identifier gives."""
        # Subframes whose identifiers lie alike are read together.
        alike: dict[object, list[int]] = {}
        for number, s in enumerate(subframes):
            alike.setdefault((s.identifier, s.word_bits, self.leads[number]), []).append(number)
        self._kinds = list(alike.values())
        self.identifier_ends = np.array(
            [
                self.leads[n] + self.word_sizes[n] * (1 + max(field.word for field in s.identifier))
                for n, s in enumerate(subframes)
            ]
        )
        """How much of each subframe is needed to identify it."""

    def after(self, sync: SyncPosition, steps: int = 1) -> SyncPosition:
        """The subframe so many places on, or back, if all are in order."""
        if self.uniform:
            return SyncPosition(
                sync.position + steps * self.longest, (sync.number + steps) % self.count
            )
        frames, rest = divmod(steps, self.count)
        between = sum([self.length_of[(sync.number + i) % self.count] for i in range(rest)])
        position = sync.position + frames * self.frame_length + between
        return SyncPosition(position, (sync.number + steps) % self.count)

    def whole_subframes(self, number: int, distance: int) -> int | None:
        """How many subframes, starting with `number`, fill a distance exactly."""
        if self.uniform:
            return None if distance % self.longest else distance // self.longest
        frames, rest = divmod(distance, self.frame_length)
        for count in range(self.count):
            if rest == 0:
                return frames * self.count + count
            rest -= self.length_of[(number + count) % self.count]
        return 1 if not self.geometry.sequential and distance in self.length_of else None

    def offset(self, position: int) -> int:
        """The byte of the file that a position lies in."""
        return self.dump.offset(position >> 3)

    def windows(self, positions: Integers, chosen: Flags) -> list[Integers]:
        """The indexes of the chosen positions, in groups that lie close enough to read at once."""
        indexes = np.flatnonzero(chosen)
        edges = np.flatnonzero(np.diff(positions[indexes] // READ_BITS)) + 1
        return np.split(indexes, edges) if len(indexes) else []

    @contextmanager
    def holding(self, positions: Integers) -> Iterator[None]:
        """Read the file once for several questions about the subframes at these positions."""
        first, last = int(positions[0]) >> 3, (int(positions[-1]) + self.longest) >> 3
        self._held = first, self.dump.read(first, last + SLACK)
        try:
            yield
        finally:
            self._held = None

    def _around(self, positions: Integers, offsets: Integers) -> tuple[Bytes, Integers]:
        """Some bytes, and where in them each offset from each of the ascending positions lies."""
        last = (int(positions[-1] + offsets[-1]) >> 3) + SLACK
        first, data = self._held or (start := int(positions[0]) >> 3, self.dump.read(start, last))
        return data, (positions - first * 8)[:, None] + offsets

    def words_at(self, positions: Integers, number: int, words: Integers) -> Integers:
        """Some words of subframe `number`, with a row for each of the ascending positions."""
        if not len(words):
            return np.empty((len(positions), 0), np.int16)
        data, places = self._around(positions, self.leads[number] + words * self.word_sizes[number])
        bits = self.geometry.subframes[number].word_bits
        return self.packing.at(data, places.ravel(), bits).reshape(places.shape)

    def spare_bits(self, positions: Integers, number: int, words: Integers) -> Integers:
        """Likewise, what aligned words of 16 bits hold beside their data."""
        data, places = self._around(positions, self.leads[number] + words * self.word_sizes[number])
        stored = self.packing.container.at(data, places, 16)
        bits = self.geometry.subframes[number].word_bits
        return stored & (2 ** (16 - bits) - 1) if self.packing.left else stored >> bits

    def words(self, sync: SyncPosition, out: Integers | None = None) -> Integers:
        """The words of a subframe; or as many as fill `out`, running on into the next."""
        subframe = self.geometry.subframes[sync.number]
        if out is None:
            out = np.empty(subframe.words, integer_type(subframe.word_bits))
        start = sync.position + self.leads[sync.number]
        stop = start + len(out) * self.word_sizes[sync.number]
        data = self.dump.read(start >> 3, (stop >> 3) + SLACK)
        self.packing.run(data, start & 7, subframe.word_bits, out)
        return out

    def field(self, positions: Integers, number: int, field: BitField) -> Integers:
        """A field of subframe `number` at each of the positions, which lie close together."""
        bits = self.geometry.subframes[number].word_bits
        offset = self.leads[number] + field.word * self.word_sizes[number]
        first, last = ((int(end) + offset) >> 3 for end in (positions.min(), positions.max()))
        first, data = self._held or (first, self.dump.read(first, last + SLACK))
        words = self.packing.at(data, positions + (offset - first * 8), bits)
        return words if field.width == bits else (words >> field.shift) & (2**field.width - 1)

    def _code(self, positions: Integers, number: int) -> Integers:
        first, *others = self.geometry.subframes[number].identifier
        code, filled = self.field(positions, number, first), first.width
        for field in others:
            code = code | (self.field(positions, number, field).astype(np.int64) << filled)
            filled += field.width
        return code

    def matches(self, positions: Integers, numbers: Integers) -> Flags:
        """Whether each position has the identifier of the subframe that is expected there."""
        found = (positions >= 0) & (positions + self.identifier_ends[numbers] <= self.end)
        for kind in self._kinds:
            chosen = found & np.isin(numbers, kind) if len(self._kinds) > 1 else found.copy()
            if chosen.any():
                codes = self._code(positions[chosen], kind[0])
                found[chosen] = codes == self.codes[numbers[chosen]]
        return found

    def has(self, sync: SyncPosition) -> bool:
        """Like `matches`, but quicker for one position."""
        if not 0 <= sync.position <= self.end - self.identifier_ends[sync.number]:
            return False
        subframe, code = self.geometry.subframes[sync.number], 0
        words = np.empty(1 + max(f.word for f in subframe.identifier), np.int64)
        self.words(sync, words)
        for field in reversed(subframe.identifier):
            code = code << field.width | int(words[field.word]) >> field.shift & 2**field.width - 1
        return code == subframe.code

    def identify(self, positions: Integers) -> Integers:
        """The subframe whose identifier each position has, or -1."""
        numbers = np.full(len(positions), -1, np.int16)
        for index, number in self._identified(positions):
            numbers[index] = number
        return numbers

    def _identified(self, positions: Integers) -> Iterator[tuple[Integers, int]]:
        """For each subframe, the indexes of the positions that have its identifier."""
        for kind in reversed(self._kinds if len(positions) else []):
            code = self._code(positions, kind[0])
            for number in kind:
                found = (code == self.geometry.subframes[number].code).nonzero()[0]
                yield found[positions[found] <= self.end - self.identifier_ends[number]], number

    def syncs_between(self, start: int, stop: int) -> dict[int, int]:
        """The number of every identifier between two positions, by its position."""
        start = -(-max(start, 0) // self.step) * self.step
        every = np.arange(start, min(stop, self.end), self.step)
        found = {at: n for index, n in self._identified(every) for at in every[index].tolist()}
        return dict(sorted(found.items()))

    def erased_before(self, position: int) -> bool:
        return self.fill(max(position - self.longest, 0), position - self.status) is not None

    def fill(self, start: int, stop: int) -> int | None:
        """The word that a stretch is filled with, if it starts as erased memory does."""
        count = min(stop - start, self.longest) // self.word_sizes[0]
        if count < 1:
            return None
        bits = self.geometry.subframes[0].word_bits
        words = self.words(
            SyncPosition(start - self.leads[0], 0), np.empty(count, integer_type(bits))
        )
        first = int(words[0])
        return first if first in (0, 2**bits - 1) and (words == first).all() else None
