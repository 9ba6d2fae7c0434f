"""A parameter's values, as a readout shows them."""

import math
from collections.abc import Mapping

import numpy as np

from frcs.analysis.readout.results import PhaseValues
from frcs.array_types import Flags
from frcs.decoder.series import Series
from frcs.model import Parameter
from frcs.regulation.sources import is_discrete
from frcs.semantics.formulas import within
from frcs.semantics.units import is_unitless
from frcs.wording import number

DIGITS = 4
"""Significant figures: about what 12 bits hold."""

Spans = list[tuple[float, float]]


def shown(p: Parameter, value: float, with_unit: bool = True) -> str:
    """The name of a discrete's state, or else the number."""
    if is_discrete(p):
        labels = (row.text for row in p.interpretations if within(row.interval, value, p.range))
        return next(labels, number(value, DIGITS))
    unit = unit_shown(p) if with_unit else ""
    return f"{number(value, DIGITS)} {unit}".rstrip()


def unit_shown(p: Parameter) -> str:
    """A conversion that is only described cannot be made."""
    if any(part.conversions and part.described for part in p.terms):
        return "counts"
    return "" if is_unitless(p.unit) else p.unit


def sign_convention(p: Parameter) -> str:
    """Such as ``Negative: Nose down. Positive: Nose up.``, or empty if the layout does not say."""
    sentences = []
    for row in [] if p.has_states else p.interpretations:
        low, high = row.interval.ends(p.range)
        if low < high:
            side = "Positive: " if low == 0 else "Negative: " if high == 0 else f"{row.interval}: "
            is_all = math.isinf(low) and math.isinf(high)
            sentences.append(f"{'' if is_all else side}{row.text.rstrip('.')}.")
    return " ".join(sentences)


def phase_values(series: Series, healthy: Flags, phases: Mapping[str, Spans]) -> list[PhaseValues]:
    p, found = series.parameter, []
    has_labels = p.has_states and is_discrete(p)
    for phase, spans in phases.items():
        slices = [slice(*series.time.searchsorted(span)) for span in spans]
        values = np.concatenate([series.values[own][healthy[own]] for own in slices])
        if p.text or not len(values):
            found.append(PhaseValues(phase, None, None, list(dict.fromkeys(values))))
            continue
        states = [shown(p, value) for value in np.unique(values).tolist()] if has_labels else []
        low, high = float(values.min()), float(values.max())
        found.append(PhaseValues(phase, low, high, list(dict.fromkeys(states))))
    return found
