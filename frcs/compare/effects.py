"""How far a change of conversion moves decoded values.

"The same" needs proof. A narrow sample is tried at every raw value. A wide one is cut at every
breakpoint of either conversion. Between two, both are polynomials, which are the same if they
agree at more points than their degree. Where neither way works, the change is reported.
"""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from frcs.model import Conversion, Parameter, Part, Polynomial, Table
from frcs.model.conversion import Step
from frcs.semantics import phrases
from frcs.semantics.formulas import (
    TOLERANCE,
    converter,
    gives_degrees,
    signed_count,
    step_function,
)
from frcs.semantics.ranges import SEARCHED_BITS, computable
from frcs.semantics.units import is_degrees, is_unitless
from frcs.wording import number

_TRIED_BITS = 16
"""Up to this width, every raw value is tried if the breakpoints cannot be found."""

_MAX_DEGREE, _MAX_BREAKPOINTS = 64, 50_000
"""A proof beyond these would take too long. The change is then reported as not proved."""

_ROUNDING, _SHARE_OF_A_COUNT = 1e-15, 1e-10
"""Values are the same within a few last bits of a double, plus this share of one count."""

_NEARLY_FURTHEST = 0.95
"""Of the values that move this share of the furthest, a positive one is the clearest example."""


class _ValuePair(NamedTuple):
    """One raw value through both conversions."""

    raw: int
    was: float
    now: float
    noise: float
    """The difference that rounding alone may make."""

    def distance(self, shift: float = 0) -> float:
        if math.isnan(self.was) or math.isnan(self.now):
            return 0 if math.isnan(self.was) and math.isnan(self.now) else math.inf
        distance = abs(self.now - self.was - shift)
        return distance if distance > self.noise + _ROUNDING * abs(shift) else 0


class _Effect(NamedTuple):
    text: str
    shift: _ValuePair | None = None
    """If all values move alike: one of them."""


def conversion_effects(old: Parameter, new: Parameter) -> list[str]:
    """The largest effect on each part, as an example; none if everything decodes as before."""
    unwraps = any(part.unwrap for part in (old, new, *old.parts, *new.parts))
    effects = {
        f"part {i}: " * bool(new.parts): effect
        for i, (one, other) in enumerate(zip(old.terms, new.terms, strict=True), 1)
        if (effect := _effect(one, old.unit, other, new.unit, unwraps))
    }
    shifts = [effect.shift for effect in effects.values() if effect.shift]
    total = sum(shift.now - shift.was for shift in shifts)
    cancel = len(shifts) > 1 and not new.text and abs(total) <= sum(s.noise for s in shifts)
    return [name + e.text for name, e in effects.items() if not (cancel and e.shift)]


def _effect(old: Part, old_unit: str, new: Part, new_unit: str, unwraps: bool) -> _Effect | None:
    if old.signed == new.signed and _simplified(old, old_unit) == _simplified(new, new_unit):
        return None
    sign = f"now {'signed' if new.signed else 'unsigned'}; " * (old.signed != new.signed)
    before, after = ("; ".join(phrases.formulas(*s)) for s in ((old, old_unit), (new, new_unit)))
    rewritten = f"{sign}the conversion was {before}, now {after}"
    if not (computable(old) and computable(new)):
        return _Effect(rewritten)
    raws, proof = _raws(old, new)
    pairs = list(_value_pairs(converter(old, old_unit), converter(new, new_unit), raws))
    if not (differing := [pair for pair in pairs if pair.distance()]):
        # An unwrapped count leaves the raw values, and only a straight line is known out there.
        proof &= not unwraps or bool(old.linear and new.linear)
        return None if proof else _Effect(f"{rewritten}, which could not be proved the same")
    first = min(differing, key=lambda pair: pair.noise)
    shift = first.now - first.was
    uniform = proof and math.isfinite(shift) and not any(p.distance(shift) for p in pairs)
    return _Effect(sign + _example(differing, old_unit, new_unit), first if uniform else None)


def _example(differing: list[_ValuePair], old_unit: str, new_unit: str) -> str:
    furthest = max(pair.distance() for pair in differing)
    largest = (pair for pair in differing if pair.distance() >= _NEARLY_FURTHEST * furthest)
    raw, was, now, _ = max(largest, key=lambda pair: (pair.was >= 0, pair.distance()))
    digits = next((n for n in range(3, 17) if number(was, n) != number(now, n)), 17)
    return f"raw {raw} was {_value(was, old_unit, digits)}, now {_value(now, new_unit, digits)}"


def _simplified(part: Part, unit: str) -> list[object]:
    """The conversions, with straight lines that follow one another joined."""
    pieces: list[object] = []
    for conversion in part.conversions or [Conversion.linear(1)]:
        steps: list[Step] = []
        for step in conversion.steps:
            if _degree(step) == 1 and isinstance(step, Polynomial):
                bias, gain = step.coefficients[:2]
                if (bias, gain) == (0, 1):
                    continue
                if steps and isinstance(last := steps[-1], Polynomial):
                    scaled = [gain * c for c in last.coefficients]
                    scaled[0] += bias
                    steps[-1] = last.model_copy(update={"coefficients": scaled})  # may overflow
                    continue
            steps.append(step)
        whole = (0, 2**part.width - 1)
        pieces.append((conversion.raw_range or whole, steps, gives_degrees(conversion, unit)))
    return pieces


def _value_pairs(
    old: Callable[[int], float], new: Callable[[int], float], raws: Sequence[int]
) -> Iterator[_ValuePair]:
    values = [
        [v if math.isfinite(v := side(raw)) else math.nan for raw in raws] for side in (old, new)
    ]
    slopes = [
        abs(b - a) / (y - x) for (x, a), (y, b) in pairwise(zip(raws, values[0], strict=True))
    ]
    for i, (raw, was, now) in enumerate(zip(raws, *values, strict=True)):
        count = min([1.0, *(slope for slope in slopes[max(i - 1, 0) : i + 1] if slope >= 0)])
        noise = _ROUNDING * max(abs(was), abs(now)) + _SHARE_OF_A_COUNT * count
        yield _ValuePair(raw, was, now, noise)


def _degree(step: Step) -> float:
    if isinstance(step, Polynomial):
        return max([1, *(power for power, c in enumerate(step.coefficients) if c)])
    return 1 if isinstance(step, Table) else math.inf


def _raws(old: Part, new: Part) -> tuple[Sequence[int], bool]:
    """The raw values to try, and whether agreement on them is proof."""
    size = 1 << (width := min(old.width, new.width))
    if width <= SEARCHED_BITS and not (old.linear and new.linear):
        return range(size), True
    conversions = [(part, c) for part in (old, new) for c in part.conversions]
    degree = max((math.prod(map(_degree, c.steps)) for _, c in conversions), default=1)
    found = [_breakpoints(part, conversion, size) for part, conversion in conversions]
    proof = degree <= _MAX_DEGREE and None not in found
    if not proof and width <= _TRIED_BITS:
        return range(size), True
    ends = {0, size // 2, *(1 << bit for bit in range(width))}.union(*filter(None, found))
    raws = sorted({(end + step) % size for end in ends for step in (-1, 0, 1)})
    points = int(degree) if proof else _MAX_DEGREE
    between = {a + (b - a) * i // points for a, b in pairwise(raws) for i in range(points)}
    return sorted(between.union(raws)), proof


def _breakpoints(part: Part, conversion: Conversion, size: int) -> list[int] | None:
    """The raw values where one polynomial gives way to the next; None if they cannot be found."""
    low, high = (min(end, size - 1) for end in conversion.raw_range or (0, size - 1))
    edges = sorted({low, high, *(raw for raw in (size // 2 - 1, size // 2) if low < raw < high)})
    functions: list[Callable[[float], float]] = []
    straight = True

    def value(raw: int) -> float:
        x: float = signed_count(raw, part.width) if part.signed else raw
        for function in functions:
            x = function(x)
        return x

    for step in conversion.steps:
        if isinstance(step, Table):
            inputs = sorted(x for x, _ in step.points)
            if not straight or len(edges) * len(inputs) > _MAX_BREAKPOINTS:
                return None
            slack = TOLERANCE * max(abs(inputs[0]), abs(inputs[-1]))  # as the table allows
            levels = [inputs[0] - slack, *inputs, inputs[-1] + slack]
            crossed = [_crossings(value, a, b, levels) for a, b in pairwise(edges)]
            edges = sorted(set(edges).union(*crossed))
        straight &= _degree(step) == 1
        functions.append(step_function(step, part))
    return edges


def _crossings(
    value: Callable[[int], float], low: int, high: int, levels: list[float]
) -> list[int]:
    """The raw values on both sides of where a straight stretch passes each level."""
    first, last = value(low), value(high)
    if high - low < 2 or math.isnan(first) or math.isnan(last):
        return []
    sign, raws = (1 if last >= first else -1), range(low, high)
    passed = levels[bisect_left(levels, min(first, last)) : bisect_right(levels, max(first, last))]
    found = (low + bisect_left(raws, sign * x, key=lambda raw: sign * value(raw)) for x in passed)
    return [raw + step for raw in found for step in (-1, 0, 1) if low < raw + step < high]


def _value(value: float, unit: str, digits: int) -> str:
    if math.isnan(value):
        return "missing"
    suffix = "°" if is_degrees(unit) else "" if is_unitless(unit) else f" {unit}"
    return number(value, digits) + suffix
