"""Some frames of a recording, and the samples that each pattern has in them."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import compress

import numpy as np

from frcs.array_types import Floats, Integers
from frcs.decoder import arrays
from frcs.decoder.plan import Channel, PartPlan, Pattern, Plan
from frcs.recording.time.timeline import ABSENT, Timeline
from frcs.semantics.timing import advance

INFERRED_FRAMES = 32
"""The longest span over which a lost counter is inferred."""


class Block:
    """The words that a plan reads, in frames `first` up to `stop`: a row for each word."""

    def __init__(
        self, plan: Plan, timeline: Timeline, first: int, stop: int, words: Integers
    ) -> None:
        self.plan, self.timeline, self.first, self.words = plan, timeline, first, words
        self.frames = stop - first
        self.rows = {column: row for row, column in enumerate(plan.columns)}
        self.present = timeline.positions[first:stop] != ABSENT
        self.good = timeline.positions[first:stop] >= 0
        self.flawed = np.flatnonzero(~self.good.all(axis=1))
        """The frames that are not wholly good."""
        self.starts = timeline.starts(first, stop)
        self._samples: dict[Pattern, Samples] = {}
        self._cycles: dict[str, Floats] = {}

    @classmethod
    def read(cls, plan: Plan, timeline: Timeline, first: int, stop: int) -> "Block":
        words = timeline.words(first, stop, np.array(plan.columns, np.intp))
        return cls(plan, timeline, first, stop, words)

    @cached_property
    def zeros(self) -> set[Channel]:
        """The numbers that have no offset and no bit that is ever set, as many discretes have."""
        channels, reads = self.plan.unbiased
        owner, column, mask = np.array(reads, np.int64).reshape(-1, 3).T
        used = np.bitwise_or.reduce(self.words, axis=1)[np.searchsorted(self.plan.columns, column)]
        return set(compress(channels, np.bincount(owner, used & mask) == 0))

    def samples(self, pattern: Pattern) -> "Samples":
        if pattern not in self._samples:
            self._samples[pattern] = Samples(self, pattern)
        return self._samples[pattern]

    def cycles(self, counter: str) -> Floats:
        """The counter's value in each frame. Where it is lost, both sides must agree on it."""
        if counter in self._cycles:
            return self._cycles[counter]
        channel, cycles = self.plan.counters[counter], self.plan.cycles[counter]
        samples, part_plan = self.samples(channel.pattern), channel.part_plans[0]
        values = np.round(arrays.convert(part_plan.part, samples.raw(part_plan), channel.unit), 6)
        values[samples.damaged] = np.nan
        read = np.flatnonzero(~np.isnan(values))
        known, first_in_frame = np.unique(samples.frame[read], return_index=True)
        result = np.full(self.frames, np.nan)
        result[known] = readings = values[read[first_in_frame]]
        order = np.array(cycles)
        places = order.searchsorted(readings).clip(max=len(order) - 1)
        apart, valid = np.diff(known), order[places] == readings
        unbroken = np.diff(self.timeline.numbers[self.first + known]) == apart
        unbroken &= (
            np.diff(self.timeline.sides(self.starts[known, channel.pattern.subframes[0]])) == 0
        )
        agree = valid[:-1] & valid[1:] & ((np.diff(places) - apart) % len(order) == 0) & unbroken
        for i in np.flatnonzero(agree & (apart > 1) & (apart <= INFERRED_FRAMES + 1)).tolist():
            if self.plan.geometry.sequential:
                between = places[i] + np.arange(1, apart[i])
                result[known[i] + 1 : known[i + 1]] = order[between % len(order)]
        self._cycles[counter] = result
        return result


class Samples:
    """The samples of one pattern that lie wholly inside the recording, in order of time.

    Most patterns have every slot in every frame. Their words are gathered as whole rows, which
    is what makes decoding fast; the others are picked one by one.
    """

    def __init__(self, block: Block, pattern: Pattern) -> None:
        self.words, self._rows, self._starts = block.words, block.rows, block.starts
        self.pattern, self.slots = pattern, len(pattern.cycles)
        self._gathered: dict[tuple[tuple[int, int], ...], Integers] = {}
        most = max(map(len, pattern.needs))
        needs = np.array([own + own[:1] * (most - len(own)) for own in pattern.needs])
        offsets, subframes = needs[:, :, 0], needs[:, :, 1]
        self._word_bits = block.plan.geometry.word_bits
        self._kept: slice | Integers
        self.regular = (
            pattern.counter is None and not offsets.any() and block.plan.geometry.sequential
        )
        if self.regular:
            self._kept = self._inside(block.present, subframes)
            damaged = np.nonzero(~block.good[block.flawed][:, subframes].all(axis=2))
            index = block.flawed[damaged[0]] * self.slots + damaged[1]
            good = np.ones(block.frames * self.slots, bool)
            good[index] = False
            good = good[self._kept]
        else:
            self._kept, good = self._pick(block, offsets, subframes)
        self.count = len(good)
        if block.timeline.seams and (most > 1 or pattern.counter):
            good &= ~self._across_seams(block, offsets, subframes)
        self.good, self.damaged = good, np.flatnonzero(~good)

    def _inside(self, present: np.ndarray, subframes: Integers) -> slice | Integers:
        """Only the first and the last frame can lie partly outside the file."""
        first, last = (list(present[end][subframes].all(axis=1)) for end in (0, -1))
        start, after = first.count(False), last.count(False)
        if len(present) > 1 and not any(first[:start]) and all(last[: self.slots - after]):
            return slice(start, len(present) * self.slots - after)
        return np.flatnonzero(present[:, subframes].all(axis=2))

    def _pick(
        self, block: Block, offsets: Integers, subframes: Integers
    ) -> tuple[Integers, np.ndarray]:
        pattern, counter = self.pattern, self.pattern.counter
        if counter is None:
            index = np.arange(block.frames * self.slots)
        else:
            index = np.flatnonzero(
                block.cycles(counter)[:, None] == np.array(pattern.cycles, float)
            )
        frame, slot = np.divmod(index, self.slots)
        wanted = frame[:, None] + offsets[slot]
        frames = wanted.clip(0, block.frames - 1)
        inside = (frames == wanted) & block.present[frames, subframes[slot]]
        good = block.good[frames, subframes[slot]]
        if counter is not None and offsets.any():  # the other frames must be of this superframe
            cycles, found = block.plan.cycles[counter], block.cycles(counter)[frames]
            rows = zip(pattern.cycles, offsets.tolist(), strict=True)
            due = np.array([[advance(cycle or 0, n, cycles) for n in row] for cycle, row in rows])
            good &= found == due[slot]
            inside &= ~np.isnan(found) | block.present[frames].all(axis=2)
        kept = np.flatnonzero(inside.all(axis=1))
        if not block.plan.geometry.sequential:
            starts = block.starts[frame[kept], np.array(pattern.subframes)[slot[kept]]]
            kept = kept[np.argsort(starts, kind="stable")]
        return index[kept], good.all(axis=1)[kept]

    def _across_seams(self, block: Block, offsets: Integers, subframes: Integers) -> np.ndarray:
        count = block.present.shape[1]
        places = offsets * count + subframes
        low, high = places.min(axis=1), places.max(axis=1)
        if self.pattern.counter:
            reading = block.plan.counters[self.pattern.counter].pattern.subframes[0]
            low, high = np.minimum(low, reading), np.maximum(high, reading)
        start, seams = (self.frame + block.first) * count, np.array(block.timeline.seams)
        before, after = (seams.searchsorted(start + end[self.slot]) for end in (low, high))
        return np.asarray(before != after)

    @cached_property
    def _index(self) -> Integers:
        kept = self._kept
        return np.arange(kept.start, kept.stop) if isinstance(kept, slice) else kept

    @cached_property
    def frame(self) -> Integers:
        """Each sample's frame in the block."""
        return self._index // self.slots

    @cached_property
    def slot(self) -> Integers:
        return self._index % self.slots

    def spread(self, per_frame: int, of_slot: Sequence[int]) -> Integers:
        """Each sample's place, if a frame has so many, and each slot has one of them."""
        if self.regular:
            starts = np.arange(self.words.shape[1]) * per_frame
            return (starts[:, None] + np.array(of_slot)).ravel()[self._kept]
        return self.frame * per_frame + np.array(of_slot)[self.slot]

    def times(self, offsets: Sequence[float]) -> Floats:
        subframes = np.array(self.pattern.subframes)
        if self.regular:
            return (self._starts[:, subframes] + offsets).ravel()[self._kept]
        return self._starts[self.frame, subframes[self.slot]] + np.array(offsets)[self.slot]

    def cells(self, of_slots: Sequence[tuple[int, int]]) -> tuple[Integers, Integers]:
        """Where in the block's words each sample lies, given a frame and a column for each slot."""
        rows = np.array([self._rows[column] for _, column in of_slots])
        frames = np.array([frame for frame, _ in of_slots])
        return rows[self.slot], self.frame + frames[self.slot]

    def _gather(self, cells: tuple[tuple[int, int], ...]) -> Integers:
        if (found := self._gathered.get(cells)) is None:
            rows = [self._rows[column] for _, column in cells]
            if not self.regular:
                found = self.words[self.cells(cells)]
            elif len(rows) == 1:
                found = self.words[rows[0], self._kept]
            else:
                table = np.empty((self.words.shape[1], len(rows)), self.words.dtype)
                for slot, row in enumerate(rows):
                    table[:, slot] = self.words[row]
                found = table.ravel()[self._kept]
            self._gathered[cells] = found
        return found

    def pieces(self, part_plan: PartPlan) -> list[Integers]:
        """The value of each component, for a part whose samples are all made alike."""
        pieces = []
        for cells, shifts, width in part_plan.components:
            shift = shifts[0] if len(shifts) == 1 else np.array(shifts, np.int8)[self.slot]
            words = self._gather(cells)
            piece = words >> shift if any(shifts) else words
            if min(shifts) + width < self._word_bits:
                piece = np.bitwise_and(piece, 2**width - 1, out=None if piece is words else piece)
            pieces.append(piece)
        return pieces

    def raw(self, part_plan: PartPlan) -> Integers:
        """The unsigned raw value of each sample of a part."""
        if part_plan.components:
            return arrays.joined(self.pieces(part_plan), part_plan.shapes[0], part_plan.part.signed)
        result = np.zeros(self.count, np.int64)
        for shape in set(part_plan.shapes):  # slots of another shape read their first word, in vain
            rows = zip(part_plan.shapes, part_plan.reads, strict=True)
            reads = tuple(own if alike == shape else own[:1] * len(shape) for alike, own in rows)
            chosen = np.array([alike == shape for alike in part_plan.shapes])[self.slot]
            result[chosen] = self.raw(PartPlan(part_plan.part, (shape,), reads))[chosen]
        return result

    def disagreements(self, part_plan: PartPlan) -> Iterator[tuple[int, np.ndarray]]:
        """Each component that has overlap bits, and the samples in which they differ."""
        shape = part_plan.shapes[0]
        if part_plan.components and any(shared for _, shared in shape):
            pieces = self.pieces(part_plan)
            for i, (_, shared) in enumerate(shape):
                if shared:
                    below = arrays.joined(pieces[:i], shape[:i], False)
                    top = below >> (sum(width - overlap for width, overlap in shape[:i]) - shared)
                    yield i, top != pieces[i] & (2**shared - 1)
