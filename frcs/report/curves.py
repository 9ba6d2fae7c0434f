"""A conversion as a curve, for an SVG of `WIDTH` by `HEIGHT`."""

import math
from itertools import groupby
from typing import NamedTuple

from frcs.model import Part
from frcs.semantics.formulas import converter
from frcs.semantics.ranges import computable, count_range
from frcs.wording import number

WIDTH, HEIGHT = 240, 110
_POINTS = 256


class Curve(NamedTuple):
    path: str
    counts: tuple[int, int]
    values: tuple[str, str]
    band: tuple[float, float] | None
    """The top and the height of the stated range."""


class Trace(NamedTuple):
    path: str
    times: tuple[str, str]
    values: tuple[str, str]


def trace(spans: list[tuple[float, float, float]]) -> Trace | None:
    """Recorded values, given the lowest and the highest in each short span of time."""
    if not spans:
        return None
    start, end = spans[0][0], spans[-1][0]
    bottom, top = min(low for _, low, _ in spans), max(high for *_, high in spans)
    points = (
        f"{WIDTH * (time - start) / (end - start or 1):.0f} "
        f"{HEIGHT * ((top - value) / (top - bottom) if top > bottom else 0.5):.0f}"
        for time, *ends in spans
        for value in dict.fromkeys(ends)
    )
    return Trace(
        f"M{'L'.join(points)}h0",
        (f"{start:.0f}", f"{end:.0f}"),
        (number(bottom, 5), number(top, 5)),
    )


def curve(part: Part, unit: str, stated: tuple[float, float] | None) -> Curve | None:
    if not computable(part) or part.width < 2:
        return None
    low, high = count_range(part)
    size = high - low + 1
    counts = {low, high} if part.linear else {*range(low, high, size // _POINTS + 1), high}
    for conversion in part.conversions:
        counts |= {(raw - low) % size + low for raw in conversion.raw_range or ()}
    convert = converter(part, unit)
    points = [(count, convert(count % size)) for count in sorted(counts)]
    values = [value for _, value in points if math.isfinite(value)]
    if not values or not math.isfinite(max(values) - min(values)):
        return None
    bottom, top = min(values), max(values)

    def y(value: float) -> float:
        return round(HEIGHT * (top - min(max(value, bottom), top)) / (top - bottom or 1), 1)

    path = "".join(
        "M"
        + "L".join(f"{WIDTH * (count - low) / (high - low):.1f} {y(value)}" for count, value in run)
        + "h0"
        for finite, run in groupby(points, lambda point: math.isfinite(point[1]))
        if finite
    )
    band = (y(stated[1]), round(max(y(stated[0]) - y(stated[1]), 0), 1)) if stated else None
    return Curve(path, (low, high), (number(bottom, 5), number(top, 5)), band)
