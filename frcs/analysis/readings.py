"""The samples of a parameter, in the unit of the quantity that it measures."""

from collections.abc import Collection
from contextlib import suppress
from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from frcs.array_types import Floats
from frcs.decoder.chunks import Decoder
from frcs.decoder.series import Series
from frcs.errors import LayoutError
from frcs.lint.engine import on_values
from frcs.planning import checked_plan
from frcs.semantics.quantities import Quantity, ground_value, of_layout

CHUNK_FRAMES = 2**15
"""Decoded at a time, to bound memory."""
MIN_SHARE_IN_RANGE = 0.25
"""A parameter with fewer possible values than this does not measure its quantity."""


class Readings(NamedTuple):
    name: str
    time: Floats
    values: Floats

    @classmethod
    def of(cls, series: Series, quantity: Quantity, part: slice = slice(None)) -> "Readings":
        """The undamaged samples of a series, or of a part of it. On the ground is 1."""
        good = series.samples.good[part]
        gain, bias = quantity.from_unit(series.parameter.unit) or (1, 0)
        values = series.values[part][good] * gain + bias
        if quantity.name == "on_ground":
            is_switch = (values >= 0) & (values <= 1)
            values = np.where(is_switch, values == ground_value(series.parameter), values)
        return cls(series.name, series.time[part][good], values)

    def within(self, low: float, high: float) -> "Readings":
        kept = (self.values >= low) & (self.values <= high)
        return Readings(self.name, self.time[kept], self.values[kept])

    def nearest(self, times: Floats) -> "Readings":
        index = ((self.time[1:] + self.time[:-1]) / 2).searchsorted(times)
        return Readings(self.name, self.time[index], self.values[index])


def all_readings(decoder: Decoder, quantities: Collection[str]) -> dict[str, list[Readings]]:
    """For each quantity, every parameter's samples that lie within the quantity's range.

    Those that state their quantity come first. One that has errors is passed over, and one that
    is mostly out of range has no samples.
    """
    layout, wanted = decoder.plan.layout, {}
    findings = on_values(layout)
    known = sorted(of_layout(layout).items(), key=lambda item: not layout[item[0]].quantity)
    for name, (quantity, _) in known:
        with suppress(LayoutError):
            if quantity.name in quantities and checked_plan(layout, [name], findings=findings):
                wanted[name] = quantity
    pieces: dict[str, list[Readings]] = {name: [] for name in wanted}
    plan = checked_plan(layout, wanted, findings=findings)
    for chunk in decoder.through(plan).chunks(CHUNK_FRAMES) if wanted else ():
        for name, quantity in wanted.items():
            series = chunk.series(name)
            pieces[name].append(Readings.of(series, quantity, chunk.owned(series)))
    found: dict[str, list[Readings]] = {}
    for name, quantity in wanted.items():
        time, values = map(np.concatenate, zip(*(own[1:] for own in pieces[name]), strict=True))
        own = Readings(name, time, values).within(*quantity.range)
        if len(own.time) <= MIN_SHARE_IN_RANGE * len(time):
            own = Readings(name, time[:0], values[:0])
        found.setdefault(quantity.name, []).append(own)
    return found


def running_median(values: Floats, count: int) -> Floats:
    """The median of an odd number of values around each. The ends are mirrored."""
    if len(values) < count:
        return values
    windows = sliding_window_view(np.pad(values, count // 2, "symmetric"), count)
    if count == 3:  # the usual case, which needs no sorting
        before, own, after = windows.T
        return np.clip(own, np.minimum(before, after), np.maximum(before, after), dtype=float)
    return np.median(windows, axis=1)
