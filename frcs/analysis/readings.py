"""A few parameters of a whole recording, found by what they measure."""

from collections.abc import Collection
from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from frcs.array_types import Floats
from frcs.decoder.chunks import Decoder
from frcs.errors import LayoutError
from frcs.lint.engine import on_values
from frcs.planning import checked_plan
from frcs.semantics.quantities import ground_value, of_layout

_FRAMES = 2**15


class Readings(NamedTuple):
    """The samples that lie within their quantity's range, in its unit."""

    name: str
    time: Floats
    values: Floats

    def nearest(self, times: Floats) -> "Readings":
        index = ((self.time[1:] + self.time[:-1]) / 2).searchsorted(times)
        return Readings(self.name, self.time[index], self.values[index])


def readings(decoder: Decoder, quantities: Collection[str]) -> dict[str, Readings]:
    """For each quantity, the first parameter that the layout says has it; else the first that is
    inferred to. One that is mostly out of range, or has errors, is passed over."""
    layout, found = decoder.plan.layout, {}
    findings = on_values(layout)
    known = sorted(of_layout(layout).items(), key=lambda item: not layout[item[0]].quantity)
    for name, (quantity, _) in known:
        if quantity.name not in quantities or quantity.name in found:
            continue
        try:
            plan = checked_plan(layout, [name], findings=findings)
        except LayoutError:
            continue
        pieces = []
        for chunk in decoder.through(plan).chunks(_FRAMES):
            own = chunk.owned(series := chunk.series(name))
            pieces.append((series.time[own], series.values[own]))
        time, values = map(np.concatenate, zip(*pieces, strict=True))
        gain, bias = quantity.from_unit(layout[name].unit) or (1, 0)
        values = values * gain + bias
        sound = (values >= quantity.range[0]) & (values <= quantity.range[1])
        if quantity.name == "on_ground":
            values = (values == ground_value(layout[name])).astype(float)
        if sound.sum() > len(values) / 4:
            found[quantity.name] = Readings(name, time[sound], values[sound])
    return found


def running_median(values: Floats, count: int) -> Floats:
    return np.median(sliding_window_view(np.pad(values, count // 2, "reflect"), count), axis=1)
