"""A parameter as one value for each second, so that it can be set beside any other."""

from typing import TYPE_CHECKING, Any

import numpy as np

from frcs.array_types import Floats

MAX_PERIOD = 4.5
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
        """From its lowest to its highest value, but for 2% of outliers at each end."""
        return float(np.ptp(np.nanpercentile(np.asarray(self), [2, 98]))) if self.known else 0

    def rank(self) -> "Signal":
        """The share of values that lie below each."""
        known = np.isfinite(self)
        _, index, counts = np.unique(self[known], return_inverse=True, return_counts=True)
        ranks = self.where(False)
        ranks[known] = (counts.cumsum() - counts / 2)[index] / counts.sum()
        return ranks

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
    near = _held(times, values, seconds, max(period, 0.5) if period < MAX_PERIOD else 0.5 + stepped)
    if stepped or period >= MAX_PERIOD or not len(times):
        return near
    if (count := round(1 / period)) > 1 and len(values) > count:
        times, values = (
            np.convolve(own, np.full(count, 1 / count), "valid") for own in (times, values)
        )
    return signal(np.interp(np.arange(seconds), times, values)).where(np.isfinite(near))
