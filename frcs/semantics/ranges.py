"""Which engineering values a parameter's bits can produce."""

import math
from bisect import bisect_left
from collections.abc import Iterator
from functools import cached_property

from frcs import limits
from frcs.model.conversion import Bcd, Interval, Polynomial, Step, Synchro, Table
from frcs.model.parameter import Parameter, Part
from frcs.semantics.formulas import converter, gives_degrees, polynomial, step_function, within

Extent = tuple[float, float]

SEARCHED_BITS = 12
"""Up to this width, every raw value is tried where no formula gives the answer."""


def computable(part: Part) -> bool:
    return 0 < part.width <= limits.SAMPLE_BITS and not part.described


def too_wide(parameter: Parameter) -> bool:
    return any(part.width > limits.SAMPLE_BITS for part in parameter.terms)


def count_range(part: Part) -> tuple[int, int]:
    """The lowest and highest count, after two's complement."""
    size = 1 << part.width
    return (-size // 2, size // 2 - 1) if part.signed else (0, size - 1)


def extent(parameter: Parameter) -> Extent | None:
    """The lowest and highest value, or None if that cannot be computed."""
    low = high = 0.0
    if not parameter.parts and not parameter.text and (linear := parameter.linear):  # most are
        if not 0 < parameter.width <= limits.SAMPLE_BITS:
            return None
        low, high = sorted([linear[0] * count + linear[1] for count in count_range(parameter)])
        return (low, high) if math.isfinite(high - low) else None
    for part in parameter.terms:
        pieces = list(_piece_extents(part, parameter.unit)) if computable(part) else []
        if not pieces or parameter.text:
            return None
        low += min(pieces)[0]
        high += max(piece[1] for piece in pieces)
    return (low, high) if math.isfinite(high - low) else None


def _piece_extents(part: Part, unit: str) -> Iterator[Extent]:
    least, most = count_range(part)
    if not part.conversions:
        yield least, most
    size = most - least + 1
    for conversion in part.conversions:
        low, high = conversion.raw_range or (0, size - 1)
        positive, negative = (low, min(high, most)), (max(low - size, least), min(high - size, -1))
        for first, last in (positive, negative):
            span: Extent | None = (first, last) if first <= last else None
            for step in conversion.steps:
                span = span and _through(step, span, part)
            if span:
                in_degrees = gives_degrees(conversion, unit)
                yield (math.degrees(span[0]), math.degrees(span[1])) if in_degrees else span


def _through(step: Step, span: Extent, part: Part) -> Extent | None:
    low, high = span
    match step:
        case Polynomial(coefficients=coefficients):
            slices = 1 if len(coefficients) == 2 else 64  # a curve may peak between its ends
            inputs = (low + (high - low) * i / slices for i in range(slices + 1))
            values = [polynomial(coefficients, x) for x in inputs]
        case Table(points=points):
            values = list(map(step_function(step, part), span))
            values += [y for x, y in points if low <= x <= high]
        case Bcd():
            widths = step.digit_widths(part.width - part.signed)
            most = sum(min(9, 2**width - 1) * 10.0**place for place, width in enumerate(widths))
            values = [-most if low < 0 else 0, most if high > 0 else 0]
        case Synchro(equation=equation):
            turn = 360 if equation == "fairchild" else 2 * math.pi
            values = [-turn / 2, turn / 2] if part.signed else [0, turn]
        case _:
            return None
    values = [value for value in values if not math.isnan(value)]
    return (min(values), max(values)) if values else None


class Search:
    """Finds raw values by what they convert to, for a parameter that `can_search`."""

    def __init__(self, parameter: Parameter) -> None:
        self.parameter, self._convert = parameter, converter(parameter, parameter.unit)

    @cached_property
    def _ascending(self) -> list[tuple[float, int]]:
        values = ((self._convert(raw), raw) for raw in range(1 << self.parameter.width))
        return sorted(pair for pair in values if not math.isnan(pair[0]))

    def raw_within(self, interval: Interval) -> int | None:
        parameter, ends = self.parameter, interval.ends(self.parameter.range)
        if (linear := parameter.linear) and linear[0]:
            least, most = count_range(parameter)
            nearest = (round(min(max((end - linear[1]) / linear[0], least), most)) for end in ends)
            counts = (count + step for count in nearest for step in (0, 1, -1))
            raws = [count % (1 << parameter.width) for count in counts if least <= count <= most]
        else:  # the values on both sides of the low end, and the first that is clear of it
            levels = (ends[0], ends[0] + 2e-3)
            places = [bisect_left(self._ascending, (level, 0)) for level in levels]
            raws = [raw for _, raw in self._ascending[max(places[0] - 1, 0) : places[1] + 1]]
        return next((r for r in raws if within(interval, self._convert(r), parameter.range)), None)


def can_search(parameter: Parameter) -> bool:
    if parameter.parts or parameter.text or not computable(parameter):
        return False
    return parameter.width <= SEARCHED_BITS or bool(parameter.linear and parameter.linear[0])


def identifier_code(parameter: Parameter) -> int | None:
    """The raw value of a record identifier, whose range states it in engineering units."""
    if parameter.range is None or not can_search(parameter):
        return None
    value = parameter.range[0]
    if not parameter.conversions and value != int(value):
        return None
    return Search(parameter).raw_within(Interval(low=value, high=value))
