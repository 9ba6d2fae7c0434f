"""When samples are taken, and which samples of a parameter's parts belong together."""

import math
from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Mapping, Sequence
from functools import cached_property
from itertools import accumulate, pairwise
from typing import NamedTuple

from frcs import limits
from frcs.model.layout import COUNTER_NAME, Layout
from frcs.model.location import Sample, TimeOffset
from frcs.model.parameter import Parameter, Part
from frcs.semantics.formulas import convert

Cycles = Sequence[int]
"""The values that a cycle counter runs through, ascending."""


class PartSample(NamedTuple):
    """The sample that one part gives to a value. It is recorded `frame` frames after the value."""

    sample: Sample
    frame: int = 0


class Slot(NamedTuple):
    """A recurring value of a parameter, with a sample of each of its parts."""

    cycle: int | None
    """The counter's value in the frames that have this slot; None for every frame."""
    subframe: int
    offset: float
    """Seconds from the start of the subframe."""
    part_samples: tuple[PartSample, ...]


def counter_name(parameter: Parameter) -> str | None:
    """The cycle counter that a parameter follows, if any."""
    for part in parameter.terms:
        if part.superframe:
            return part.superframe.counter
    return None


def counters_of(layout: Layout, parameters: list[Parameter]) -> list[Parameter]:
    """The cycle counters that any of these parameters follow."""
    names = {part.superframe.counter for p in parameters for part in p.terms if part.superframe}
    return [p for p in layout.parameters if p.name in names]


def counter_cycles(counter: Parameter) -> range:
    """The values that a cycle counter runs through: its stated range, or what its bits hold.

    One more than the limit stands for any number past it.
    """
    part = counter.terms[0]
    ends = counter.range
    if ends is None:
        width = min(max(part.width, 1), 16)
        ends = (0, (1 << width) - 1)
        if part.conversions and width == part.width:
            ends = (convert(part, ends[0]), convert(part, ends[1]))
    if not all(map(math.isfinite, ends)):
        return range(16)
    low, high = math.ceil(min(ends)), math.floor(max(ends))
    gain = abs(part.linear[0]) if part.linear else 1
    step = int(gain) if gain % 1 == 0 and 1 < gain <= high - low else 1
    return range(low, max(low, high) + 1, step)[: limits.SUPERFRAME_FRAMES + 1]


def weight(part: Part) -> float:
    """What the lowest bit of a part is worth."""
    if not 0 < part.width <= limits.SAMPLE_BITS:
        return math.inf
    step = abs(convert(part, 1) - convert(part, 0))
    return step if step > 0 else math.inf


class Timing:
    """The timing of the parameters of one layout."""

    def __init__(self, layout: Layout, seen: Mapping[str, Cycles] | None = None) -> None:
        """`seen` has the cycles of counters that a recording shows to skip some of their range."""
        self.layout = layout
        self.records = layout.subframes
        self.seconds = [float(record.seconds_per_subframe) for record in self.records]
        self.starts = [0.0, *map(float, accumulate(r.seconds_per_subframe for r in self.records))]
        self.frame_seconds = self.starts[-1]
        self._cycles: dict[str, Cycles] = dict(seen or {})

    @cached_property
    def by_name(self) -> dict[str, Parameter]:
        return {parameter.name: parameter for parameter in reversed(self.layout.parameters)}

    @cached_property
    def counters(self) -> list[str]:
        """The names of the cycle counters, whether or not any parameter follows them yet."""
        parts = (part for parameter in self.layout.parameters for part in parameter.terms)
        names = [*(part.superframe.counter for part in parts if part.superframe), COUNTER_NAME]
        return [name for name in dict.fromkeys(names) if name in self.by_name]

    def holds(self, subframe: int, word: int) -> bool:
        known = 0 < subframe <= len(self.records)
        return known and 0 < word <= self.records[subframe - 1].words_per_subframe

    def cycles(self, counter: str) -> Cycles:
        if counter not in self._cycles:
            found = self.by_name.get(counter)
            self._cycles[counter] = range(16) if found is None else counter_cycles(found)
        return self._cycles[counter]

    def rate(self, parameter: Parameter) -> float:
        """Samples per second."""
        return max(map(self.part_rate, parameter.terms))

    def part_rate(self, part: Part) -> float:
        rate = len(part.samples) / (self.frame_seconds or math.inf)
        if part.superframe is None:
            return rate
        return rate * len(set(part.superframe.cycles)) / len(self.cycles(part.superframe.counter))

    def offsets(self, part: Part) -> list[float]:
        """Each sample's seconds from the start of its subframe."""
        spaced: dict[int, list[tuple[int, int]]] = defaultdict(list)
        offsets = []
        for index, sample in enumerate(part.samples):
            first = sample.components[0]
            if sample.time_offset is TimeOffset.EQUAL_SPACED:
                spaced[first.subframe].append((first.word, index))
            if isinstance(sample.time_offset, float):
                offsets.append(sample.time_offset)
            else:
                words = self.records[first.subframe - 1].words_per_subframe
                offsets.append((first.word - 1) / words * self.seconds[first.subframe - 1])
        for subframe, samples in spaced.items():
            for rank, (_, index) in enumerate(sorted(samples)):
                offsets[index] = rank / len(samples) * self.seconds[subframe - 1]
        return offsets

    def slots(self, parameter: Parameter) -> list[Slot]:
        """Every value that a parameter has in a frame or a superframe, in order of time.

        The fastest part sets the pace. Parts at that rate pair up in order; a slower part holds.
        """
        parts = parameter.terms
        counter = counter_name(parameter)
        cycles = None if counter is None else self.cycles(counter)
        own = [self._own_slots(part, cycles) for part in parts]
        if len(own) == 1:
            return own[0]
        lead = min(
            range(len(parts)),
            key=lambda i: (-len(own[i]), 0 if parameter.text else weight(parts[i])),
        )
        columns = [_paired(own[lead], slots, cycles or range(1)) for slots in own]
        rows = zip(*columns, strict=True)
        return [slot._replace(part_samples=row) for slot, row in zip(own[lead], rows, strict=True)]

    def times(self, parameter: Parameter) -> list[float]:
        """The seconds of each slot from the start of its frame, or of the frame of cycle 0."""
        return [
            (slot.cycle or 0) * self.frame_seconds + self.starts[slot.subframe - 1] + slot.offset
            for slot in self.slots(parameter)
        ]

    def _own_slots(self, part: Part, cycles: Cycles | None) -> list[Slot]:
        timed = list(zip(part.samples, self.offsets(part), strict=True))
        if cycles is None:
            slots = [Slot(None, s.subframe, offset, (PartSample(s),)) for s, offset in timed]
        else:
            slots = []
            for cycle in set(part.superframe.cycles) if part.superframe else cycles:
                for sample, offset in timed:
                    shift = sample.components[0].frame_offset  # the time is the first component's
                    at = advance(cycle, shift, cycles)
                    slots.append(Slot(at, sample.subframe, offset, (PartSample(sample, -shift),)))
        return sorted(slots, key=lambda slot: (slot.cycle or 0, slot.subframe, slot.offset))


def advance(cycle: int, frames: int, cycles: Cycles) -> int:
    """The counter's value so many frames later."""
    return cycles[(position(cycle, cycles) + frames) % len(cycles)] if frames else cycle


def position(cycle: int, cycles: Cycles) -> int:
    """How many frames into the superframe the counter has this value."""
    return bisect_left(cycles, cycle)


def retime_if_lengthened(part: Part, words: int) -> None:
    """For a source that gives no times: the samples of a lengthened frame are equally spaced."""
    if is_lengthened(part, words):
        for sample in part.samples:
            sample.time_offset = TimeOffset.EQUAL_SPACED


def is_lengthened(part: Part, words: int) -> bool:
    """Whether samples that are timed by their words fill only the start of their subframes.

    A frame that was made longer keeps its old words there, evenly spaced over a half, a quarter or
    an eighth of the subframe. They are still sampled evenly in time.
    """
    by_subframe: dict[int, list[int]] = defaultdict(list)
    if len({sample.components[0].word for sample in part.samples}) == 1:  # as most are
        return False
    for sample in part.samples:
        if sample.time_offset not in (TimeOffset.WORD_OFFSET, TimeOffset.NOT_SPECIFIED):
            return False
        by_subframe[sample.subframe].append(sample.components[0].word)

    def fills(own: list[int], share: int) -> bool:
        step = words / share / len(own)  # words are whole numbers, so allow an eighth of it
        even = all(abs(b - a - step) <= step / 8 for a, b in pairwise(sorted(own)))
        return len(own) > 1 and max(own) <= words / share and even

    return bool(by_subframe) and any(
        all(fills(own, share) for own in by_subframe.values()) for share in (2, 4, 8)
    )


def _paired(lead: list[Slot], slots: list[Slot], cycles: Cycles) -> list[PartSample]:
    """For each slot of the leading part, the sample of another part that goes with it."""

    def paired(slot: Slot, target: Slot, turns: int = 0) -> PartSample:
        sample, frame = slot.part_samples[0]
        later = position(slot.cycle or 0, cycles) - position(target.cycle or 0, cycles)
        return PartSample(sample, frame + later + turns * len(cycles))

    if len(slots) == len(lead):
        return [paired(slot, target) for slot, target in zip(slots, lead, strict=True)]
    # A slower sample takes over at the nearest leading sample in its subframe, or else the next.
    beside: dict[tuple[int, int], list[float]] = defaultdict(list)
    for target in lead:
        beside[target.cycle or 0, target.subframe].append(target.offset)
    starts = []
    for slot in slots:
        where = (slot.cycle or 0, slot.subframe)
        after = bisect_right(beside[where], slot.offset)
        near = beside[where][max(after - 1, 0) : after + 1] or [slot.offset]
        starts.append((*where, min((abs(o - slot.offset), o) for o in near)[1]))
    held = (bisect_right(starts, (t.cycle or 0, t.subframe, t.offset)) - 1 for t in lead)
    return [paired(slots[i], target, -(i < 0)) for i, target in zip(held, lead, strict=True)]
