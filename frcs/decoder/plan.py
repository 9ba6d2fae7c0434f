"""A layout compiled into what to read, for file decoding, live decoding and encoding alike."""

import copy
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from operator import itemgetter
from typing import Any, NamedTuple

from frcs.memory import no_collection
from frcs.model import Component, Layout, Parameter, Part, TimeOffset
from frcs.recording.geometry import BitField, FrameCounter, Geometry, Subframe
from frcs.semantics.ranges import identifier_code, too_wide
from frcs.semantics.timing import Cycles, Take, Timing, counter_name, counters_of, weight

Shape = tuple[tuple[int, int], ...]
"""The width and overlap of each component of a sample."""


class Read(NamedTuple):
    """One component: frames from its value's own, subframe and word of the frame, from 0."""

    frame: int
    subframe: int
    column: int
    shift: int


class Column(NamedTuple):
    """One component in all the slots: where its words are, how far it is shifted, how wide."""

    cells: tuple[tuple[int, int], ...]
    """The frame and the column of each read."""
    shifts: tuple[int, ...]
    """One if all slots agree."""
    width: int


@dataclass(eq=False)
class PartPlan:
    """A part, and for each slot of its parameter the shape and the reads of its sample."""

    part: Part
    shapes: tuple[Shape, ...]
    reads: tuple[tuple[Read, ...], ...]

    @cached_property
    def components(self) -> list[Column]:
        """Empty unless the samples of all slots are made alike."""
        if len(set(self.shapes)) > 1:
            return []
        found = []
        for reads, (width, _) in zip(zip(*self.reads, strict=True), self.shapes[0], strict=True):
            frames, _, columns, shifts = zip(*reads, strict=True)
            cells = tuple(zip(frames, columns, strict=True))
            found.append(Column(cells, shifts[:1] if len(set(shifts)) == 1 else shifts, width))
        return found


@dataclass(frozen=True, eq=False)
class Pattern:
    """When a parameter's values recur. Parameters that share a pattern share the bookkeeping."""

    counter: str | None
    cycles: tuple[int | None, ...]
    subframes: tuple[int, ...]
    needs: tuple[tuple[tuple[int, int], ...], ...]
    """For each slot, the frames and subframes that it reads."""


@dataclass(frozen=True, eq=False)
class Channel:
    parameter: Parameter
    pattern: Pattern
    offsets: tuple[float, ...]
    part_plans: tuple[PartPlan, ...]

    @cached_property
    def converted(self) -> bool:
        return not any(
            part_plan.part.conversions and part_plan.part.described for part_plan in self.part_plans
        )

    @property
    def unit(self) -> str:
        return self.parameter.unit if self.converted else ""

    @cached_property
    def coarse_to_fine(self) -> list[int]:
        """The part_plans by significance. Text has its first character first."""
        order = list(range(len(self.part_plans)))
        if len(order) == 1 or self.parameter.text:
            return order
        return sorted(order, key=lambda i: (weight(self.part_plans[i].part), i), reverse=True)

    def unwraps(self, index: int) -> bool:
        own = self.parameter.unwrap and index == self.coarse_to_fine[0]
        return (own or self.part_plans[index].part.unwrap) and not self.parameter.text


class Plan:
    """What to read for some parameters of a layout that has no errors; see `frcs.planning`."""

    @no_collection()
    def __init__(
        self,
        layout: Layout,
        chosen: list[Parameter],
        witnesses: Sequence[Parameter] = (),
        seen: Mapping[str, Cycles] | None = None,
    ) -> None:
        self.layout, self.timing = layout, Timing(layout, seen)
        self.chosen, self.witnesses = chosen, list(witnesses)
        """Witnesses are a few parameters whose values can show whether the layout fits."""
        counters = counters_of(layout, chosen)
        self.too_wide = [p.name for p in chosen if too_wide(p)]
        """These are left out."""
        self.geometry = _geometry(layout, Timing(layout) if seen else self.timing)
        self._first_words = self.geometry.first_words
        self._patterns: dict[tuple[object, ...], Pattern] = {}
        self.channels = {p.name: self.compile(p) for p in chosen if not too_wide(p)}
        self.counters = {p.name: self.channels.get(p.name) or self.compile(p) for p in counters}
        self.cycles = {name: self.timing.cycles(name) for name in self.counters}

    @cached_property
    def columns(self) -> list[int]:
        """The words of the frame that are read."""
        channels = [*self.channels.values(), *self.counters.values()]
        return sorted(
            {r.column for c in channels for t in c.part_plans for reads in t.reads for r in reads}
        )

    @cached_property
    def overlapping(self) -> list[tuple[str, PartPlan]]:
        """The part_plans that have overlap bits, and the names of their parameters."""
        part_plans = (
            (name, part_plan)
            for name, channel in self.channels.items()
            for part_plan in channel.part_plans
        )
        return [
            (name, part_plan)
            for name, part_plan in part_plans
            if any(shared for _, shared in part_plan.shapes[0])
        ]

    @cached_property
    def unbiased(self) -> tuple[list[Channel], list[int]]:
        """The channels that are zero if their bits are. For each of their reads in turn, the
        channel's index, the column and the mask."""
        channels: list[Channel] = []
        flat: list[int] = []
        for channel in self.channels.values():
            part_plan, *others = channel.part_plans
            if (
                others
                or channel.parameter.text
                or not (linear := part_plan.part.linear)
                or linear[1]
            ):
                continue
            for shape, reads in zip(part_plan.shapes, part_plan.reads, strict=True):
                for i, read in enumerate(reads):
                    flat += len(channels), read.column, (1 << shape[i][0]) - 1 << read.shift
            channels.append(channel)
        return channels, flat

    def only(self, parameter: Parameter) -> "Plan":
        """For one parameter, which need not be in the layout, without compiling the rest again."""
        other = copy.copy(self)
        other.channels = {parameter.name: self.compile(parameter)}
        for name, member in vars(Plan).items():
            if isinstance(member, cached_property):
                vars(other).pop(name, None)
        return other

    def compile(self, parameter: Parameter) -> Channel:
        return self._plain(parameter) or self._general(parameter)

    def _pattern(self, *fields: Any) -> Pattern:
        """One object for equal fields."""
        if (found := self._patterns.get(fields)) is None:
            found = self._patterns[fields] = Pattern(*fields)
        return found

    def _plain(self, p: Parameter) -> Channel | None:
        """What `_general` gives, sooner, where each sample is one run of bits timed by its word."""
        if p.parts or p.superframe:
            return None
        places = []
        for sample in p.samples:
            if len(sample.components) > 1 or sample.time_offset is not TimeOffset.WORD_OFFSET:
                return None
            component = sample.components[0]
            places.append((component.subframe - 1, component.word - 1, component.bits[0] - 1))
        places.sort(key=itemgetter(0, 1))
        subframes, records = tuple([place[0] for place in places]), self.geometry.subframes
        needs = tuple([((0, n),) for n in subframes])
        pattern = self._pattern(None, (None,) * len(places), subframes, needs)
        reads = [(Read(0, n, self._first_words[n] + word, shift),) for n, word, shift in places]
        offsets = [word / records[n].words * records[n].seconds for n, word, _ in places]
        part_plan = PartPlan(p, (((p.width, 0),),) * len(places), tuple(reads))
        return Channel(p, pattern, tuple(offsets), (part_plan,))

    def _general(self, parameter: Parameter) -> Channel:
        slots = self.timing.slots(parameter)
        part_plans = tuple(
            self._part_plan(part, [slot.takes[i] for slot in slots])
            for i, part in enumerate(parameter.terms)
        )
        needs = tuple(
            [
                (reads[0][0][:2],)
                if len(reads) == len(reads[0]) == 1
                else tuple(sorted({read[:2] for own in reads for read in own}))
                for reads in zip(*[part_plan.reads for part_plan in part_plans], strict=True)
            ]
        )
        counter = counter_name(parameter)
        cycles, subframes, offsets, _ = zip(*slots, strict=True)
        pattern = self._pattern(counter, cycles, tuple(n - 1 for n in subframes), needs)
        return Channel(parameter, pattern, offsets, part_plans)

    def _part_plan(self, part: Part, takes: list[Take]) -> PartPlan:
        shapes: list[Shape] = []
        reads: list[tuple[Read, ...]] = []
        for sample, frame in takes:
            if len(components := sample.components) == 1:  # nearly all are
                low, high = components[0].bits
                shapes.append(((high - low + 1, 0),))
                reads.append((self.read(components[0], frame),))
            else:
                shapes.append(tuple([(c.width, c.overlap) for c in components]))
                reads.append(tuple([self.read(c, frame) for c in components]))
        return PartPlan(part, tuple(shapes), tuple(reads))

    def read(self, component: Component, frame: int = 0) -> Read:
        subframe = component.subframe - 1
        column = self._first_words[subframe] + component.word - 1
        return Read(frame + component.frame_offset, subframe, column, component.bits[0] - 1)


def _field(component: Component) -> BitField:
    return BitField(component.word - 1, component.bits[0] - 1, component.width)


def frame_counter(whole: Component) -> FrameCounter:
    """One that counts through all its bits."""
    return FrameCounter(whole.subframe - 1, _field(whole), 2**whole.width)


def _geometry(layout: Layout, timing: Timing) -> Geometry:
    identifiers = {p.samples[0].subframe: p for p in layout.parameters if p.record_identifier}
    subframes = tuple(
        Subframe(
            record.words_per_subframe,
            tuple(map(_field, identifiers[number].samples[0].components)),
            identifier_code(identifiers[number]) or 0,
            record.bits_per_word,
            record.leading_bits or 0,
            record.trailing_bits or 0,
            float(record.seconds_per_subframe),
        )
        for number, record in enumerate(layout.subframes, 1)
    )
    return Geometry(subframes, layout.header.sequential, _counter(layout, timing))


def _counter(layout: Layout, timing: Timing) -> FrameCounter | None:
    """The field that shows whether frames are missing or repeated: the longest-running counter."""
    if whole := layout.frame_counter:
        return frame_counter(whole)
    found = []
    for name in timing.counters:
        p = timing.by_name[name]
        if p.samples and not p.superframe and p.linear and 0 < p.linear[0] <= 4096:
            cycles = timing.cycles(name)
            period = round((cycles[-1] - cycles[0]) / max(p.linear[0], 1e-3)) + 1
            first, *others = p.samples[0].components
            if not others and timing.holds(first.subframe, first.word) and first.bits[0] > 0:
                found.append(FrameCounter(first.subframe - 1, _field(first), period, name))
    return max(found, key=lambda counter: counter.period, default=None)
