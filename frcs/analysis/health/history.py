"""The samples of one parameter, as runs of equal values and the steps between them."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from frcs.analysis.health.faults import Fault, unhealthy
from frcs.array_types import Flags, Floats, Integers
from frcs.decoder.series import Series
from frcs.model import Parameter
from frcs.semantics.quantities import Quantity, is_high_part, of_parameter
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
STOP_SHARE, STOP_COUNTS = 0.01, 4
"""A sensor's stop may lie this far inside its scale. At the very end of the scale, a converter
still flickers by so many counts."""


@dataclass(frozen=True, eq=False)
class History:
    parameter: Parameter
    quantity: Quantity | None
    """A coarse part has none here, since it rests for long where its quantity moves."""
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
        quantity = found.quantity if (found := of_parameter(p)) and not is_high_part(p) else None
        return cls(p, quantity, times, values, 1 / series.block.plan.timing.rate(p), scale)

    def without(self, faults: list[Fault]) -> "History":
        if not faults:
            return self
        kept = ~unhealthy(faults, self.times)
        return replace(self, times=self.times[kept], values=self.values[kept])

    def steady_at_stops(self) -> "History":
        """Without the flicker of a value that is driven against an end of its scale."""
        history, near = self, STOP_COUNTS * self.declared_count
        for stop in self.stops:
            if any(abs(end - stop) <= near for end in self.ends):
                values = np.where(np.abs(history.values - stop) <= near, stop, history.values)
                history = replace(history, values=values)
        return history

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

    @property
    def stops(self) -> list[float]:
        """The ends of its scale at which only a failed sensor stands. Zero is a natural rest, and
        a direction has no ends."""
        low, high = self.scale
        is_direction = self.quantity.turn if self.quantity else self._is_turn(high - low)
        return [] if is_direction else [end for end in self.scale if end]

    def is_stop(self, value: float) -> bool:
        near = STOP_SHARE * (self.scale[1] - self.scale[0])
        return any(abs(value - stop) <= near for stop in self.stops)

    def short_way(self, differences: Floats) -> Floats:
        """So that an angle, a fine part or a wrong sign flag does not jump where it wraps."""
        whole_scale = self.scale[1] - self.scale[0] + self.declared_count
        turn = 360 if self._is_turn(self.range) else whole_scale
        return differences - turn * np.rint(differences / turn)

    def _is_turn(self, span: float) -> bool:
        return abs(span / 360 - 1) < TURN_SLACK and is_degrees(self.parameter.unit)

    def span(self, first: int, last: int) -> tuple[float, float]:
        """The times from the start of one run to the end of another."""
        return float(self.starts[first]), float(self.times[self.edges[last + 1] - 1])


def _width(p: Parameter) -> int:
    return sum(part.width for part in p.terms)


def true_spans(flags: Flags) -> Integers:
    """A row for each span in which the flags are true: its first index, and the one after it."""
    return np.flatnonzero(np.diff(flags, prepend=False, append=False)).reshape(-1, 2)
