"""The decoded samples of one parameter."""

from collections.abc import Mapping
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from frcs import limits
from frcs.array_types import Floats, Integers
from frcs.decoder import arrays, repairs
from frcs.decoder.block import Block
from frcs.decoder.plan import Channel
from frcs.model import Parameter

Unwrappers = Mapping[tuple[str, int], repairs.Unwrapping]
"""By parameter name and part."""


class Series:
    """The samples of one parameter, in order of time. Each array is computed when first used."""

    def __init__(self, channel: Channel, block: Block, unwrappers: Unwrappers) -> None:
        self.channel, self.block, self._unwrappers = channel, block, unwrappers
        self.samples = block.samples(channel.pattern)
        self.unconverted = np.empty(0, np.intp)
        """The samples that were read, but have no value. Known once `values` is."""

    def __repr__(self) -> str:
        return f"<Series {self.name!r}: {len(self):,} samples{self.unit and ' in ' + self.unit}>"

    def __len__(self) -> int:
        return self.samples.count

    @property
    def parameter(self) -> Parameter:
        return self.channel.parameter

    @property
    def name(self) -> str:
        return self.parameter.name

    @property
    def unit(self) -> str:
        """Empty if the series is not converted."""
        return self.channel.unit

    @property
    def converted(self) -> bool:
        """False if the conversion is only described in words, and `values` are raw counts."""
        return self.channel.converted

    @cached_property
    def time(self) -> Floats:
        """Seconds from the start of the first good subframe."""
        return self.samples.times(self.channel.offsets)

    @cached_property
    def raw(self) -> "np.ma.MaskedArray[Any, np.dtype[np.int64]]":
        """Unsigned counts as recorded, masked where damaged. Parts are joined by significance."""
        return np.ma.MaskedArray(*self._counts())

    def _counts(self) -> tuple[NDArray[np.int64], NDArray[np.bool_]]:
        """The data and the mask of `raw`, without the time that masked arrays take to load."""
        raw, width = np.zeros(len(self), np.int64), 0
        for plan in (self.channel.part_plans[i] for i in self.channel.coarse_to_fine):
            raw, width = raw << plan.part.width | self.samples.raw(plan), width + plan.part.width
        return raw, ~self.samples.good | (width > limits.SAMPLE_BITS)

    @cached_property
    def values(self) -> NDArray[Any]:
        """Engineering units, NaN where missing. For text, strings and None."""
        parts, samples = self.parameter.terms, self.samples
        if not self.converted and not self.parameter.text:
            raw, missing = self._counts()
            return np.where(missing, np.nan, raw)
        raws = [samples.raw(plan) for plan in self.channel.part_plans]
        columns = [
            arrays.convert(part, raws[i], self.parameter.unit, self._repaired(i, raws))
            for i, part in enumerate(parts)
        ]
        if self.parameter.text:
            columns[0][samples.damaged] = np.nan
            return arrays.characters(columns)
        values = columns[0]
        for column in columns[1:]:
            values += column
        if not all(part.linear for part in parts):
            self.unconverted = np.flatnonzero(np.isnan(values) & samples.good)
        values[samples.damaged] = np.nan
        return values

    @cached_property
    def labels(self) -> arrays.Objects:
        """The interpretation of each value; None where it has none."""
        texts = np.array([*(row.text for row in self.parameter.interpretations), None], object)
        if len(texts) == 1 or self.parameter.text or not self.converted:
            return np.full(len(self), None, object)
        return texts[arrays.label_indexes(self.parameter, self.values)]

    def _repaired(self, index: int, raws: list[Integers]) -> Integers | None:
        """The counts of a part that has the hint `sync` or `unwrap`."""
        unwrapper = self._unwrappers.get((self.name, index))
        if unwrapper is None and not self.channel.part_plans[index].part.sync:
            return None
        counts = aligned_counts(self, index, raws)
        return unwrapper.unwrapped(self.time, counts) if unwrapper else counts


def aligned_counts(series: Series, index: int, raws: list[Integers]) -> Integers:
    """The counts of one part, with its `sync` repair if it has one."""
    part_plans, order = series.channel.part_plans, series.channel.coarse_to_fine
    part = part_plans[index].part
    counts = arrays.counts(part, raws[index]).astype(np.int64)
    if part.sync and index != order[-1] and not series.parameter.text:
        finer = order[order.index(index) + 1]
        fine, good, timing = part_plans[finer].part, series.samples.good, series.block.plan.timing
        reach = round(timing.rate(series.parameter) / timing.part_rate(part)) + 1
        fine_counts = arrays.counts(fine, raws[finer])
        rows = np.flatnonzero(good)
        for _, side in repairs.by_side(series.block.timeline.sides(series.time[rows])):
            own = rows[side]
            counts[own] = repairs.synchronised(counts[own], fine_counts[own], fine.width, reach)
    return counts
