"""Conversions that disagree with what the layout says of their results."""

import math

from frcs.lint.rules.accuracy import resolutions
from frcs.lint.rules.base import WARNING, Context, Finding, Findings, item, rule
from frcs.model import Parameter, Polynomial, Table
from frcs.semantics.ranges import Extent
from frcs.semantics.units import is_degrees
from frcs.wording import number, span

_MOST_BITS = 8
"""A scale that is off by more bits than this is wrong in some other way."""

_FEWEST_BITS = 4
"""With fewer bits, a range that is twice their span comes about by chance."""

_EXPONENT_TOLERANCE = 0.015
"""In powers of two, which is 1%: stated ranges are rounded."""

_SHORTFALL = 0.05
"""The share of a range that the bits may miss at either end, since stated ranges are rounded."""

_RESOLUTION_TOLERANCE = 0.02
"""Documents cut a resolution short, as 0.087 for 0.0879."""

_TOP_DITS_BIT = 28
"""The highest bit of an ARINC 429 number, below its sign."""


def _scale_error(parameter: Parameter, stated: Extent, reach: Extent) -> int:
    """The power of two by which a linear scale misses a range that was meant to fill its bits."""
    if parameter.parts or not parameter.conversions or not (linear := parameter.linear):
        return 0
    wanted, covered = stated[1] - stated[0], reach[1] - reach[0] + abs(linear[0])
    if parameter.width < _FEWEST_BITS or not covered or not 0 < wanted / covered < math.inf:
        return 0
    exponent = round(exact := math.log2(wanted / covered))
    # Spare bits are normal, so too wide a scale is evidence only where it passes a full turn.
    counts = exponent > 0 or (abs(wanted - 360) < 1 and is_degrees(parameter.unit))
    return exponent if counts and abs(exact - exponent) < _EXPONENT_TOLERANCE else 0


def _is_source_range(parameter: Parameter, exponent: int) -> bool:
    """Whether the range is that of an ARINC 429 word whose top bits are left out on purpose."""
    low, high = parameter.dits.bits or (1, 0)
    cut_off = high < _TOP_DITS_BIT or high - low + 1 > parameter.width
    return exponent > 0 and low <= high and cut_off


@rule("L206", WARNING)
def unreachable_range(context: Context) -> Findings:
    """The bits and the conversion cannot give a good part of the stated range.

    Values out there would wrap or be missing. A shortfall at either end is passed over if it is
    within one count, or 5% of the range. One that is a power of two is left to L207.

    Fails:

        - {name: Airspeed, unit: kt, range: [0, 700], part: {word: 2, gain: 0.125}}

    Passes:

        - {name: Airspeed, unit: kt, range: [0, 450], part: {word: 2, gain: 0.125}}
    """
    for p, stated, reach in context.extents:
        low, high = stated
        if p.record_identifier or any(part.unwrap for part in (p, *p.parts)):
            continue
        if reach[0] >= 0 and not p.signed:
            low = max(low, min(high, 0))  # a negative range on an unsigned value has its own rule
        step = abs(p.linear[0]) if p.linear and not p.parts else 0
        allowed = max(_SHORTFALL * (high - low), step, 1e-9 * abs(high))
        if max(reach[0] - low, high - reach[1]) <= allowed:
            continue
        exponent = _scale_error(p, stated, reach)
        if not (0 < abs(exponent) <= _MOST_BITS or _is_source_range(p, exponent)):
            yield Finding(
                item(p, "range"),
                f"the range is {span(*stated)}, but its bits give only {span(*reach)}.",
                "Check the bits, the sign flag and the conversion; or narrow the range.",
            )


@rule("L207", WARNING, doubts=True)
def scale_by_power_of_two(context: Context) -> Findings:
    """The scale misses the stated range by an exact power of two.

    That happens when a resolution is copied from the ARINC 429 word although its low bits are
    not recorded, or when a sample has a bit too many or too few. A range that is plainly the
    429 word's, of which the DITS bits show that the top is not recorded, is passed over.

    The factor must be from 2 to 256, within 1%, and the sample must have 4 bits or more. A scale
    that is too large is reported only for a range of 360°, give or take one.

    Fails:

        - {name: Heading, unit: deg, range: [0, 360], part: {word: 2, gain: 0.0439453}}

    Passes:

        - {name: Heading, unit: deg, range: [0, 360], part: {word: 2, gain: 0.0878906}}
    """
    for p, stated, reach in context.extents:
        exponent = _scale_error(p, stated, reach)
        if (
            0 < abs(exponent) <= _MOST_BITS
            and p.linear
            and not (p.unwrap or _is_source_range(p, exponent))
        ):
            yield Finding(
                item(p, "conversions", 0, "steps", 0),
                f"the scale looks {2 ** abs(exponent)} times too "
                f"{'small' if exponent > 0 else 'large'}: "
                f"its bits give {span(*reach)}, and the range is {span(*stated)}.",
                f"A gain of {number(p.linear[0] * 2.0**exponent)} would fit. Check the bits too.",
                item(p, "range").noted("the stated range"),
            )


@rule("L208", WARNING, doubts=True)
def resolution_mismatch(context: Context) -> Findings:
    """The stated resolution is not what one count of a linear conversion is worth.

    A resolution passes if it is within 2%, is rounded to one or two figures, or is 0 for unknown.

    Fails:

        - {name: Airspeed, unit: kt, resolution: 0.5, part: {word: 2, gain: 0.25}}

    Passes:

        - {name: Airspeed, unit: kt, resolution: 0.25, part: {word: 2, gain: 0.25}}
    """
    for p in context.parameters:
        if not p.resolution or p.parts or p.text or p.record_identifier or not p.linear:
            continue
        step = abs(p.linear[0])
        stated = [abs(value) for value in resolutions(p.resolution) if value]
        roundings = [float(f"{step:.{digits}g}") for digits in (1, 2)]
        fits = (abs(v - step) <= _RESOLUTION_TOLERANCE * step or v in roundings for v in stated)
        if stated and not any(fits):
            yield Finding(
                item(p, "resolution"),
                f"the resolution is {p.resolution.strip()[:60]}, "
                f"but one count is worth {number(step)}.",
                context.hint(
                    "Correct whichever is wrong.",
                    yaml=f"To scale it, give the part gain: {number(stated[0], 15)}",
                ),
                item(p, "conversions", 0).noted("the conversion") if p.conversions else None,
            )


@rule("L209", WARNING, doubts=True)
def constant_conversion(context: Context) -> Findings:
    """A conversion gives the same value whatever is recorded.

    In YAML, `poly` lists the highest power first, so `[0.25]` and `[0, 0.25]` are constants. A
    constant for some raw values, beside other conversions, is passed over.

    Fails:

        - {name: Airspeed, unit: kt, part: {word: 2, poly: [0.25]}}

    Passes:

        - {name: Airspeed, unit: kt, part: {word: 2, poly: [0.25, 0]}}
    """
    for term in context.terms:
        if len(term.part.conversions) != 1 or term.parameter.record_identifier:
            continue
        for i, step in enumerate(term.part.conversions[0].steps):
            if type(step) is Polynomial and not any(step.coefficients[1:]):
                value = step.coefficients[0]
            elif type(step) is Table and len({y for _, y in step.points}) == 1:
                value = step.points[0][1]
            else:
                continue
            gain = number(value or 1, 15)
            yield Finding(
                term.item.at("conversions", 0, "steps", i),
                f"this gives {number(value)}, whatever is recorded.",
                context.hint(
                    "Give it a gain.",
                    frcs=f"For a gain of {gain}, write POLYNOMIAL:0 {gain}",
                    yaml=f"For a gain of {gain}, write gain: {gain}",
                ),
            )
