"""The definitions that lie one slip away from a parameter's own."""

from collections.abc import Iterator
from enum import Enum, auto
from typing import NamedTuple

from frcs.model import Component, Conversion, Interpretation, Layout, Parameter, Part, Sample
from frcs.semantics.quantities import ground_value
from frcs.semantics.timing import Timing, advance
from frcs.semantics.units import UNITS, unit_of
from frcs.wording import number

GAIN_SLIPS = (2, 1 / 2, 4, 1 / 4, 8, 1 / 8, 10, 1 / 10, -1)
"""A bit too many or too few, a decimal point, or the other sign convention."""
DIGITS = 10
"""Of a new gain or offset, so that no rounding error is written out."""


class Kind(Enum):
    READING = auto()
    """Other bits, or another way to read them."""
    GAIN = auto()
    UNIT = auto()
    OFFSET = auto()


class Change(NamedTuple):
    words: str
    """They go before "would fit"."""
    parameter: Parameter
    kind: Kind = Kind.READING


def simple_changes(p: Parameter, timing: Timing) -> Iterator[Change]:
    yield from moves(p, timing)
    if len(p.interpretations) == 2 and p.width == 1:
        first, second = p.interpretations
        swapped = [first.replace(text=second.text), second.replace(text=first.text)]
        yield Change("its labels the other way round", p.replace(interpretations=swapped))
    elif p.width == 1 and not p.interpretations:
        texts = ("GROUND", "AIR") if ground_value(p) else ("AIR", "GROUND")
        labelled = p.replace(interpretations=[Interpretation.of(*row) for row in enumerate(texts)])
        yield Change(f"the labels 0: {texts[0]} and 1: {texts[1]}", labelled)
    if p.parts or p.width == 1:
        return
    if len(p.samples[0].components) > 1 and not any(c.overlap for c in p.samples[0].components):
        samples = [s.replace(components=s.components[::-1]) for s in p.samples]
        yield Change("its components in the other order", p.replace(samples=samples))
    yield other_sign(p)
    if linear := gain_and_offset(p):
        gain, bias = linear
        for factor in GAIN_SLIPS:
            for offset in dict.fromkeys((bias, bias * factor)):
                new = rescaled(p, gain * factor, offset, Kind.GAIN)
                yield new if factor > 0 else new._replace(words=f"the other sign ({new.words})")
        if bias:
            yield rescaled(p, gain, 0, Kind.OFFSET)


def gain_and_offset(p: Parameter) -> tuple[float, float] | None:
    """If those are all there is to its conversion, and another gain could change its values."""
    return p.linear if not p.parts and p.linear and p.linear[0] else None


def other_sign(p: Parameter) -> Change:
    words = f"reading it as {'unsigned' if p.signed else 'signed'}"
    return Change(words, p.replace(signed=not p.signed))


def other_units(p: Parameter) -> Iterator[Change]:
    """Its values may be in another unit than the one that it states."""
    if not (linear := gain_and_offset(p)) or not (stated := unit_of(p.unit)):
        return
    for unit in dict.fromkeys(UNITS.values()):
        if unit.dimension == stated.dimension and unit != stated:
            (gain, bias), (factor, shift) = linear, unit.into(stated)
            new = rescaled(p, gain * factor, bias * factor + shift, Kind.UNIT)
            yield new._replace(words=f"its values seem to be in {unit.symbol}, and {new.words}")


def rescaled(p: Parameter, gain: float, bias: float, kind: Kind) -> Change:
    old_gain, old_bias = p.linear or (1, 0)
    gain_words = [f"a gain of {number(gain, DIGITS)}"] * (gain != old_gain)
    bias_words = [f"an offset of {number(bias, DIGITS)}"] * (bias != old_bias)
    if kind is Kind.UNIT or abs(gain / old_gain) in (10, 0.1):
        gain, bias = float(number(gain, DIGITS)), float(number(bias, DIGITS))
    new = p.replace(conversions=[Conversion.linear(gain, bias + 0)])
    return Change(" with ".join(gain_words + bias_words), new, kind)


def in_place_of(p: Parameter, other: Parameter) -> Change:
    moved = p.replace(samples=other.samples, superframe=other.superframe)
    return Change(f"the location of {other.name}", moved)


def moves(p: Parameter, timing: Timing) -> Iterator[Change]:
    """The parameter, moved by one word, bit or cycle either way, or to another subframe."""
    count, first = len(timing.records), p.terms[0].samples[0].components[0]
    options: list[tuple[str, Parameter]] = []
    for step, way in ((1, "next"), (-1, "previous")):
        words = f"the {way} word, {first.word + step},"
        options.append((words, _moved(p, timing, words=step)))
        words = f"bits {first.bits[0] + step}-{first.bits[1] + step}"
        options.append((words, _moved(p, timing, bits=step)))
        if frames := p.superframe:
            cycles = [advance(c, step, timing.cycles(frames.counter)) for c in frames.cycles]
            options.append(
                (f"the {way} cycle", p.replace(superframe=frames.replace(cycles=cycles)))
            )
    for step in range(1, count // len({sample.subframe for sample in p.terms[0].samples})):
        new = _moved(p, timing, subframes=step)
        options.append((f"subframe {(first.subframe - 1 + step) % count + 1}", new))
    for words, new in options:
        if all(_is_in_frame(c, timing) for part in new.terms for c in _components(part)):
            yield Change(words, new)


def _moved(
    p: Parameter, timing: Timing, subframes: int = 0, words: int = 0, bits: int = 0
) -> Parameter:
    def component(c: Component) -> Component:
        return c.replace(
            subframe=(c.subframe - 1 + subframes) % len(timing.records) + 1,
            word=c.word + words,
            bits=(c.bits[0] + bits, c.bits[1] + bits),
        )

    def samples(part: Part) -> list[Sample]:
        return [s.replace(components=list(map(component, s.components))) for s in part.samples]

    return p.replace(samples=samples(p), parts=[t.replace(samples=samples(t)) for t in p.parts])


def _is_in_frame(c: Component, timing: Timing) -> bool:
    return timing.holds(c.subframe, c.word) and (
        1 <= c.bits[0] <= c.bits[1] <= timing.records[c.subframe - 1].bits_per_word
    )


def is_taken(moved: Parameter, layout: Layout) -> bool:
    """Whether it would come to share bits with another parameter, in any frame."""
    return bool(_neighbours(moved, layout) - _neighbours(layout[moved.name], layout))


def _neighbours(p: Parameter, layout: Layout) -> set[str]:
    masks = {(c.subframe, c.word): c.mask for part in p.terms for c in _components(part)}
    cycles = set(p.superframe.cycles) if p.superframe else None
    return {
        other.name
        for other in layout.parameters
        for part in other.terms
        if other.name != p.name
        if not (cycles and part.superframe and cycles.isdisjoint(part.superframe.cycles))
        if any(masks.get((c.subframe, c.word), 0) & c.mask for c in _components(part))
    }


def _components(part: Part) -> Iterator[Component]:
    return (c for sample in part.samples for c in sample.components)
