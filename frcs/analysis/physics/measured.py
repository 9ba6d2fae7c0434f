"""A parameter that has a quantity, reduced to what the relations need of it."""

import math
from typing import NamedTuple

import numpy as np

from frcs.analysis.health import Fault, unhealthy
from frcs.analysis.readings import Readings, running_median
from frcs.analysis.signals import MAX_PERIOD, Signal, each_second, signal
from frcs.array_types import Floats
from frcs.decoder.series import Series
from frcs.model import Parameter
from frcs.semantics.quantities import Quantity
from frcs.semantics.ranges import extent

RANGE_SLACK = 0.01
"""A value may pass its quantity's range by this share of it, for rounding and noise."""
MIN_SAMPLES = 16
"""For saying that a parameter wavers, or never moves."""
JITTER_PERCENTILE = 75
"""Turbulence and manoeuvres take less than the other quarter of a flight."""


class Measured(NamedTuple):
    """All values are in the quantity's unit."""

    parameter: Parameter
    quantity: Quantity
    signal: Signal
    """Its healthy samples, without spikes. An angle or a clock runs on past its turn."""
    turns: Signal | float
    """What was added for that."""
    extent: tuple[float, float]
    """The values that its bits can give."""
    typical: float
    impossible: float
    """The share of samples that lie outside the quantity's range."""
    jitter: float
    """By how much its change in a second usually changes."""
    is_stuck: bool
    faults: list[Fault]

    @property
    def name(self) -> str:
        return self.parameter.name

    def changed(self, gain: float = 1, offset: float = 0) -> "Measured":
        """As it would be if its values were multiplied by a gain, and an offset were added."""
        values = (self.signal - self.turns) * gain + offset  # the gain acts on what was recorded
        low, high = sorted(end * gain + offset for end in self.extent)
        return self._replace(
            signal=values + self.turns * np.sign(gain),
            extent=(low, high),
            typical=self.typical * gain + offset,
            impossible=_share_impossible(np.asarray(values)[np.isfinite(values)], self.quantity),
            jitter=self.jitter * abs(gain),
        )

    def mirrored(self) -> "Measured":
        """With the wrong sign, and an offset that keeps its usual value. A switch is flipped."""
        return self.changed(-1, 1 if self.quantity.name == "on_ground" else 2 * self.typical)


Pool = dict[str, Measured]
"""By name. Of several parameters of one quantity, the first stands for it."""


def measure(series: Series, quantity: Quantity, seconds: int, faults: list[Fault]) -> Measured:
    p, (_, times, values) = series.parameter, Readings.of(series, quantity)
    period = 1 / series.block.plan.timing.rate(p)
    healthy = ~unhealthy(faults, times)
    times, values = times[healthy], values[healthy]
    impossible, typical = _share_impossible(values, quantity), signal(values).median()
    # A few impossible values are dropouts. Where most are, they show what is wrong.
    kept = _is_possible(values, quantity) if impossible < 0.5 else np.isfinite(values)
    times, values = times[kept], values[kept]
    turns: Signal | float = 0
    if quantity.turn:
        recorded, values = values, np.unwrap(values, period=quantity.turn)
        turns = each_second(times, values - recorded, seconds, period, stepped=True).filled(0)
    smooth = running_median(values, 3)
    own = each_second(
        times, smooth if period < MAX_PERIOD else values, seconds, period, quantity.stepped
    )
    breaks = np.diff(series.block.timeline.sides(np.arange(seconds + 1.0))) != 0
    own[breaks] = np.nan  # so that no rate is taken across one
    gain, bias = quantity.from_unit(p.unit) or (1, 0)
    low, high = (end * gain + bias for end in extent(p) or (-math.inf, math.inf))
    is_stuck = len(values) >= MIN_SAMPLES and not np.ptp(smooth)
    jitter = _jitter(values, period, quantity)
    return Measured(
        p, quantity, own, turns, (low, high), typical, impossible, jitter, is_stuck, faults
    )


def _is_possible(values: Floats, quantity: Quantity) -> np.ndarray:
    low, high = quantity.range
    slack = RANGE_SLACK * (high - low)
    return (values >= low - slack) & (values <= high + slack)


def _share_impossible(values: Floats, quantity: Quantity) -> float:
    return 1 - float(_is_possible(values, quantity).mean()) if len(values) else 0


def _jitter(values: Floats, period: float, quantity: Quantity) -> float:
    bends = np.abs(np.diff(values[:: max(round(1 / period), 1)], 2))
    # A date has few samples, and one step, which makes two bends, may be midnight.
    is_date = quantity.name in ("month", "day") and np.count_nonzero(np.diff(values)) > 1
    if len(bends) < (2 if is_date else MIN_SAMPLES):
        return 0
    usual = float(np.percentile(bends, JITTER_PERCENTILE))
    return usual if quantity.stepped else usual / max(period, 1) * (period < MAX_PERIOD)
