"""Make a recording from a layout and values."""

import math
from collections.abc import Callable, Iterator, Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from frcs.array_types import Bytes, Floats, Integers
from frcs.decoder import inverse
from frcs.decoder.block import Block, Samples
from frcs.decoder.plan import Channel, PartPlan, Plan
from frcs.errors import EncodeError, UsageError
from frcs.model import Layout, Parameter
from frcs.numerals import has_decimal_comma
from frcs.recording.files.dump import Dump
from frcs.recording.packing.containers import Aligned, Container, integer_type
from frcs.recording.packing.forms import packings_named
from frcs.recording.sync.stream import Stream
from frcs.recording.time.timeline import ABSENT, Timeline
from frcs.semantics.timing import Timing
from frcs.wording import counted, quoted, suggestion

Values = ArrayLike | Callable[[Floats], ArrayLike]

_MOST_WORDS = 2**30
"""A recording is made in memory, and this is 2 GB of it."""


def filled_in(layout: Layout) -> list[str]:
    """The parameters that every recording needs, and so every encoder's plan."""
    return [*Timing(layout).counters, *(p.name for p in layout.parameters if p.record_identifier)]


class Encoder:
    def __init__(self, plan: Plan, seconds: float, packing: str | None) -> None:
        self.plan, self.layout = plan, (layout := plan.layout)
        self.packing = packings_named(packing or layout.packing or "aligned-le")[0]
        geometry = self.plan.geometry
        if not 0 < seconds / geometry.starts[-1] * geometry.first_words[-1] <= _MOST_WORDS:
            raise UsageError(
                f"The seconds must be above 0, and give at most {_MOST_WORDS:,} words."
            )
        frames = math.ceil(seconds / geometry.starts[-1] - 1e-9) or 1
        timeline = Timeline(
            Stream(Dump(b"", ""), self.packing, geometry),
            np.zeros((frames, len(geometry.subframes)), np.int64),
        )
        timeline.positions[timeline.starts(0, frames) >= max(seconds - 1e-9, 1e-12)] = ABSENT
        words = np.zeros((len(self.plan.columns), frames), integer_type(geometry.word_bits))
        self.block = Block(self.plan, timeline, 0, frames, words)
        self._taken = np.zeros_like(words)
        self._written: list[Channel] = []

    def recording(self, values: Mapping[str, Values]) -> bytes:
        """From the values of parameters, by name."""
        plan, waiting = self.plan, dict(values)
        for channel in plan.channels.values():
            if channel.parameter.record_identifier:
                self._write(channel, (channel.parameter.range or (0, 0))[0])
        for name in plan.timing.counters:  # first, because they decide which frames hold what
            channel, cycles = plan.channels[name], plan.timing.cycles(name)
            frames = self.block.samples(channel.pattern).frame
            self._write(channel, waiting.pop(name, np.array(cycles)[frames % len(cycles)]))
        for name, given in waiting.items():
            self._write(plan.channels[name], given)
        return self.packing.wrapped(b"".join(self.packing.container.pack(self._pieces())))

    def _write(self, channel: Channel, given: Values) -> None:
        parameter, samples = channel.parameter, self.block.samples(channel.pattern)
        times = samples.times(channel.offsets)
        given = given(times) if callable(given) else given
        values = np.asarray(
            given, object if parameter.text or not isinstance(given, np.ndarray) else None
        )
        if values.ndim and values.shape != times.shape:
            raise EncodeError(
                f"{parameter.name}: {counted(values.size, 'value')} given for "
                f"{counted(len(times), 'sample')}. Give one for each, one for all, "
                "or a function of time."
            )
        values = np.broadcast_to(values, times.shape)
        if parameter.text:
            raws = inverse.raw_characters(channel, values.tolist(), times)
        else:
            raws = inverse.raw_counts(channel, _numbers(parameter, values), times)
        for part_plan, raw in zip(channel.part_plans, raws, strict=True):
            for cells, mask, bits in _components(samples, part_plan, raw):
                clash = (self.block.words[cells] ^ bits) & mask & self._taken[cells]
                np.bitwise_or.at(self.block.words, cells, bits)
                np.bitwise_or.at(self._taken, cells, mask)
                if clash.any() or ((self.block.words[cells] ^ bits) & mask).any():
                    raise EncodeError(f"{parameter.name}: {self._clash(channel)}")
        self._written.append(channel)

    def _clash(self, channel: Channel) -> str:
        other = next((c for c in self._written if _bits(c) & _bits(channel)), None)
        if other is None:
            return "its values change a slower part more often than that part is recorded."
        return f"it shares bits with {other.parameter.name}, and their values disagree."

    def _pieces(self) -> Iterator[Bytes]:
        geometry, block, packing = self.plan.geometry, self.block, self.packing
        step = 8 * max(2**17 // geometry.first_words[-1], 1)
        for start in range(0, block.frames, step):
            used = block.words[:, start : start + step]
            frames = np.zeros((used.shape[1], geometry.first_words[-1]), used.dtype)
            frames[:, self.plan.columns] = used.T
            self._count_frames(frames, start)
            columns = []
            for subframe, first in zip(geometry.subframes, geometry.first_words, strict=False):
                words = packing.spell(frames[:, first : first + subframe.words], subframe.word_bits)
                lead = subframe.leading_bits + subframe.word_bits * packing.status
                ends = (
                    _units(packing.container, n, subframe.word_bits)
                    for n in (lead, subframe.trailing_bits)
                )
                columns.append(np.pad(words, [(0, 0), tuple(ends)]))
            absent = sum(
                c.shape[1] for c, here in zip(columns, block.present[-1], strict=True) if not here
            )
            piece = np.concatenate(columns, axis=1).ravel()
            yield piece[: len(piece) - absent] if start + step >= block.frames else piece

    def _count_frames(self, frames: Integers, start: int) -> None:
        """Fill those bits of the whole frame counter that no parameter has set."""
        if counter := self.layout.frame_counter:
            read = self.plan.read(counter)
            free: Any = counter.mask
            if (row := self.block.rows.get(read.column)) is not None:
                free = ~self._taken[row, start : start + len(frames)] & counter.mask
            count = np.arange(start, start + len(frames)) << read.shift
            frames[:, read.column] |= (count & free).astype(frames.dtype)


def _bits(channel: Channel) -> set[tuple[int, int]]:
    """The word of the frame and the bit, for each bit that a parameter takes."""
    return {
        (read.column, read.shift + bit)
        for plan in channel.part_plans
        for reads, shape in zip(plan.reads, plan.shapes, strict=True)
        for read, (width, _) in zip(reads, shape, strict=True)
        for bit in range(width)
    }


def _units(container: Container, bits: int, word_bits: int) -> int:
    return container.padding(bits, word_bits) // 8 if isinstance(container, Aligned) else bits


def _components(
    samples: Samples, part_plan: PartPlan, raw: Integers
) -> Iterator[tuple[tuple[Integers, Integers], Any, Any]]:
    """For each component of the samples: its cells, its mask, and its bits in place."""
    kind = samples.words.dtype
    for position in range(max(map(len, part_plan.shapes))):
        reads, masks, below = [], [], []
        for shape, own in zip(part_plan.shapes, part_plan.reads, strict=True):
            width, overlap = shape[position] if position < len(shape) else (0, 0)
            reads.append(own[min(position, len(own) - 1)])
            masks.append(2**width - 1)
            below.append(sum(w - o for w, o in shape[:position]) - overlap)
        shift, mask = (
            np.array([r.shift for r in reads])[samples.slot],
            np.array(masks)[samples.slot],
        )
        bits = (raw >> np.array(below)[samples.slot]) & mask
        cells = samples.cells([(read.frame, read.column) for read in reads])
        yield cells, (mask << shift).astype(kind), (bits << shift).astype(kind)


def _numbers(parameter: Parameter, values: np.ndarray) -> Floats:
    if values.dtype.kind not in "OUS":
        return values.astype(np.float64)
    known = {value: as_number(parameter, value) for value in set(values.tolist())}
    return np.array([known[value] for value in values.tolist()], np.float64)


def as_number(parameter: Parameter, value: Any) -> float:
    """A number, also where it is given as text or by its label."""
    labels = [row for row in parameter.interpretations if row.text == value]
    if labels and labels[0].interval.low == labels[0].interval.high:
        return labels[0].interval.ends(parameter.range)[0]
    try:
        return float(value)
    except (TypeError, ValueError, OverflowError):
        texts = (row.text for row in parameter.interpretations)
        near = "" if labels else suggestion(str(value), texts)
        if has_decimal_comma(str(value)):
            near = "Write a point for the decimal comma."
        shown = quoted(value) if isinstance(value, str) else repr(value)[:60]
        message = f"{parameter.name}: {shown} is not a number, nor the label of one value. {near}"
        raise EncodeError(message.rstrip()) from None
