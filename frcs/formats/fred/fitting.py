"""A parameter's location and conversions in FRED's terms. The schema keeps its lists short."""

import math
from collections import defaultdict
from itertools import groupby
from typing import NamedTuple

from frcs.formats.fred.common import TELEDYNE, TO_DEGREES, TO_RADIANS, Bits, expand
from frcs.model import Bcd, Component, Conversion, Parameter, Polynomial, Table
from frcs.model.conversion import Step
from frcs.semantics.folding import Unfoldable
from frcs.semantics.formulas import signed_count, step_function
from frcs.semantics.timing import Cycles
from frcs.semantics.units import is_degrees

_MOST_WORDS = _MOST_SUBFRAMES = 32
_MOST_COMPONENTS = _MOST_RANGES = 16
_MOST_CYCLES, _MOST_COEFFICIENTS, _MOST_POINTS = 4, 8, 64


class Column(NamedTuple):
    """A `Component` element: the same component of every sample."""

    words: list[int]
    subframes: list[list[int]]
    bits: list[Bits]
    overlap: int
    cycles: list[int]


class Piece(NamedTuple):
    """A `Range` element."""

    raw_range: tuple[int, int]
    data_type: str
    bcd_format: str
    steps: list[Step]


def columns(parameter: Parameter, cycles: Cycles) -> list[Column]:
    rows = sorted(
        (s.components for s in parameter.samples), key=lambda r: (r[0].subframe, r[0].word)
    )
    if (
        len({tuple((c.overlap, c.frame_offset) for c in row) for row in rows}) != 1
        or len(rows[0]) > _MOST_COMPONENTS
    ):
        raise Unfoldable("its samples are not all made of the same 1 to 16 components")
    own = parameter.superframe.cycles if parameter.superframe else []
    if len(set(own)) > _MOST_CYCLES:
        raise Unfoldable(f"it has more than {_MOST_CYCLES} superframe cycles")
    result, expanded = [], []
    for column in zip(*rows, strict=True):
        shifted = sorted({cycle + column[0].frame_offset for cycle in own})
        if column[0].frame_offset and not (shifted and set(shifted) <= set(cycles)):
            raise Unfoldable("its components lie in different superframes")
        lists = _lists(column)
        result.append(Column(*lists, column[0].overlap, shifted))
        expanded.append(expand(*lists) or [])
    wanted = [tuple((c.subframe, c.word, c.bits) for c in row) for row in rows]
    if any(len(cells) != len(rows) for cells in expanded) or sorted(
        zip(*expanded, strict=True)
    ) != sorted(wanted):
        raise Unfoldable("its components do not pair up in the order of their words")
    return result


def _lists(column: tuple[Component, ...]) -> tuple[list[int], list[list[int]], list[Bits]]:
    places: dict[tuple[int, Bits], list[int]] = defaultdict(list)
    for c in column:
        if min(c.subframe, c.word, *c.bits) < 1 or c.subframe in places[c.word, c.bits]:
            raise Unfoldable("a location counts from 0, or is listed twice")
        places[c.word, c.bits].append(c.subframe)
    words, bits = [word for word, _ in places], [own for _, own in places]
    subframes = list(places.values())
    if len(set(words)) == 1:
        words = words[:1]
    if (
        len(set(words)) < len(words)
        or len(words) > _MOST_WORDS
        or max(map(len, subframes)) > _MOST_SUBFRAMES
    ):
        raise Unfoldable(
            f"it lies in more than {_MOST_WORDS} words, "
            "or in one of several words with different bits"
        )
    alike = all(own == subframes[0] for own in subframes) and len(set(bits)) == 1
    return words, subframes[:1] if alike else subframes, bits[:1] if len(set(bits)) == 1 else bits


def pieces(parameter: Parameter) -> list[Piece]:
    whole = (0, 2 ** max(parameter.width, 1) - 1)
    binary = (
        "ASCII" if parameter.text else "Signed Binary" if parameter.signed else "Unsigned Binary"
    )
    result = [] if parameter.conversions else [Piece(whole, binary, "", [])]
    for conversion in parameter.conversions:
        first, steps = conversion.steps[0], _in_degrees(conversion, parameter.unit)
        raw_range = conversion.raw_range or whole
        if not isinstance(first, Bcd):
            result.append(Piece(raw_range, binary, "", steps))
        elif not parameter.signed and (groups := _bcd_format(first, parameter.width)) is not None:
            result.append(Piece(raw_range, "BCD", groups, steps[1:]))
        else:
            result += [
                Piece(own, binary, "", [line, *steps[1:]])
                for own, line in _straight_runs(parameter, first, raw_range)
            ]
    if not 0 < len(result) <= _MOST_RANGES:
        raise Unfoldable(f"its conversion needs more than {_MOST_RANGES} ranges")
    for step in (step for piece in result for step in piece.steps):
        if isinstance(step, Bcd):
            raise Unfoldable("BCD is not its first step")
        if isinstance(step, Polynomial) and (
            sum(map(bool, step.coefficients)) > _MOST_COEFFICIENTS or len(step.coefficients) > 65
        ):
            raise Unfoldable(f"a polynomial has more than {_MOST_COEFFICIENTS} terms")
        if (
            isinstance(step, Table)
            and not len(set(step.points)) == len(dict(step.points)) <= _MOST_POINTS
        ):
            raise Unfoldable(f"a table has more than {_MOST_POINTS} points, or two for one input")
    return result


def _bcd_format(step: Bcd, width: int) -> str | None:
    widths = step.digit_widths(width)
    if len(widths) <= 4 and max(widths, default=9) <= 4:
        return "".join(map(str, reversed(widths)))
    return "" if widths == Bcd().digit_widths(width) else None


def _straight_runs(
    parameter: Parameter, step: Bcd, raw_range: tuple[int, int]
) -> list[tuple[tuple[int, int], Step]]:
    """BCD that FRED has no type for, such as signed BCD, as stretches of straight line."""
    if not 0 < parameter.width <= 12:
        raise Unfoldable("FRED has no type for its kind of BCD")

    def shift(raw: int) -> float | None:
        count = signed_count(raw, parameter.width) if parameter.signed else raw
        value = step_function(step, parameter)(count)
        return None if math.isnan(value) else float(value - count)

    raws = range(raw_range[0], min(raw_range[1] + 1, 2**parameter.width))
    runs = ((bias, list(run)) for bias, run in groupby(raws, shift) if bias is not None)
    return [((run[0], run[-1]), Polynomial(coefficients=[bias, 1])) for bias, run in runs]


def _in_degrees(conversion: Conversion, unit: str) -> list[Step]:
    steps = conversion.steps
    result: list[Step] = []
    for step in steps:
        if step == TO_DEGREES and result[-2:] == [TELEDYNE, TO_RADIANS]:
            result.pop()
        else:
            result += [step, TO_RADIANS] if step == TELEDYNE else [step]
    return result[:-1] if steps[-1] == TELEDYNE and is_degrees(unit) else result
