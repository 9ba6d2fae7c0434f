"""Engineering values back to raw counts."""

from collections.abc import Sequence

import numpy as np

from frcs.array_types import Floats, Integers
from frcs.decoder import arrays
from frcs.decoder.plan import Channel
from frcs.errors import EncodeError
from frcs.model import Bcd, Conversion, Part, Polynomial
from frcs.semantics.ranges import count_range, extent
from frcs.wording import counted, number, quoted, span

_TABULATED_BITS = 22
"""A curve is inverted by a table of all its values, which at this width takes 32 MB."""


class _Scale:
    """The values that one part can take, in ascending order, by index."""

    def __init__(self, part: Part, unit: str, name: str) -> None:
        self.part, self.unit = part, unit
        self.line = (1.0, 0.0) if part.described else part.linear
        if self.line and self.line[0]:
            self.counts = (0, 2**part.width - 1) if part.described else count_range(part)
            self.low = min(self.line[0] * count + self.line[1] for count in self.counts)
            self.step = abs(self.line[0])
            return
        self.line = None
        table, raws = self._table(name)
        valid = np.flatnonzero(~np.isnan(table))
        self.values, first = np.unique(table[valid], return_index=True)
        if not len(first):
            raise EncodeError(f"{name}: no raw value has a conversion.")
        self.raws, self.low = raws[valid[first]], float(self.values[0])
        self.step = float(np.diff(self.values).min(initial=np.inf))

    def _table(self, name: str) -> tuple[Floats, Integers]:
        part = self.part
        if part.width <= _TABULATED_BITS:
            return arrays.lookup_table(part, self.unit), np.arange(2**part.width)
        match part.conversions:
            case [Conversion(steps=[Bcd() as bcd] | [Bcd() as bcd, Polynomial()])] if (
                part.width <= 28
            ):
                raws, shift = np.zeros(1, np.int64), 0
                for width in bcd.digit_widths(part.width):
                    raws = (raws | np.arange(min(10, 2**width))[:, None] << shift).ravel()
                    shift += width
                raws = np.concatenate([raws, -raws & (2**part.width - 1)]) if part.signed else raws
                return arrays.convert(part, raws, self.unit), raws
        raise EncodeError(
            f"{name}: a conversion of {part.width} bits that is not linear cannot be inverted."
        )

    def at_most(self, wanted: Floats) -> tuple[Integers, Floats]:
        """The raw value and the value of the highest step that is not above each wanted."""
        if self.line:
            count = (wanted - self.line[1]) / self.line[0]
            return self._on_line(np.floor(count) if self.line[0] > 0 else np.ceil(count))
        index = (self.values.searchsorted(wanted, "right") - 1).clip(0)
        return self.raws[index], self.values[index]

    def nearest(self, wanted: Floats) -> tuple[Integers, Floats, Floats | float]:
        """Likewise for the nearest step, and how far from it a value may be and still fit."""
        if self.line:
            return *self._on_line(np.rint((wanted - self.line[1]) / self.line[0])), self.step / 2
        values = self.values
        above = values.searchsorted(wanted)
        upper, lower = above.clip(max=len(values) - 1), (above - 1).clip(0)
        index = np.where(wanted - values[lower] <= values[upper] - wanted, lower, upper)
        # A step much wider than those beside it is a hole in the scale, as BCD has.
        steps = np.pad(np.diff(values), 2)
        beside = np.maximum(steps[above], steps[above + 2])
        tolerance = np.where(beside > 0, 0.75 * beside, steps[above + 1] / 2)
        return self.raws[index], values[index], tolerance

    def _on_line(self, count: Floats) -> tuple[Integers, Floats]:
        assert self.line
        whole = count.clip(*self.counts).astype(np.int64)
        return whole & (2**self.part.width - 1), whole * self.line[0] + self.line[1]


def raw_counts(channel: Channel, values: Floats, times: Floats) -> list[Integers]:
    """For each part, the raw values that decode nearest to `values`."""
    name, order = channel.parameter.name, channel.coarse_to_fine
    scales = [_Scale(channel.part_plans[i].part, channel.unit, name) for i in order]
    if (missing := np.flatnonzero(~np.isfinite(values))).size:
        raise EncodeError(f"{name}: the value at {number(times[missing[0]])} s is not a number.")
    rest = values.copy()
    if channel.unwraps(order[0]) and (line := scales[0].line):
        low = sum(scale.low for scale in scales) - scales[-1].step / 2
        rest = (rest - low) % (abs(line[0]) * 2 ** scales[0].part.width) + low
    raws = {}
    for position, scale in enumerate(scales[:-1]):
        finer = sum(s.low for s in scales[position + 1 :]) - scales[-1].step / 2
        raws[order[position]], taken = scale.at_most(rest - finer)
        rest -= taken
    raws[order[-1]], taken, tolerance = scales[-1].nearest(rest)
    if (
        wrong := np.flatnonzero(np.abs(rest - taken) > tolerance * 1.001 + 1e-12 * np.abs(values))
    ).size:
        reach, i = extent(channel.parameter), wrong[0]
        nearest = f"the nearest that does is {number(values[i] - rest[i] + taken[i], 9)}"
        inside = not reach or reach[0] <= values[i] <= reach[1]
        why = nearest if inside or not reach else f"its bits give {span(*reach)}"
        raise EncodeError(
            f"{name}: {number(values[i], 9)} at {number(times[i])} s does not fit; {why}."
        )
    return [raws[i] for i in range(len(order))]


def raw_characters(channel: Channel, texts: Sequence[str], times: Floats) -> list[Integers]:
    """For each part of a text, its raw values. A short text is padded with NUL."""
    name, size = channel.parameter.name, len(channel.part_plans)
    for text in set(texts):
        if not isinstance(text, str) or len(text) > size or not text.isascii():
            raise EncodeError(
                f"{name}: {quoted(str(text))} does not fit {counted(size, 'ASCII character')}."
            )
    codes = np.array(texts, f"U{size}").view(np.uint32).reshape(-1, size).astype(np.float64)
    raws = []
    for part_plan, column in zip(channel.part_plans, codes.T, strict=True):
        raw, value, _ = _Scale(part_plan.part, "", name).nearest(column)
        if (wrong := np.flatnonzero(value != column)).size:
            raise EncodeError(
                f"{name}: {quoted(texts[wrong[0]])} at {number(times[wrong[0]])} s does not "
                "fit its bits."
            )
        raws.append(raw)
    return raws
