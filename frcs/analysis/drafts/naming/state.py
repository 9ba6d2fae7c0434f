"""The fields of a recording, and what is known of them so far."""

import math
from collections.abc import Callable, Iterable
from typing import NamedTuple

import numpy as np

from frcs.analysis.drafts.fields import Field, centred
from frcs.analysis.signals import Signal, signal
from frcs.array_types import Floats


class Named(NamedTuple):
    field: Field
    gain: float
    evidence: str
    bias: float = 0

    @property
    def signal(self) -> Signal:
        return signal(self.field.signal * self.gain + self.bias)


def snapped(gain: float, unit: float = 1) -> float:
    """The nearest power of two of a unit."""
    return unit * 2.0 ** round(math.log2(gain / unit)) if 0 < gain < math.inf else math.nan


def peaking(peak: float, least: float, unit: float = 1) -> float:
    """The gain, a power of two of a unit, that puts a peak between `least` and twice that."""
    return snapped(least * math.sqrt(2) / peak, unit) if peak > 0 else math.nan


def correlation(a: Floats, b: Floats) -> float:
    both = np.isfinite(a) & np.isfinite(b)
    return (
        float(centred(np.asarray(a)[both]) @ centred(np.asarray(b)[both])) if both.sum() > 20 else 0
    )


def usual_ratio(a: Floats, b: Floats) -> tuple[float, float]:
    """The usual ratio of two signals, and its usual share of error."""
    ratios = signal(a / b)
    ratios = ratios.where(np.isfinite(ratios))
    return ratios.median(), signal(np.abs(ratios / ratios.median() - 1)).median()


class Naming:
    def __init__(self, fields: list[Field]) -> None:
        self.fields = fields
        self.named: dict[str, Named] = {}

    def free(self, suits: Callable[[Field], object] = lambda _: True) -> list[Field]:
        taken = {(own.field.columns[0], own.field.low) for own in self.named.values()}
        return [f for f in self.fields if (f.columns[0], f.low) not in taken and suits(f)]

    def likest(
        self,
        fields: list[Field],
        rows: Iterable[Floats],
        wanted: Floats,
        least: float,
        count: int = 5,
    ) -> list[Field]:
        """Those whose rows correlate best with a signal, where that is known."""
        known = np.isfinite(wanted)
        if not fields or known.sum() < 30:
            return []
        scores = centred(np.array([row[known] for row in rows])) @ centred(
            np.asarray(wanted)[known]
        )
        return [fields[i] for i in np.argsort(-scores)[:count] if scores[i] > least]

    def get(self, *quantities: str) -> Signal | None:
        return next((self.named[q].signal for q in quantities if q in self.named), None)
