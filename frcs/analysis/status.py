"""What a recording says of one parameter, in a form that a report can show."""

from typing import NamedTuple

import numpy as np

from frcs.array_types import Floats

STATES = ("confirmed", "contradicted", "not testable")
_SPANS = 120


class Status(NamedTuple):
    state: str
    confirmed_by: list[str]
    """The names of the rules that confirm it."""
    trace: list[tuple[float, float, float]]
    """For each short span, its time and its lowest and highest value."""

    @property
    def vouchers(self) -> list[str]:
        """The name by which templates know `confirmed_by`."""
        return self.confirmed_by


def trace(times: Floats, values: Floats) -> list[tuple[float, float, float]]:
    known = np.isfinite(values)
    times, values = times[known], values[known]
    if not len(times):
        return []
    starts = np.unique(times.searchsorted(np.linspace(times[0], times[-1], _SPANS)))
    lows, highs = np.minimum.reduceat(values, starts), np.maximum.reduceat(values, starts)
    return list(zip(times[starts].tolist(), lows.tolist(), highs.tolist(), strict=True))
