"""Summed parts as one number with one conversion, which is all that FRCS and FRED can hold."""

import math
from collections import defaultdict
from itertools import groupby, pairwise
from typing import NamedTuple

from pydantic import ValidationError

from frcs.model.conversion import Bcd, Conversion, Description, Polynomial, Step
from frcs.model.location import Component, Sample, Superframe, merged
from frcs.model.parameter import Parameter, Part
from frcs.semantics.formulas import TOLERANCE, join
from frcs.semantics.timing import Slot, Timing, counter_name
from frcs.wording import counted, number

_MOST_BITS = 1000
"""The weight of a higher bit would overflow double precision."""
_MOST_DIGITS = 15
"""Double precision holds no more decimal digits."""
_MOST_PARTS_WITH_FLAG = 19
"""Each part is tried as the flag, so the time grows with the square of their number."""
_MOST_COARSE_BITS = 3
"""The pieces that stand for overlap bits double with each bit of the coarse component."""


class Unfoldable(Exception):
    """The parts are not one number. The message says why."""


class Folded(NamedTuple):
    parameter: Parameter
    rounding: str = ""
    """How its values differ from the sum's, if they do."""
    shift: float = 0.0
    """The most that the time of a sample moves."""
    remark: str = ""

    @property
    def change(self) -> str:
        late = "it is timed by its lowest bits, which moves samples by up to "
        late += f"{number(self.shift, 3)} s"
        return "; ".join(
            filter(None, [self.rounding, late * (self.shift > TOLERANCE), self.remark])
        )


class _Number(NamedTuple):
    """Parts, least significant first, that read as gain × (binary or BCD number) + bias."""

    order: list[int]
    gain: float
    bias: float
    signed: bool = False
    groups: list[int] | None = None
    change: str = ""

    def conversion(self, shift: float = 0) -> Conversion:
        steps: list[Step] = [] if self.groups is None else [Bcd(groups=self.groups)]
        if (self.gain, self.bias + shift) != (1, 0) or not steps:
            steps.append(_line(self.gain, self.bias + shift))
        return Conversion(steps=steps)


def tidy(value: float) -> float:
    """Without the noise that arithmetic leaves in the last digits."""
    short = float(f"{value:.13g}")
    return short if math.isclose(short, value, rel_tol=1e-15) else value


def _line(gain: float, bias: float) -> Polynomial:
    if not math.isfinite(bias):
        raise Unfoldable("its values go beyond double precision")
    return Polynomial(coefficients=[tidy(bias), gain])


def fold(parameter: Parameter, timing: Timing) -> Folded:
    """The parameter with its parts as components. Text becomes a described conversion."""
    if not parameter.parts and not parameter.text:
        return Folded(parameter)
    if has_idle_fields(parameter):
        raise Unfoldable(IDLE_FIELDS)
    parts = parameter.terms
    places = [(c.subframe, c.word) for part in parts for s in part.samples for c in s.components]
    if not all(part.samples for part in parts) or not all(timing.holds(*place) for place in places):
        raise Unfoldable("a part has no samples, or lies outside the frame")
    try:
        folded = (_fold_text if parameter.text else _fold_sum)(parameter, timing)
    except ValidationError:
        raise Unfoldable("as one number it would go past the limits") from None
    times = timing.times(parameter), timing.times(folded.parameter)
    if len(set(times[1])) < len(set(times[0])):
        raise Unfoldable("its lowest bits would time it, and they are recorded less often")
    return folded._replace(shift=max(abs(was - now) for was, now in zip(*times, strict=True)))


IDLE_FIELDS = "it has parts, and also samples, cycles, a sign or conversions of its own"


def has_idle_fields(p: Parameter) -> bool:
    return bool(p.parts and (p.samples or p.superframe or p.signed or p.conversions))


def _fold_text(parameter: Parameter, timing: Timing) -> Folded:
    parts = parameter.terms
    widths = " and ".join(sorted({str(part.width) for part in parts}))
    text = f"ASCII text: {counted(len(parts), 'character')} of {widths} bits"
    step = Description(text=f"{text}, the first in the most significant bits")
    whole = _joined(parameter, list(range(len(parts)))[::-1], timing)
    whole.conversions = [Conversion(steps=[step])]
    return Folded(parameter.with_parts([whole]).replace(text=False))


def _fold_sum(parameter: Parameter, timing: Timing) -> Folded:
    parts = parameter.terms
    indexes = list(range(len(parts)))
    if found := _as_number(parts, indexes):
        whole = _joined(parameter, found.order, timing)
        whole.signed = found.signed
        plain = found.groups is None and (found.gain, found.bias) == (1, 0)
        whole.conversions = [] if plain else [found.conversion()]
        return Folded(parameter.with_parts([whole]), found.change)
    flags = [i for i in indexes if parts[i].width == 1 and parts[i].linear]
    for flag in flags if len(parts) <= _MOST_PARTS_WITH_FLAG else ():
        found = _as_number(parts, [i for i in indexes if i != flag])
        if found and not found.signed and not parts[flag].signed:
            whole = _joined(parameter, [*found.order, flag], timing)
            whole.conversions = _pieces(found, parts[flag], whole.width - 1)
            return Folded(parameter.with_parts([whole]), found.change)
    raise Unfoldable("its parts do not add up to one binary or decimal number")


def _pieces(rest: _Number, flag: Part, width: int) -> list[Conversion]:
    """One bit with a weight of its own, such as the 50 kHz bit of a frequency, picks a piece."""
    gain, bias = flag.linear or (0, 0)
    counts_as = 2**width  # what the flag adds to the number when it is read as one more bit
    if rest.groups is not None:
        top, *lower = rest.groups
        own_digit = top > 2  # or else it fits into the top digit without passing 9
        counts_as = 10 ** len(lower) * (10 if own_digit else 2**top)
        rest = rest._replace(groups=[1, top, *lower] if own_digit else [top + 1, *lower])
    clear, raised = rest.conversion(bias), rest.conversion(bias + gain - rest.gain * counts_as)
    clear.raw_range, raised.raw_range = (0, 2**width - 1), (2**width, 2 ** (width + 1) - 1)
    return [clear, raised]


def without_overlap(parameter: Parameter) -> Folded:
    """The same values without overlap bits, for a format that has none, where that can be done.

    The fine and the coarse component are read side by side as one raw number. It differs from the
    true count by an amount that is constant over ranges of raw values. Each range becomes a piece
    of the conversion, with that amount in its bias.
    """
    shapes = {tuple((c.width, c.overlap) for c in s.components) for s in parameter.samples}
    linear = None if parameter.signed or parameter.unwrap or len(shapes) != 1 else parameter.linear
    match linear and shapes.pop():
        case ((fine, 0), (coarse, overlap)) as shape if (
            linear and 0 < overlap < min(fine, coarse) and coarse <= _MOST_COARSE_BITS
        ):
            size = 2 ** (fine - overlap - 1)
        case _:
            return Folded(parameter)

    def correction(raw: int) -> int:
        return int(join([raw % 2**fine, raw >> fine], shape, signed=False)) - raw

    # The nearest value can change only at a multiple of `size`, or just past one.
    end = 2 ** (fine + coarse)
    edges = sorted({min(start + step, end - 1) for start in range(0, end, size) for step in (0, 1)})
    starts = [next(group) for _, group in groupby(edges, correction)]
    conversions = [
        Conversion(
            raw_range=(start, stop - 1),
            steps=[_line(linear[0], linear[1] + linear[0] * correction(start))],
        )
        for start, stop in pairwise([*starts, end])
    ]
    samples = [
        s.replace(components=[c.replace(overlap=0) for c in s.components])
        for s in parameter.samples
    ]
    change = (
        f"its overlap bits are written as a conversion in {len(starts)} pieces, "
        "which gives the same values"
    )
    return Folded(parameter.replace(samples=samples, conversions=conversions), remark=change)


def _as_number(parts: list[Part], indexes: list[int]) -> _Number | None:
    if len(indexes) == 1 and not parts[indexes[0]].signed:
        part = parts[indexes[0]]
        match part.conversions:
            case [Conversion(raw_range=None, steps=[Bcd() as digits, *scale])]:
                groups = digits.digit_widths(part.width)[::-1]
                match scale:
                    case [] if sum(groups) == part.width:
                        return _Number(indexes, 1, 0, groups=groups)
                    case [Polynomial(coefficients=[bias, gain])] if sum(groups) == part.width:
                        return _Number(indexes, gain, bias, groups=groups)
    scales = {i: linear for i in indexes if (linear := parts[i].linear) and linear[0]}
    if len(scales) < len(indexes) or not 0 < sum(parts[i].width for i in indexes) < _MOST_BITS:
        return None
    order = sorted(indexes, key=lambda i: abs(scales[i][0]))
    ordered, gains = [parts[i] for i in order], [scales[i][0] for i in order]
    bias = sum(scale[1] for scale in scales.values())
    if any(part.signed for part in ordered[:-1]) or not math.isfinite(bias):
        return None
    return _as_binary(order, ordered, gains, bias) or _as_decimal(order, ordered, gains, bias)


def _as_binary(
    order: list[int], parts: list[Part], gains: list[float], bias: float
) -> _Number | None:
    signed = parts[-1].signed
    if len(parts) > 1 and parts[-1].width == 1 and gains[-1] * gains[0] < 0:
        signed, gains = not signed, [*gains[:-1], -gains[-1]]  # a sign bit, spelled as a weight
    weights = [2.0 ** sum(part.width for part in parts[:i]) for i in range(len(parts))]
    gain = gains[-1] / weights[-1]
    counts = _worst_error(parts, gains, [gain * weight for weight in weights]) / abs(gain or 1e-300)
    if counts > 0.5:  # up to half a count is no more than rounding
        return None
    change = f"its parts were joined with a gain of {number(gain, 10)}, which moves values by up "
    change += f"to {number(counts, 2)} of a count"
    return _Number(order, gain, bias, signed, change=change if counts > 1e-6 else "")


def _as_decimal(
    order: list[int], parts: list[Part], gains: list[float], bias: float
) -> _Number | None:
    if parts[-1].signed or len(parts) > _MOST_DIGITS or any(part.width > 4 for part in parts):
        return None
    wanted = [gains[0] * 10**place for place in range(len(parts))]
    if _worst_error(parts, gains, wanted) > TOLERANCE * abs(wanted[-1]):
        return None
    groups = [part.width for part in reversed(parts)]
    change = "its parts were joined as BCD, where a digit above 9 gives a missing value"
    return _Number(order, gains[0], bias, groups=groups, change=change if 4 in groups else "")


def _worst_error(parts: list[Part], gains: list[float], wanted: list[float]) -> float:
    rows = zip(parts, gains, wanted, strict=True)
    return sum(abs(gain - ideal) * (2.0**part.width - 1) for part, gain, ideal in rows)


def _samples_by_cycle(slots: list[Slot], order: list[int]) -> dict[int | None, list[Sample]]:
    by_cycle: dict[int | None, list[Sample]] = defaultdict(list)
    for slot in slots:
        components: list[Component] = []
        for sample, frame in (slot.part_samples[i] for i in order):
            components += [
                c.replace(frame_offset=c.frame_offset + frame) for c in sample.components
            ]
        offset = slot.part_samples[order[0]].sample.time_offset
        by_cycle[slot.cycle].append(Sample(components=merged(components), time_offset=offset))
    return by_cycle


def _joined(parameter: Parameter, order: list[int], timing: Timing) -> Part:
    """The samples of the parts in `order`, as the components of one part."""
    slots = timing.slots(parameter)
    by_cycle = _samples_by_cycle(slots, order)
    samples, *others = by_cycle.values()
    held = None in by_cycle and any(c.frame_offset for s in samples for c in s.components)
    if held or any(other != samples for other in others):
        raise Unfoldable("a slower part holds its value from an earlier frame")
    if any(c.overlap for i in order[1:] for c in parameter.terms[i].samples[0].components):
        raise Unfoldable("one of its parts has overlap bits")
    whole = Part(samples=samples, unwrap=parameter.unwrap or any(p.unwrap for p in parameter.terms))
    timed = list(zip(samples, timing.offsets(whole), slots, strict=False))
    if any(offset != slot.offset for _, offset, slot in timed):  # another part sets the pace
        for sample, offset, slot in timed:
            sample.time_offset = slot.offset if sample.subframe == slot.subframe else offset
    whole.sync = any(part.sync for part in parameter.terms)
    if counter := counter_name(parameter):
        whole.superframe = Superframe(counter=counter, cycles=[c or 0 for c in by_cycle])
    return whole
