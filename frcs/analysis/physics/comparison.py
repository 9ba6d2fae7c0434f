"""What a relation says that a parameter should be, and the straight line between the two."""

from typing import NamedTuple

import numpy as np

from frcs.analysis.signals import Signal
from frcs.array_types import Flags, Floats, Integers

MIN_SECONDS = 8
"""In which a relation must be exercised, and at each end of a line."""
OUTLIER_SHARE = 0.005
"""Of the seconds, at each end of the range of values, that do not count towards that range."""
END_SHARE = 1 / 3
"""Of the range of values, that each end of a line stands for."""
MAX_POINTS = 10_000
"""More seconds than these do not sharpen a line, so only some of them are taken."""
SCATTER_FACTOR, INDEPENDENT_SECONDS = 3, 60
"""A median is uncertain by so many median deviations, over the root of the number of independent
measurements. Errors in flight data last for about a minute, so each minute counts as one."""


class Limit(NamedTuple):
    """An amount in the unit of what is compared, plus a share of the expected value."""

    amount: Signal | float
    share: Signal | float = 0


class Comparison(NamedTuple):
    """Both values are NaN wherever the relation does not apply."""

    observed: Signal
    expected: Signal | float
    what: str
    """What is expected, in words. ``{roll}`` stands for the parameter that gave the roll."""
    tolerance: Limit
    """By how much a single second may differ."""
    accuracy: Limit | None = None
    """By how much the two may differ throughout, in any aircraft and weather. Only a relation that
    has an accuracy measures a ratio."""
    accurate_where: Flags | bool = True
    bias: float = 0
    """A constant difference of up to so much is no fault. Shares are then of the distance from the
    median expected value."""
    needs_motion: bool = False
    """Both values rest at 0, or at their median, for most of a flight, which proves nothing."""
    min_share_moving: float = 0.1
    """Where only the observed value moves, it must do so this often. Less may be disturbances."""
    is_condition: bool = False
    """Then `what` says when the limits apply, as in ``while {altitude} climbs``."""
    aspect: str = ""
    """What is observed, such as ``rate``, if it is not the parameter itself; and its `unit`."""
    unit: str | None = None


class Line(NamedTuple):
    """Observed is `ratio` times expected, plus `offset`."""

    ratio: float
    ratio_error: float
    """Infinite if the values do not move enough to give a ratio."""
    offset: float
    offset_error: float
    excess: float
    """The difference at its worse end, over what accuracy and scatter allow there."""


class _End(NamedTuple):
    expected: float
    difference: float
    error: float


def fit_line(
    seconds: Integers, observed: Floats, expected: Floats, accuracy: Floats, bias: float
) -> Line | None:
    """A line through the medians of the low and of the high values, at some seconds.

    Picking seconds by a noisy value picks its noise too, which tilts the line. So they are picked
    by each of the two in turn, and the line that lies nearer to equality counts.
    """
    seconds = seconds[:: len(seconds) // MAX_POINTS + 1]
    if len(seconds) < 2 * MIN_SECONDS:
        return None
    observed, expected, accuracy = observed[seconds], expected[seconds], accuracy[seconds]
    difference, minutes, lines = observed - expected, seconds // INDEPENDENT_SECONDS, []
    for values in (expected, observed):
        outliers = max(MIN_SECONDS - 1, int(OUTLIER_SHARE * len(values)))
        low, high = np.partition(values, [outliers, -1 - outliers])[[outliers, -1 - outliers]]
        reach = END_SHARE * (high - low)
        groups = values <= low + reach, values >= high - reach
        (x0, y0), (x1, y1) = ((middle(expected[g]), middle(difference[g])) for g in groups)
        off_line = difference - expected * ((y1 - y0) / (x1 - x0) if x1 != x0 else 0)
        e0, e1 = (middle(accuracy[g]) + _scatter(off_line[g], minutes[g]) for g in groups)
        lines.append(_through(_End(x0, y0, e0), _End(x1, y1, e1), bias))
    return min(lines, key=lambda line: line.excess)


def middle(values: Floats) -> float:
    """The median, or the value above it, in a quarter of the time that NumPy takes."""
    return float(np.partition(values, len(values) // 2)[len(values) // 2])


def _scatter(values: Floats, minutes: Integers) -> float:
    """The uncertainty of their median."""
    independent = 1 + np.count_nonzero(np.diff(minutes))
    return float(SCATTER_FACTOR * middle(np.abs(values - middle(values))) / np.sqrt(independent))


def _through(low: _End, high: _End, bias: float) -> Line:
    excess = max(abs(end.difference - bias) / end.error for end in (low, high))
    near, far = sorted((low, high), key=lambda end: abs(end.expected))
    run, errors = high.expected - low.expected, low.error + high.error
    if abs(run) <= errors:
        return Line(1, np.inf, far.difference, far.error, excess)
    slope, slope_error = (high.difference - low.difference) / run, errors / abs(run)
    offset = near.difference - slope * near.expected
    offset_error = near.error + slope_error * abs(near.expected)
    # Where a line through zero fits both ends, the far one gives its ratio more closely.
    proportion = far.difference / far.expected
    if not bias and abs(near.difference - proportion * near.expected) <= near.error:
        return Line(
            1 + proportion,
            far.error / abs(far.expected) * abs(1 + proportion),
            0,
            offset_error,
            excess,
        )
    return Line(1 + slope, slope_error * abs(1 + slope), offset, offset_error, excess)
