"""A layout compiled into what to read, for file decoding, live decoding and encoding alike."""

import copy
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from frcs.memory import no_collection
from frcs.model import Component, Layout, Parameter, Part
from frcs.recording.geometry import BitField, FrameCounter, Geometry, Subframe
from frcs.semantics.ranges import identifier_code, too_wide
from frcs.semantics.timing import Cycles, PartSample, Timing, counter_name, counters_of, weight

Shape = tuple[tuple[int, int], ...]
"""The width and overlap of each component of a sample."""


class Read(NamedTuple):
    """Where one component of a sample lies. Everything counts from 0."""

    frame: int
    """Counted from the frame in which the sample is timed."""
    subframe: int
    column: int
    """The word, counted through the whole frame."""
    shift: int


class Field(NamedTuple):
    """One component in all the slots."""

    cells: tuple[tuple[int, int], ...]
    """The frame and the column in each slot."""
    shifts: tuple[int, ...]
    width: int


@dataclass(eq=False)
class PartPlan:
    """Where a part is recorded: the shape and the reads of its sample in each slot."""

    part: Part
    shapes: tuple[Shape, ...]
    reads: tuple[tuple[Read, ...], ...]

    @cached_property
    def fields(self) -> list[Field]:
        """The reads by component. Empty if the shape differs between slots, which is rare."""
        if len(set(self.shapes)) > 1:
            return []
        fields = []
        for reads, (width, _) in zip(zip(*self.reads, strict=True), self.shapes[0], strict=True):
            frames, _, columns, shifts = zip(*reads, strict=True)
            fields.append(Field(tuple(zip(frames, columns, strict=True)), shifts, width))
        return fields


@dataclass(frozen=True, eq=False)
class Pattern:
    """When a parameter is sampled. Each sample of a frame, or of a superframe, is a slot.

    Parameters with the same pattern share the work of finding which samples are damaged.
    """

    counter: str | None
    cycles: tuple[int | None, ...]
    subframes: tuple[int, ...]
    needs: tuple[tuple[tuple[int, int], ...], ...]
    """For each slot, the frames and subframes that it reads."""


@dataclass(frozen=True, eq=False)
class Channel:
    """One parameter, compiled."""

    parameter: Parameter
    pattern: Pattern
    offsets: tuple[float, ...]
    """For each slot, the seconds from the start of its subframe."""
    part_plans: tuple[PartPlan, ...]

    @cached_property
    def converted(self) -> bool:
        return not any(part.conversions and part.described for part in self.parameter.terms)

    @property
    def unit(self) -> str:
        return self.parameter.unit if self.converted else ""

    @cached_property
    def coarse_to_fine(self) -> list[int]:
        """The indexes of the parts, by significance. Text has its first character first."""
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
        spot_checks: Sequence[Parameter] = (),
        seen: Mapping[str, Cycles] | None = None,
    ) -> None:
        self.layout, self.timing = layout, Timing(layout, seen)
        self.chosen, self.spot_checks = chosen, list(spot_checks)
        """The spot checks are a few parameters whose values can show whether the layout fits."""
        counters = counters_of(layout, chosen)
        self.too_wide = [p.name for p in chosen if too_wide(p)]
        """These are left out."""
        self.geometry = _geometry(layout, Timing(layout) if seen else self.timing)
        self._first_words = self.geometry.first_words
        self._patterns: dict[object, Pattern] = {}
        self.channels = {p.name: self.compile(p) for p in chosen if p.name not in self.too_wide}
        self.counters = {p.name: self.channels.get(p.name) or self.compile(p) for p in counters}
        self.cycles = {name: self.timing.cycles(name) for name in self.counters}

    @cached_property
    def columns(self) -> list[int]:
        """The words of the frame that are read."""
        channels = [*self.channels.values(), *self.counters.values()]
        slots = (reads for c in channels for plan in c.part_plans for reads in plan.reads)
        return sorted({read.column for reads in slots for read in reads})

    @cached_property
    def overlapping(self) -> list[tuple[str, PartPlan]]:
        """The parts that have overlap bits, and the names of their parameters."""
        plans = ((name, plan) for name, c in self.channels.items() for plan in c.part_plans)
        return [(name, plan) for name, plan in plans if any(bits for _, bits in plan.shapes[0])]

    def only(self, parameter: Parameter) -> "Plan":
        """For one parameter, which need not be in the layout, without compiling the rest again."""
        other = copy.copy(self)
        other.channels = {parameter.name: self.compile(parameter)}
        for cached in ("columns", "overlapping"):
            vars(other).pop(cached, None)
        return other

    def compile(self, parameter: Parameter) -> Channel:
        cycles, subframes, offsets, part_samples = zip(*self.timing.slots(parameter), strict=True)
        part_plans = tuple(map(self._part_plan, parameter.terms, zip(*part_samples, strict=True)))
        by_slot = zip(*[plan.reads for plan in part_plans], strict=True)
        needs = [tuple(sorted({read[:2] for reads in slot for read in reads})) for slot in by_slot]
        key = counter_name(parameter), cycles, tuple([n - 1 for n in subframes]), tuple(needs)
        if (pattern := self._patterns.get(key)) is None:
            pattern = self._patterns[key] = Pattern(*key)
        return Channel(parameter, pattern, offsets, part_plans)

    def _part_plan(self, part: Part, part_samples: Sequence[PartSample]) -> PartPlan:
        shapes, reads = [], []
        for sample, frame in part_samples:
            shape, own = [], []
            for component in sample.components:
                shape.append((component.width, component.overlap))
                own.append(self.read(component, frame))
            shapes.append(tuple(shape))
            reads.append(tuple(own))
        return PartPlan(part, tuple(shapes), tuple(reads))

    def read(self, component: Component, frame: int = 0) -> Read:
        subframe = component.subframe - 1
        column = self._first_words[subframe] + component.word - 1
        return Read(frame + component.frame_offset, subframe, column, component.bits[0] - 1)


def _bit_field(component: Component) -> BitField:
    return BitField(component.word - 1, component.bits[0] - 1, component.width)


def frame_counter(whole: Component) -> FrameCounter:
    """One that counts through all its bits."""
    return FrameCounter(whole.subframe - 1, _bit_field(whole), 2**whole.width)


def _geometry(layout: Layout, timing: Timing) -> Geometry:
    identifiers = {p.samples[0].subframe: p for p in layout.parameters if p.record_identifier}
    subframes = tuple(
        Subframe(
            record.words_per_subframe,
            tuple(map(_bit_field, identifiers[number].samples[0].components)),
            identifier_code(identifiers[number]) or 0,
            record.bits_per_word,
            record.leading_bits or 0,
            record.trailing_bits or 0,
            float(record.seconds_per_subframe),
        )
        for number, record in enumerate(layout.subframes, 1)
    )
    cycle_counters = tuple(_cycle_counters(timing))
    # Without a frame counter, the longest-running cycle counter shows missing or repeated frames.
    longest = max(cycle_counters, key=lambda counter: counter.period, default=None)
    counter = frame_counter(layout.frame_counter) if layout.frame_counter else longest
    return Geometry(subframes, layout.header.sequential, counter, cycle_counters)


def _cycle_counters(timing: Timing) -> Iterator[FrameCounter]:
    """Those that are one plain field in every frame."""
    for name in timing.counters:
        p = timing.by_name[name]
        if p.samples and not p.superframe and p.linear and 0 < p.linear[0] <= 4096:
            cycles = timing.cycles(name)
            period = round((cycles[-1] - cycles[0]) / max(p.linear[0], 1e-3)) + 1
            first, *others = p.samples[0].components
            if not others and timing.holds(first.subframe, first.word) and first.bits[0] > 0:
                yield FrameCounter(first.subframe - 1, _bit_field(first), period, name)
