"""Every conversion formula, written once.

The linter and the diff run them on single numbers, and must not import NumPy; the decoder runs
them on arrays. So they use only operators and the few functions of `Maths`.
"""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, NamedTuple

from frcs.model.conversion import Bcd, Conversion, Interval, Polynomial, Step, Synchro, Table
from frcs.model.parameter import Part
from frcs.semantics.units import is_degrees

Numbers = Any
"""One number, or a NumPy array of them."""

Formula = Callable[[Numbers], Numbers]

TOLERANCE = 1e-9
"""The relative difference below which two engineering values are the same value."""


class Maths(NamedTuple):
    where: Callable[[Numbers, Numbers, Numbers], Numbers]
    atan2: Callable[[Numbers, Numbers], Numbers]
    interpolate: Callable[[Numbers, Sequence[float], Sequence[float]], Numbers]
    integer: Formula


def _interpolate(x: float, xs: Sequence[float], ys: Sequence[float]) -> float:
    i = min(bisect_left(xs, x), len(xs) - 1)
    if i == 0 or x >= xs[i]:
        return ys[i]
    return ys[i - 1] + (ys[i] - ys[i - 1]) * (x - xs[i - 1]) / (xs[i] - xs[i - 1])


SCALAR = Maths(lambda test, yes, no: yes if test else no, math.atan2, _interpolate, int)


def signed_count(raw: Numbers, width: int) -> Numbers:
    """Two's complement."""
    sign = 1 << (width - 1)
    return (raw ^ sign) - sign


def convert(part: Part, raw: int, unit: str = "") -> float:
    """The engineering value of one unsigned raw value; NaN where there is none."""
    return converter(part, unit)(raw)


def converter(part: Part, unit: str = "") -> Callable[[int], float]:
    """`convert`, made ready for many values."""
    width, signed = part.width, part.signed
    pieces = sorted(
        ((c.raw_range or (0, math.inf), steps_function(c, part, unit)) for c in part.conversions),
        key=lambda piece: piece[0],
    ) or [((0, math.inf), float)]
    starts = [low for (low, _), _ in pieces]

    def value(raw: int) -> float:
        (low, high), function = pieces[max(bisect_right(starts, raw) - 1, 0)]
        count = signed_count(raw, width) if signed else raw
        return function(count) if low <= raw <= high else math.nan

    return value


def steps_function(conversion: Conversion, part: Part, unit: str, maths: Maths = SCALAR) -> Formula:
    """From a count, which has its sign and its repairs, to the engineering value."""
    functions = [step_function(step, part, maths) for step in conversion.steps]
    if gives_degrees(conversion, unit):
        functions.append(lambda radians: radians * (180 / math.pi))

    def in_turn(x: Numbers) -> Numbers:
        for function in functions:
            x = function(x)
        return x

    return in_turn


def gives_degrees(conversion: Conversion, unit: str) -> bool:
    """A Teledyne synchro gives radians, unless it is the last step and the unit is degrees."""
    last = conversion.steps[-1]
    return type(last) is Synchro and last.equation == "teledyne" and is_degrees(unit)


def step_function(step: Step, part: Part, maths: Maths = SCALAR) -> Formula:
    match step:
        case Polynomial(coefficients=coefficients):
            return partial(polynomial, coefficients)
        case Table(points=points):
            inputs, outputs = zip(*sorted(points), strict=True)
            return partial(table, inputs, outputs, maths=maths)
        case Bcd():
            return partial(bcd, step.digit_widths(part.width), maths=maths)
        case Synchro(equation=equation):
            angle, turn = (teledyne, 2 * math.pi) if equation == "teledyne" else (fairchild, 360)
            width, signed = part.width, part.signed
            return lambda x: _centred(angle(x, width, maths), turn, signed, maths)
    return lambda x: x * math.nan


def polynomial(coefficients: Sequence[Numbers], x: Numbers) -> Numbers:
    value = coefficients[-1] * x
    for coefficient in coefficients[-2:0:-1]:
        value += coefficient
        value *= x
    value += coefficients[0]
    return value


def table(xs: Sequence[float], ys: Sequence[float], x: Numbers, maths: Maths) -> Numbers:
    slack = TOLERANCE * max(abs(xs[0]), abs(xs[-1]))  # an earlier step may round just past an end
    inside = (x >= xs[0] - slack) & (x <= xs[-1] + slack)
    return maths.where(inside, maths.interpolate(x, xs, ys), math.nan)


def bcd(digit_widths: Sequence[int], x: Numbers, maths: Maths) -> Numbers:
    """Digits of the magnitude, with the sign kept. Bits that no digit takes must be clear."""
    valid = (abs(x) < 2**63) & (x % 1 == 0)
    rest = maths.integer(maths.where(valid, abs(x), 0))
    value: Numbers = 0.0
    for place, width in enumerate(digit_widths):
        digit = rest & ((1 << width) - 1)
        valid = valid & (digit <= 9)
        value = value + digit * 10.0**place
        rest = rest >> width
    return maths.where(valid & (rest == 0), maths.where(x < 0, -value, value), math.nan)


def teledyne(count: Numbers, width: int, maths: Maths) -> Numbers:
    """Radians. In each quadrant, Appendix A's cases trace two sides of a square."""
    eighths = count % 2.0**width / 2.0**width * 8
    quadrant, along = eighths // 2, eighths % 2
    rise, run = maths.where(along < 1, along, 1.0), maths.where(along < 1, 1.0, 2 - along)
    return maths.atan2(rise, run) + quadrant * (math.pi / 2)


def fairchild(count: Numbers, width: int, maths: Maths) -> Numbers:
    """Degrees."""
    quarters = count % 2.0**width / 2.0**width * 4
    quadrant, low = quarters // 1, quarters % 1
    return maths.atan2(low, 1 - low) * (180 / math.pi) + quadrant * 90


def _centred(angle: Numbers, turn: float, signed: bool, maths: Maths) -> Numbers:
    return maths.where(angle >= turn / 2, angle - turn, angle) if signed else angle


def within(interval: Interval, x: Numbers, extent: tuple[float, float] | None = None) -> Numbers:
    """Whether `x` lies in an interval. 0.1 × 3 counts as 0.3, but no whole number as the next."""
    low, high = interval.ends(extent)
    below, above = (min(TOLERANCE * max(abs(end), 1e-3), 1e-3) for end in (low, high))
    from_low = x >= low - below if interval.low_included else x > low + below
    to_high = x <= high + above if interval.high_included else x < high - above
    return from_low & to_high


def join(pieces: Sequence[Numbers], shape: Sequence[tuple[int, int]], signed: bool) -> Numbers:
    """The raw value of components, given as values and as (width, overlap), low to high.

    A coarse component may be sampled a moment after the fine one. So where they overlap, the
    result has the fine bits and lies nearest to what the coarse bits say.
    """
    raw, filled = pieces[0], shape[0][0]
    for i in range(1, len(shape)):
        width, overlap = shape[i]
        if overlap:
            coarse = join(pieces[i:], [(width, 0), *shape[i + 1 :]], signed)
            turns = 1 << sum(w - o for w, o in shape[i:])
            shift = filled - overlap
            centre = (coarse << shift) + ((1 << shift) >> 1)
            above = (centre - raw + (1 << (filled - 1))) >> filled
            above = above & turns - 1 if signed else above + (above < 0) - (above >= turns)
            return raw | (above << filled)
        raw = raw | (pieces[i] << filled)
        filled += width
    return raw
