"""Decode a recording a chunk at a time, so that memory stays small."""

import copy
import math
from collections.abc import Iterator
from typing import NamedTuple

from frcs.decoder.block import INFERRED_FRAMES, Block
from frcs.decoder.buffers import BufferedSeries, Buffers
from frcs.decoder.plan import Plan
from frcs.decoder.repairs import Unwrapping
from frcs.decoder.series import Series, Unwrappers, aligned_counts
from frcs.recording.files.dump import Dump
from frcs.recording.framing import Progress, frame
from frcs.recording.packing.forms import packings_named
from frcs.recording.time.timeline import Timeline
from frcs.semantics.formulas import convert
from frcs.semantics.timing import Cycles


class Chunk(NamedTuple):
    """Some frames of a recording, in a block that also holds their neighbours for context."""

    block: Block
    unwrappers: Unwrappers
    own: range
    """Its frames, among those of the block."""

    def series(self, name: str, buffers: Buffers | None = None) -> Series:
        """Over the whole block. It is not kept, so its arrays go when it does."""
        of = self.block.plan.channels[name], self.block, self.unwrappers
        return BufferedSeries(*of, buffers) if buffers else Series(*of)

    def owned(self, series: Series) -> slice:
        """Those of a series' samples that belong to this chunk, and to no other."""
        return slice(*series.samples.frame.searchsorted([self.own.start, self.own.stop]).tolist())

    def unconverted(self, series: Series) -> int:
        """How many of those were read, but have no value."""
        if not len(series.values) or not len(series.unconverted):
            return 0
        own = self.owned(series)
        return int(((series.unconverted >= own.start) & (series.unconverted < own.stop)).sum())


class Decoder:
    """One recording, framed and ready to be read through a plan."""

    def __init__(
        self,
        plan: Plan,
        dump: Dump,
        packing: str | None = None,
        progress: Progress = lambda _: None,
    ) -> None:
        packings = packings_named(packing) if packing else ()
        self.timeline = frame(dump, plan.geometry, packings, progress, plan.layout.packing)
        self._adopt(plan)

    def through(self, plan: Plan) -> "Decoder":
        """The same recording, for other parameters of the same layout."""
        other = copy.copy(self)
        other._adopt(plan)  # noqa: SLF001
        return other

    def _adopt(self, plan: Plan) -> None:
        seen, self.unreached_cycles = _cycles_seen(plan, self.timeline)
        if seen:
            plan = Plan(plan.layout, plan.chosen, plan.spot_checks, seen)
        self.plan = plan
        longest = max(map(len, plan.cycles.values()), default=1)
        self._margin = INFERRED_FRAMES + 3 * longest + 8
        """Frames of context: to infer a counter, join a superframe's parts and hold a value."""
        self._unwrappers = self._find_wraps()

    def whole(self, start: float = 0, end: float = math.inf) -> Chunk:
        return next(self.chunks(self.timeline.frames, start, end))

    def chunks(self, frames: int, start: float = 0, end: float = math.inf) -> Iterator[Chunk]:
        """Of at most that many frames each. Together they cover the time from `start` to `end`."""
        return self._chunks(self.plan, frames, self._unwrappers, self.frames_between(start, end))

    def frames_between(self, start: float, end: float) -> range:
        """With one more at each end, whose samples may be timed into the window."""
        timeline = self.timeline
        if (start, end) == (0, math.inf) or not timeline.geometry.sequential:
            return range(timeline.frames)
        first, stop = timeline.starts(0, timeline.frames)[:, 0].searchsorted([start, end]).tolist()
        return range(max(first - 2, 0), min(stop + 1, timeline.frames))

    def _chunks(
        self, plan: Plan, frames: int, unwrappers: Unwrappers, wanted: range
    ) -> Iterator[Chunk]:
        total = self.timeline.frames
        for start in wanted[::frames]:
            end = min(start + frames, wanted.stop)
            first, stop = max(start - self._margin, 0), min(end + self._margin, total)
            own = range(start - first, end - first)
            yield Chunk(Block.read(plan, self.timeline, first, stop), unwrappers, own)

    def _find_wraps(self) -> Unwrappers:
        """Unwrapping depends on both ends of a recording, so it takes a pass of its own."""
        unwrappers = {
            (name, i): Unwrapping(part.width, part.signed, self.timeline.sides)
            for name, channel in self.plan.channels.items()
            for i, part in enumerate(channel.parameter.terms)
            if channel.unwraps(i)
        }
        if unwrappers:
            plan = Plan(
                self.plan.layout, [self.plan.channels[name].parameter for name, _ in unwrappers]
            )
            for chunk in self._chunks(plan, 2**14, {}, range(self.timeline.frames)):
                for (name, index), unwrapper in unwrappers.items():
                    series = chunk.series(name)
                    own = chunk.owned(series)
                    raws = [series.samples.raw(part) for part in series.channel.part_plans]
                    counts, good = aligned_counts(series, index, raws), series.samples.good[own]
                    unwrapper.see(series.time[own][good], counts[own][good])
        return unwrappers


def _cycles_seen(plan: Plan, timeline: Timeline) -> tuple[dict[str, Cycles], set[int]]:
    """The cycles of a counter that skips values or wraps early, as only the recording shows.

    If parameters need other cycles, those are given instead.
    """
    counter, counting = plan.geometry.counter, timeline.counting
    if not (counter and counter.name and counting) or counting.period >= counter.period:
        return {}, set()
    cycles = [round(convert(plan.timing.by_name[counter.name], raw)) for raw in counting.values()]
    parts = (part for parameter in plan.layout.parameters for part in parameter.terms)
    used = {
        c
        for p in parts
        if p.superframe and p.superframe.counter == counter.name
        for c in p.superframe.cycles
    }
    unreached = used.difference(cycles)
    return {} if unreached else {counter.name: cycles}, unreached
