"""The fields of a recording, and the quantities that have been proposed for them so far."""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from frcs.analysis.constants import LAPSE_RATE, PRESSURE_EXPONENT, SEA_LEVEL_KELVIN
from frcs.analysis.drafts.fields import Field, centred
from frcs.analysis.signals import Signal, signal
from frcs.array_types import Floats

MIN_SECONDS = 30
"""Over less time, anything may follow anything."""
OPEN_SCALE = "Its scale is chosen to suit an airliner, so a factor of two is open."
OPEN_ORIGIN = " No coarse part was found, so its origin is open."


class Candidate(NamedTuple):
    """A field as a quantity, in that quantity's unit."""

    field: Field
    gain: float
    evidence: str = ""
    bias: float = 0

    @property
    def signal(self) -> Signal:
        return signal(self.field.signal * self.gain + self.bias)

    def with_evidence(self, evidence: str) -> "Candidate":
        return self._replace(evidence=evidence)


class Search:
    """The fields, and by quantity those that have been named so far."""

    def __init__(self, fields: list[Field]) -> None:
        self.fields = fields
        self.found: dict[str, Candidate] = {}

    def get(self, *quantities: str) -> Signal | None:
        """The first of them that has been found."""
        return next((self.found[q].signal for q in quantities if q in self.found), None)

    def unnamed(self, suits: Callable[[Field], object] = lambda _: True) -> list[Field]:
        taken = {(own.field.columns[0], own.field.low) for own in self.found.values()}
        return [f for f in self.fields if (f.columns[0], f.low) not in taken and suits(f)]


def correlations(rows: Sequence[Floats], wanted: Floats) -> Floats:
    """Of each row with a signal, where that is known."""
    known = np.isfinite(wanted)
    if not len(rows) or known.sum() < MIN_SECONDS:
        return np.zeros(len(rows))
    return centred(np.array([row[known] for row in rows])) @ centred(np.asarray(wanted)[known])


def correlated_with(fields: list[Field], wanted: Signal, window: int, least: float) -> list[Field]:
    """Those whose means over a window correlate with a signal by that much, the best first."""
    scores = correlations([field.signal.smooth(window) for field in fields], wanted)
    return [fields[i] for i in np.argsort(-scores) if scores[i] > least]


class Ratio(NamedTuple):
    """Of a signal to a field's counts."""

    gain: float
    """The power of two of a unit that is nearest to it."""
    error: float
    """The share by which it misses that gain."""
    scatter: float
    """The share by which it usually varies."""

    @classmethod
    def of(cls, wanted: Signal, counts: Signal, unit: float = 1) -> "Ratio":
        ratios = signal(wanted / counts).where(counts != 0)
        usual = ratios.median()
        gain = power_of_two(usual, unit)
        return cls(gain, abs(usual / gain - 1), abs(ratios / usual - 1).median())


def where_large(values: Signal, share: float) -> Signal:
    """Where its size is over a share of its greatest, so that a ratio to it means something."""
    return values.where(abs(values) > share * np.nanmax(abs(values)))


def true_airspeed(airspeed: Signal, altitude: Signal) -> Signal:
    """By the density of the standard atmosphere. It is a few per cent high in a jet's cruise."""
    temperature_ratio = 1 - LAPSE_RATE * altitude / SEA_LEVEL_KELVIN
    return airspeed / temperature_ratio ** ((PRESSURE_EXPONENT - 1) / 2)


def power_of_two(gain: float, unit: float = 1) -> float:
    """The nearest power of two of a unit."""
    return unit * 2.0 ** round(math.log2(gain / unit)) if 0 < gain < math.inf else math.nan


def gain_for_peak(counts: float, least: float) -> float:
    """The power of two that puts a peak between `least` and twice that."""
    return power_of_two(least * math.sqrt(2) / counts) if counts > 0 else math.nan
