"""A sensor fault, and the samples that it spoils."""

from collections.abc import Iterable
from dataclasses import dataclass, field

import numpy as np

from frcs.array_types import Flags, Floats
from frcs.wording import counted


@dataclass(frozen=True)
class Fault:
    kind: str
    """One of frozen, pegged, no data, dropouts, spikes, noise and stuck bit."""
    start: float
    end: float
    """The times of the first and the last sample that it spoils, in seconds."""
    what: str
    """What the parameter does, such as ``it stays at 251 kt``."""
    hits: Floats | None = field(default=None, compare=False, repr=False)
    """The times of the spoiled samples, if those between them are sound."""

    @property
    def message(self) -> str:
        when = f"from {self.start:,.0f} s to {self.end:,.0f} s"
        if self.hits is not None:
            return f"{self.what} {when}."
        return f"{self.what} for {_duration(self.end - self.start)}, {when}."


def _duration(seconds: float) -> str:
    return f"{seconds:.0f} s" if seconds < 120 else counted(round(seconds / 60), "minute")


def unhealthy(faults: Iterable[Fault], times: Floats) -> Flags:
    """Which of a parameter's samples its faults spoil, given their times in order."""
    spoiled = np.zeros(len(times), bool)
    for fault in faults:
        inside = slice(times.searchsorted(fault.start), times.searchsorted(fault.end, "right"))
        if fault.hits is None:
            spoiled[inside] = True
        else:
            spoiled[inside] |= np.isin(times[inside], fault.hits)
    return spoiled
