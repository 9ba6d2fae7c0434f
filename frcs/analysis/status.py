"""What a recording says of each parameter, in a form that a report can show."""

from collections import Counter
from enum import StrEnum
from typing import NamedTuple

import numpy as np

from frcs.analysis.health import Fault
from frcs.array_types import Floats
from frcs.diagnostics import Diagnostic
from frcs.wording import counted, listed

TRACE_SPANS = 120
"""As many as a thumbnail can show."""

Words = frozenset[tuple[int, int]]
"""By subframe and word number."""
Trace = list[tuple[float, float, float]]
"""For each short span, its time and its lowest and highest value."""


class State(StrEnum):
    CONFIRMED = "confirmed"
    CONTRADICTED = "contradicted"
    IN_DOUBT = "in doubt"
    """It is one of several parameters, of which one is wrong."""
    SENSOR_FAULT = "sensor fault"
    """Its sensor fails for a time, and nothing speaks against its definition."""
    NOT_TESTABLE = "not testable"


class Status(NamedTuple):
    state: State
    confirmed_by: list[str]
    """The names of the rules that confirm it."""
    trace: Trace
    within: float | None
    """If it is confirmed, the share by which its scale may still be wrong. 0 for a switch."""
    checks: list[str]
    """What it has passed, and to within how much, in sentences."""
    findings: list[Diagnostic]
    """All that name it, those of its sensor faults too."""
    faults: list[Fault]
    moved: bool
    """Whether its healthy samples have more than one value."""

    @property
    def vouchers(self) -> list[str]:
        """The name by which templates know `confirmed_by`."""
        return self.confirmed_by


class CheckResult(NamedTuple):
    findings: list[Diagnostic]
    statuses: dict[str, Status]
    """For each parameter but the sync words. Empty if the recording is not this layout's."""
    busy_words: Words = frozenset()
    """Those that keep changing, and that no parameter uses."""

    @property
    def verdict(self) -> str:
        count = Counter(status.state for status in self.statuses.values())
        sentences = [
            f"Of {counted(len(self.statuses), 'parameter')}, this recording confirms "
            f"{count[State.CONFIRMED]:,}, contradicts {count[State.CONTRADICTED]:,}, "
            f"and cannot test {count[State.NOT_TESTABLE]:,}."
        ]
        if faulty := count[State.SENSOR_FAULT]:
            sentences.append(f"It shows a sensor fault in {faulty:,} more.")
        if doubted := count[State.IN_DOUBT]:
            sentences.append(f"It leaves {doubted:,} more in doubt.")
        for within in sorted({own.within for own in self.statuses.values() if own.within}):
            names = [name for name, own in self.statuses.items() if own.within == within]
            sentences.append(f"Confirmed to within {within:.0%}: {listed(names)}.")
        return " ".join(sentences)


def trace(times: Floats, values: Floats) -> Trace:
    known = np.isfinite(values)
    times, values = times[known], values[known]
    if not len(times):
        return []
    starts = np.unique(times.searchsorted(np.linspace(times[0], times[-1], TRACE_SPANS)))
    lows, highs = np.minimum.reduceat(values, starts), np.maximum.reduceat(values, starts)
    return list(zip(times[starts].tolist(), lows.tolist(), highs.tolist(), strict=True))
