"""Read the words of some frames, and extract the raw value of each sample from them."""

from collections.abc import Iterator, Sequence
from functools import cached_property

import numpy as np

from frcs.array_types import Floats, Integers
from frcs.decoder import arrays
from frcs.decoder.plan import PartPlan, Pattern, Plan
from frcs.recording.time.timeline import ABSENT, Timeline
from frcs.semantics.timing import advance

INFERRED_FRAMES = 32
"""A lost cycle counter is inferred over at most two usual superframes."""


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
        self.damaged_frames = np.flatnonzero(~self.good.all(axis=1))
        self.starts = timeline.starts(first, stop)
        self._samples: dict[Pattern, Samples] = {}
        self._cycles: dict[str, Floats] = {}

    @classmethod
    def read(cls, plan: Plan, timeline: Timeline, first: int, stop: int) -> "Block":
        words = timeline.words(first, stop, np.array(plan.columns, np.intp))
        return cls(plan, timeline, first, stop, words)

    @cached_property
    def bits_set(self) -> dict[int, int]:
        """For each column, the bits that are 1 in any frame."""
        return dict(zip(self.rows, np.bitwise_or.reduce(self.words, axis=1).tolist(), strict=True))

    def samples(self, pattern: Pattern) -> "Samples":
        if pattern not in self._samples:
            self._samples[pattern] = Samples(self, pattern)
        return self._samples[pattern]

    def cycles(self, counter: str) -> Floats:
        """The value of a cycle counter in each frame; NaN where it is not known."""
        if counter not in self._cycles:
            channel = self.plan.counters[counter]
            samples, plan = self.samples(channel.pattern), channel.part_plans[0]
            values = np.round(arrays.convert(plan.part, samples.raw(plan), channel.unit), 6)
            if (misread := self.timeline.misread.get(counter)) is not None:
                values[misread[self.first + samples.frame]] = np.nan
            read = np.flatnonzero(samples.good & ~np.isnan(values))
            frames, first_in_frame = np.unique(samples.frame[read], return_index=True)
            self._cycles[counter] = np.full(self.frames, np.nan)
            self._cycles[counter][frames] = values[read[first_in_frame]]
            if self.plan.geometry.sequential:
                self._infer_cycles(counter, frames)
        return self._cycles[counter]

    def _infer_cycles(self, counter: str, known: Integers) -> None:
        """Fill in the frames between two readings that agree on how many frames those are."""
        values, cycles = self._cycles[counter], np.array(self.plan.cycles[counter])
        places = cycles.searchsorted(values[known]).clip(max=len(cycles) - 1)
        apart, valid = np.diff(known), cycles[places] == values[known]
        times = self.starts[known, self.plan.counters[counter].pattern.subframes[0]]
        steps = np.diff(places) % len(cycles)
        step = np.bincount(np.append(steps[apart == 1], 1)).argmax()  # some count down, or skip
        agree = valid[:-1] & valid[1:] & (steps == step * apart % len(cycles))
        agree &= np.diff(self.timeline.numbers[self.first + known]) == apart
        agree &= np.diff(self.timeline.sides(times)) == 0
        for i in np.flatnonzero(agree & (apart > 1) & (apart <= INFERRED_FRAMES + 1)).tolist():
            between = places[i] + step * np.arange(1, apart[i])
            values[known[i] + 1 : known[i + 1]] = cycles[between % len(cycles)]


class Samples:
    """The samples of one pattern that lie wholly inside the recording, in order of time.

    Most patterns are regular: every slot is in every frame. Their words are taken as whole rows,
    which is what makes decoding fast. The samples of the others are picked one by one.
    """

    def __init__(self, block: Block, pattern: Pattern) -> None:
        self.words, self._rows, self._starts = block.words, block.rows, block.starts
        self.pattern, self.slots = pattern, len(pattern.cycles)
        self._gathered: dict[tuple[tuple[int, int], ...], Integers] = {}
        most = max(map(len, pattern.needs))
        needs = np.array([own + own[:1] * (most - len(own)) for own in pattern.needs])
        offsets, subframes = needs[:, :, 0], needs[:, :, 1]
        self._kept: slice | Integers
        """Which samples exist, out of all the slots of all the frames."""
        self.regular = (
            pattern.counter is None and not offsets.any() and block.plan.geometry.sequential
        )
        if self.regular:
            self._kept = self._inside(block.present, subframes)
            damaged = np.nonzero(~block.good[block.damaged_frames][:, subframes].all(axis=2))
            index = block.damaged_frames[damaged[0]] * self.slots + damaged[1]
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
        """Which samples of an irregular pattern exist, and which of those are good."""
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
        """Which samples would join words from both sides of missing frames."""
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

    def table_rows(self, per_frame: int, of_slot: Sequence[int]) -> Integers:
        """Each sample's row in a table, given the rows in a frame and the row of each slot."""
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

    def pieces(self, plan: PartPlan) -> list[Integers]:
        """The value of each component of a part whose samples all have one shape."""
        pieces = []
        for cells, shifts, width in plan.fields:
            shift = shifts[0] if len(set(shifts)) == 1 else np.array(shifts, np.int8)[self.slot]
            piece = self._gather(cells) >> shift
            piece &= 2**width - 1
            pieces.append(piece)
        return pieces

    def raw(self, plan: PartPlan) -> Integers:
        """The unsigned raw value of each sample of a part."""
        if plan.fields:
            return arrays.joined(self.pieces(plan), plan.shapes[0], plan.part.signed)
        result = np.zeros(self.count, np.int64)
        for shape in set(plan.shapes):  # every slot is read as if it had this shape
            rows = zip(plan.shapes, plan.reads, strict=True)
            reads = tuple(own if alike == shape else own[:1] * len(shape) for alike, own in rows)
            chosen = np.array([alike == shape for alike in plan.shapes])[self.slot]
            result[chosen] = self.raw(PartPlan(plan.part, (shape,), reads))[chosen]
        return result

    def disagreements(self, plan: PartPlan) -> Iterator[tuple[int, np.ndarray]]:
        """Each component that has overlap bits, and the samples in which they differ."""
        shape = plan.shapes[0]
        if plan.fields and any(shared for _, shared in shape):
            pieces = self.pieces(plan)
            for i, (_, shared) in enumerate(shape):
                if shared:
                    below = arrays.joined(pieces[:i], shape[:i], False)
                    top = below >> (sum(width - overlap for width, overlap in shape[:i]) - shared)
                    yield i, top != pieces[i] & (2**shared - 1)
