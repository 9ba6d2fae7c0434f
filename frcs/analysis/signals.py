"""Parameters as one value for each second, in the unit of their quantity, for relations to use."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from frcs.analysis import constants
from frcs.analysis.readings import Readings, running_median
from frcs.array_types import Floats
from frcs.decoder.series import Series
from frcs.model import Parameter
from frcs.semantics.quantities import Quantity

_SLOWEST = 4.5
"""Seconds between samples, beyond which nothing is known of the time between them."""


class Signal(np.ndarray[Any, Any]):
    """An array that is NaN where nothing is known. Angles are in degrees."""

    if TYPE_CHECKING:  # arithmetic keeps the class, which NumPy's own types do not say

        def _same(self, *others: Any) -> "Signal": ...

        __add__ = __radd__ = __sub__ = __rsub__ = __mul__ = __rmul__ = _same  # type: ignore[assignment]
        __truediv__ = __floordiv__ = __pow__ = __abs__ = _same  # type: ignore[assignment]

    def __array_wrap__(self, array: Any, *_: Any) -> Any:
        """A sum or the like is a plain number."""
        return array.view(Signal) if array.ndim else array[()]

    @property
    def known(self) -> bool:
        return bool(np.isfinite(self).any())

    def where(self, condition: Any) -> "Signal":
        return signal(np.where(condition, self, np.nan))

    def filled(self, value: float) -> "Signal":
        return signal(np.where(np.isnan(self), value, self))

    def between(self, low: float, high: float) -> "Signal":
        return signal(np.clip(self, low, high))

    def smooth(self, seconds: int) -> "Signal":
        """The mean over an odd number of seconds around each."""
        padded = np.pad(np.asarray(self), seconds // 2, constant_values=np.nan)
        return signal(np.convolve(padded, np.full(seconds, 1 / seconds), "valid"))

    def rate(self, seconds: int) -> "Signal":
        """The change in a second, over an even number of them."""
        padded = np.pad(np.asarray(self), seconds // 2, constant_values=np.nan)
        return signal(
            (padded[seconds:] - padded[:-seconds]) / seconds + 0 * self.smooth(seconds + 1)
        )

    def swing(self, seconds: int) -> "Signal":
        """The standard deviation over an odd number of seconds around each."""
        return signal(np.sqrt(np.maximum((self**2).smooth(seconds) - self.smooth(seconds) ** 2, 0)))

    def median(self) -> float:
        return float(np.nanmedian(np.asarray(self))) if self.known else np.nan

    def spread(self) -> float:
        return float(np.ptp(np.nanpercentile(np.asarray(self), [2, 98]))) if self.known else 0

    def rank(self) -> "Signal":
        """The share of values that lie below each. Nothing is known of one that hardly moves."""
        order = np.sort(np.asarray(self)[np.isfinite(self)])
        ranks = (order.searchsorted(self) + order.searchsorted(self, "right")) / (
            2 * len(order) or 1
        )
        return signal(ranks).where(np.isfinite(self) & (self.spread() > 15))

    def near(self, other: "Signal", turn: float) -> "Signal":
        """With whole turns added, to lie nearest to another."""
        return signal(self - turn * np.round((self - other) / turn)) if turn else self

    def nearest(self, seconds: float) -> "Signal":
        """The nearest value that is known, if it is no further off than that."""
        known = np.flatnonzero(np.isfinite(self))
        return _held(known.astype(float), np.asarray(self)[known], len(self), seconds)

    def radians(self) -> "Signal":
        return signal(np.radians(self))

    def degrees(self) -> "Signal":
        return signal(np.degrees(self))

    def sin(self) -> "Signal":
        return signal(np.sin(self.radians()))

    def cos(self) -> "Signal":
        return signal(np.cos(self.radians()))

    def tan(self) -> "Signal":
        return signal(np.tan(self.radians()))

    def asin(self) -> "Signal":
        return signal(np.arcsin(self)).degrees()

    def atan2(self, other: "Signal") -> "Signal":
        return signal(np.arctan2(self, other)).degrees()


def signal(values: Any) -> Signal:
    return np.asarray(values, float).view(Signal)


def _held(times: Floats, values: Floats, seconds: int, reach: float) -> Signal:
    if not len(times):
        return signal(np.full(seconds, np.nan))
    grid = np.arange(seconds)
    nearest = ((times[1:] + times[:-1]) / 2).searchsorted(grid)
    return signal(values[nearest]).where(np.abs(times[nearest] - grid) <= reach)


def each_second(
    times: Floats, values: Floats, seconds: int, period: float, stepped: bool = False
) -> Signal:
    """Samples that are `period` apart, or further where some are missing, as a signal."""
    near = _held(times, values, seconds, max(period, 0.5) if period < _SLOWEST else 0.5 + stepped)
    if stepped or period >= _SLOWEST or not len(times):
        return near
    if (count := round(1 / period)) > 1 and len(values) > count:
        times, values = (
            np.convolve(own, np.full(count, 1 / count), "valid") for own in (times, values)
        )
    return signal(np.interp(np.arange(seconds), times, values)).where(np.isfinite(near))


class Measured(NamedTuple):
    parameter: Parameter
    quantity: Quantity
    signal: Signal
    """Without its dropouts. An angle or a clock runs on past its turn."""
    typical: float
    """Its median, dropouts and all; likewise for the next two."""
    impossible: float
    """The share of samples that lie outside the quantity's range."""
    jitter: float
    is_stuck: bool


def measure(series: Series, quantity: Quantity, seconds: int, shift: float = 0) -> Measured:
    """`shift` is added to the values, in the parameter's own unit."""
    p = series.parameter
    _, times, values = Readings.of(series, quantity)
    values = values + shift * (quantity.from_unit(p.unit) or (1, 0))[0]
    low, high = quantity.range
    possible = (values >= low - (high - low) / 100) & (values <= high + (high - low) / 100)
    impossible, typical = 1 - possible.mean() if len(values) else 0, signal(values).median()
    if impossible < 0.5:
        times, values = times[possible], values[possible]
    times, values = times[np.isfinite(values)], values[np.isfinite(values)]
    period = 1 / series.block.plan.timing.rate(p)
    if quantity.turn:
        values = np.unwrap(values, period=quantity.turn)
    bends = np.abs(np.diff(values[:: max(round(1 / period), 1)], 2))
    slow = period > _SLOWEST and not quantity.stepped
    # A date has few samples, and one step, which makes two bends, may be midnight.
    is_date = quantity.name in ("month", "day")
    has_enough = len(bends) > 15 or (is_date and np.count_nonzero(np.diff(values)) > 1)
    jitter = (
        np.percentile(bends, 75) / max(period, 1) ** (not quantity.stepped)
        if has_enough and len(bends) > 1 and not slow
        else 0
    )
    own = each_second(
        times,
        running_median(values, 3) if period < _SLOWEST else values,
        seconds,
        period,
        quantity.stepped,
    )
    breaks = np.diff(series.block.timeline.sides(np.arange(seconds + 1.0))) != 0
    own[breaks] = np.nan  # so that no rate is taken across one
    return Measured(
        p,
        quantity,
        own,
        typical,
        float(impossible),
        float(jitter),
        len(values) > 15 and not np.ptp(running_median(values, 3)),
    )


class Lacking(Exception):
    """The flight has no parameter of a quantity that a relation needs."""


@dataclass
class Sources:
    """What a relation may ask of a flight. Of several parameters it gets the first."""

    pool: Mapping[str, list[Measured]]
    tested: Measured
    used: dict[str, str] = field(default_factory=dict)
    """The parameters that were asked for, by their quantities and as ``altitude`` or ``speed``."""

    @property
    def subject(self) -> Quantity:
        return self.tested.quantity

    def __contains__(self, quantity: str) -> bool:
        return bool(self.pool.get(quantity))

    def __getitem__(self, quantity: str) -> Signal:
        return self._first(quantity, quantity)

    def _first(self, role: str, *quantities: str) -> Signal:
        for found in (each for quantity in quantities for each in self.pool.get(quantity, ())):
            self.used[role] = found.parameter.name
            return found.signal
        raise Lacking

    def aside(self, quantity: str) -> Signal:
        """One that only refines a relation, and so is not `used`. It may be unknown throughout."""
        if quantity not in self:
            return self.tested.signal.where(False)
        return self.pool[quantity][0].signal

    def twin(self) -> Signal:
        first = self.pool[self.subject.name][0]
        if first is self.tested or not self.subject.agree:
            raise Lacking
        return self._first("twin", self.subject.name)

    @property
    def has_altitude(self) -> bool:
        return "pressure_altitude" in self or "baro_altitude" in self

    def altitude(self) -> Signal:
        return self._first("altitude", "pressure_altitude", "baro_altitude")

    def speed(self) -> Signal:
        """Through the air, as well as it can be told."""
        if "true_airspeed" not in self and "airspeed" in self and self.has_altitude:
            return self.true_airspeed(50)
        return self._first("speed", "true_airspeed", "ground_speed")

    def standard_kelvin(self, altitude: Signal) -> Signal:
        kelvin = constants.SEA_LEVEL_KELVIN - constants.LAPSE_RATE * altitude
        return signal(np.maximum(kelvin, constants.TROPOPAUSE_KELVIN))

    def mach_of_airspeed(self, least: float = 80) -> Signal:
        speed, altitude = self["airspeed"], self.altitude().between(-5000, 100_000)
        self.used["speed"] = self.used["airspeed"]
        pressure = (
            self.standard_kelvin(altitude) / constants.SEA_LEVEL_KELVIN
        ) ** constants.PRESSURE_EXPONENT
        pressure *= np.exp(
            -np.maximum(altitude - constants.TROPOPAUSE_FEET, 0) / constants.SCALE_HEIGHT
        )
        impact = (
            1 + 0.2 * (speed.where(speed > least) / constants.SEA_LEVEL_SOUND) ** 2
        ) ** 3.5 - 1
        return signal(np.sqrt(5 * ((impact / pressure + 1) ** (2 / 7) - 1)))

    def true_airspeed(self, least: float = 80) -> Signal:
        """From airspeed and altitude, in the standard atmosphere."""
        return signal(
            self.mach_of_airspeed(least)
            * constants.SOUND_PER_ROOT_KELVIN
            * self.standard_kelvin(self.altitude()) ** 0.5
        )

    def mach(self) -> Signal:
        if "mach" in self or "airspeed" in self:
            return self._first("speed", "mach") if "mach" in self else self.mach_of_airspeed()
        raise Lacking

    def total_air_temperature(self) -> Signal:
        """From the static one and Mach."""
        return (self["static_air_temperature"] + constants.ZERO_CELSIUS) * (
            1 + 0.2 * self.mach() ** 2
        ) - constants.ZERO_CELSIUS

    def velocity(self) -> tuple[Signal, Signal]:
        """North and east, in knots, from the position."""
        latitude, longitude = self["latitude"], self["longitude"]
        return signal(latitude.rate(20) * constants.KNOTS_PER_DEGREE_A_SECOND), signal(
            longitude.rate(20) * constants.KNOTS_PER_DEGREE_A_SECOND * latitude.cos()
        )

    def taxiing(self) -> Signal:
        """Airspeed rests at up to 60 knots."""
        slow = self._first("speed", "ground_speed", "airspeed") < (
            35 if "ground_speed" in self else 62
        )
        return slow.view(Signal)

    def climbing(self) -> Any:
        if self.has_altitude:
            return self.altitude().rate(60) * 60 > 1500
        speed = self._first("speed", "ground_speed", "airspeed")
        return (speed.rate(10) > 1.5) & (speed > 70) & (speed < 150)
