"""The definitions that lie one step from a parameter's own: what its author may have meant."""

import copy
import math
from collections.abc import Callable, Iterator
from typing import NamedTuple

from frcs.decoder.block import Block
from frcs.decoder.chunks import Chunk
from frcs.decoder.series import Series
from frcs.model import Component, Conversion, Parameter
from frcs.semantics.ranges import extent
from frcs.semantics.timing import Timing, advance
from frcs.wording import number


class Proposal(NamedTuple):
    words: str
    """They go before "would fit"."""
    parameter: Parameter
    cost: float = 0.03
    """How much better it must fit than a likelier proposal."""
    may_shift: bool = False
    """It is also tried with another offset."""


def proposals(p: Parameter, timing: Timing, others: list[Parameter]) -> Iterator[Proposal]:
    """`others` are suspects too, and may have changed places with it."""
    yield from places(p, timing)
    for other in others:
        if p.samples and other.samples:
            yield in_place_of(p, other)
    if len(p.interpretations) == 2 and p.width == 1:
        first, second = p.interpretations
        swapped = [first.replace(text=second.text), second.replace(text=first.text)]
        yield Proposal("its labels the other way round", p.replace(interpretations=swapped))
    if p.parts or p.width == 1:
        return
    if len(p.samples[0].components) > 1 and not any(c.overlap for c in p.samples[0].components):
        samples = [s.replace(components=s.components[::-1]) for s in p.samples]
        yield Proposal("its components in the other order", p.replace(samples=samples))
    flipped = p.replace(signed=not p.signed)
    yield Proposal(f"reading it as {'un' * p.signed}signed", flipped, 0.02, bool(p.linear))
    if p.linear:
        gain, bias = p.linear
        yield Proposal("", p, 0.01, may_shift=True)
        if bias:
            yield Proposal("an offset of 0", p.replace(conversions=[Conversion.linear(gain)]), 0)
        for factor in (2, 0.5, 4, 0.25, -1):
            scaled = p.replace(conversions=[Conversion.linear(gain * factor, bias)])
            yield Proposal(f"a gain of {number(gain * factor, 10)}", scaled, 0.01)


def in_place_of(p: Parameter, other: Parameter) -> Proposal:
    moved = p.replace(samples=other.samples, superframe=other.superframe)
    return Proposal(f"the location of {other.name}", moved)


def oddness(p: Parameter) -> int:
    """How many signs of a slip a definition has by itself, to tell two suspects apart."""
    low, high = extent(p) or (-math.inf, math.inf)
    slack = (high - low) / 50
    unreachable = bool(p.range and (p.range[0] < low - slack or p.range[1] > high + slack))
    return unreachable + bool(p.linear and p.linear[1])


def places(p: Parameter, timing: Timing) -> Iterator[Proposal]:
    def moved(change: Callable[[Component], dict[str, object]]) -> Parameter | None:
        new = copy.deepcopy(p)
        for sample in (sample for part in new.terms for sample in part.samples):
            sample.components = [c.replace(**change(c)) for c in sample.components]
            for c in sample.components:
                if not timing.holds(c.subframe, c.word) or not (
                    1 <= c.bits[0] <= c.bits[1] <= timing.records[c.subframe - 1].bits_per_word
                ):
                    return None
        return new

    count, first = len(timing.records), p.terms[0].samples[0].components[0]
    for step, way in ((1, "next"), (-1, "previous")):
        options = {
            f"the {way} word, {first.word + step},": moved(lambda c: {"word": c.word + step}),  # noqa: B023
            f"bits {first.bits[0] + step}-{first.bits[1] + step}": moved(
                lambda c: {"bits": (c.bits[0] + step, c.bits[1] + step)}  # noqa: B023
            ),
        }
        yield from (Proposal(words, new) for words, new in options.items() if new)
        if frames := p.superframe:
            cycles = [advance(c, step, timing.cycles(frames.counter)) for c in frames.cycles]
            yield Proposal(f"the {way} cycle", p.replace(superframe=frames.replace(cycles=cycles)))
    used = {sample.subframe for sample in p.terms[0].samples}
    for step in range(1, count // len(used)):
        if new := moved(lambda c: {"subframe": (c.subframe - 1 + step) % count + 1}):  # noqa: B023
            yield Proposal(f"subframe {(first.subframe - 1 + step) % count + 1}", new)


def series_of(p: Parameter, chunk: Chunk) -> Series | None:
    """None if it has no samples there."""
    block = chunk.block
    plan = block.plan.only(p)
    own = Block.read(plan, block.timeline, block.first, block.first + block.frames)
    series = Series(plan.channels[p.name], own, {})
    return series if series.samples.good.any() else None


def rounded(value: float, slack: float) -> float:
    """The roundest number near a value: scales are mostly binary fractions."""
    if not math.isfinite(value):
        return 0
    steps = (1000, 100, 10, 1, 1 / 2, 1 / 4, 1 / 8, 0.01, 0.001)
    return next(
        (r for step in steps if abs((r := round(value / step) * step) - value) <= slack), value
    )
