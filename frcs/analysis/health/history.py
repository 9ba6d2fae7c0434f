"""The samples of one parameter, as runs of equal values and the steps between them."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from frcs.analysis.health.faults import Fault, unhealthy
from frcs.array_types import Flags, Floats, Integers
from frcs.decoder.series import Series
from frcs.model import Parameter
from frcs.semantics.ranges import extent
from frcs.semantics.units import is_degrees
from frcs.wording import number

MIN_ANALOGUE_BITS = 6
"""A narrower field holds modes or digits, which jump and rest by nature."""
MAX_GAP = 4
"""Sample periods, or frames if those are longer. A step across a longer gap says nothing."""
TURN_SLACK = 0.03
"""Degrees that span 360 to within this share are a direction, and wrap."""
FINEST_STEPS = 0.05
"""This share of steps is taken to be of one count. The very smallest may be a rounding error."""


@dataclass(frozen=True, eq=False)
class History:
    parameter: Parameter
    times: Floats
    values: Floats
    period: float
    """Seconds from one sample to the next."""
    scale: tuple[float, float]
    """The lowest and highest value that its bits can give."""

    @classmethod
    def of(cls, series: Series) -> "History":
        """Of the samples that have a value."""
        p, times, values = series.parameter, series.time, series.values
        if not (known := np.isfinite(values)).all():
            times, values = times[known], values[known]
        scale = (extent(p) if series.converted else None) or (0, 2.0 ** _width(p) - 1)
        return cls(p, times, values, 1 / series.block.plan.timing.rate(p), scale)

    def without(self, faults: list[Fault]) -> "History":
        if not faults:
            return self
        kept = ~unhealthy(faults, self.times)
        return replace(self, times=self.times[kept], values=self.values[kept])

    def said(self, value: float) -> str:
        return f"{number(value, 4)} {self.parameter.unit}".strip()

    @property
    def moves(self) -> bool:
        return len(self.levels) > 1

    @property
    def is_analogue(self) -> bool:
        return _width(self.parameter) >= MIN_ANALOGUE_BITS and not self.parameter.has_states

    @cached_property
    def edges(self) -> Integers:
        """The first sample of each run, and then the number of samples."""
        changes = np.flatnonzero(self.values[1:] != self.values[:-1])
        return np.concatenate([[0], changes + 1, [len(self.values)]])

    @cached_property
    def levels(self) -> Floats:
        """The value of each run."""
        return self.values[self.edges[:-1]] if len(self.values) else self.values

    @cached_property
    def starts(self) -> Floats:
        """The time of each run."""
        return self.times[self.edges[:-1]]

    @cached_property
    def lengths(self) -> Integers:
        """The samples in each run."""
        return np.diff(self.edges)

    @cached_property
    def steps(self) -> Floats:
        """From each run to the next, the short way round; 0 across a gap in the recording."""
        steps = self.short_way(np.diff(self.levels))
        gaps = np.flatnonzero(np.diff(self.times) > MAX_GAP * max(self.period, 4)) + 1
        runs = self.edges.searchsorted(gaps)
        steps[runs[self.edges[runs] == gaps] - 1] = 0
        return steps

    @cached_property
    def ends(self) -> tuple[float, float]:
        """The lowest and highest value that was recorded."""
        return float(self.levels.min()), float(self.levels.max())

    @property
    def range(self) -> float:
        return self.ends[1] - self.ends[0]

    @property
    def declared_count(self) -> float:
        """What one count is worth by the layout."""
        return (self.scale[1] - self.scale[0]) / (2.0 ** _width(self.parameter) - 1)

    @cached_property
    def count(self) -> float:
        """What the smallest usual step is worth. A source may be coarser than its word."""
        sizes = np.abs(self.steps[:: len(self.steps) // 1000 + 1])
        return float(np.quantile(sizes[sizes > 0], FINEST_STEPS)) if sizes.any() else np.inf

    def short_way(self, differences: Floats) -> Floats:
        """So that an angle, a fine part or a wrong sign flag does not jump where it wraps."""
        is_direction = abs(self.range / 360 - 1) < TURN_SLACK and is_degrees(self.parameter.unit)
        turn = 360 if is_direction else self.scale[1] - self.scale[0] + self.declared_count
        return differences - turn * np.rint(differences / turn)

    def is_end_of_scale(self, value: float) -> bool:
        """To within a hundredth of the scale, since a sensor's stop may lie just inside it."""
        low, high = self.scale
        return min(value - low, high - value) <= (high - low) / 100

    def span(self, first: int, last: int) -> tuple[float, float]:
        """The times from the start of one run to the end of another."""
        return float(self.starts[first]), float(self.times[self.edges[last + 1] - 1])


def _width(p: Parameter) -> int:
    return sum(part.width for part in p.terms)


def true_spans(flags: Flags) -> Integers:
    """A row for each span in which the flags are true: its first index, and the one after it."""
    return np.flatnonzero(np.diff(flags, prepend=False, append=False)).reshape(-1, 2)
