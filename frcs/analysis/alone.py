"""What one parameter shows by itself: of its sensor first, and then of its definition."""

from typing import NamedTuple

import numpy as np

from frcs.analysis import health
from frcs.analysis.sample_checks import check_samples, is_misread
from frcs.analysis.sample_statistics import SampleStatistics, ends
from frcs.analysis.status import Trace, trace
from frcs.decoder.series import Series
from frcs.diagnostics import Diagnostic, Severity


class Alone(NamedTuple):
    findings: list[Diagnostic]
    """Against its definition."""
    faults: list[health.Fault]
    trace: Trace
    moved: bool = False
    is_analogue: bool = False
    is_mostly_noise: bool = False


def check_alone(series: Series, faults: list[health.Fault]) -> Alone:
    good = series.samples.good
    # A wrong word among its samples, or swapped parts, make what looks like spikes or noise.
    if faults and is_misread(SampleStatistics(series, good)):
        faults = []
    healthy = good & ~health.unhealthy(faults, series.time)
    statistics = SampleStatistics(series, healthy)
    low, high = ends(statistics.values)
    noisy = sum(fault.end - fault.start for fault in faults if fault.kind == "noise")
    return Alone(
        check_samples(statistics) if series.converted and healthy.any() else [],
        faults,
        trace(series.time[good], series.values[good]) if series.converted else [],
        moved=low < high,
        is_analogue=statistics.is_analogue and series.converted,
        is_mostly_noise=bool(noisy > np.ptp(series.time) / 2),
    )


def warned_of(findings: list[Diagnostic]) -> set[str]:
    """The parameters that more than a remark is made of."""
    return {d.parameter for d in findings if d.parameter and d.severity is not Severity.INFO}
