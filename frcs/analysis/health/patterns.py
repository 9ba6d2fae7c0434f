"""What a source or an acquisition unit records when it has no data."""

import numpy as np

from frcs.analysis.health.faults import Fault
from frcs.analysis.health.history import History, true_spans
from frcs.wording import listed

MIN_CYCLES, MIN_SECONDS = 8, 30
"""Nothing that is measured comes back to one value so punctually, so often and for so long."""
MAX_RUN_SECONDS, MAX_CYCLE = 4, 4
"""A code stands for a sample or up to a frame, and comes back within four times that. Boeing's
acquisition units record a code, the data, zero and the data again."""
MIN_STEP_COUNTS, MIN_STEP_SHARE = 8, 0.25
"""A code lies this far from the data, in counts and as a share of the recorded range. A value
that lies between two counts alternates too, but by one."""
MIN_DISCRETE_SECONDS = 300
"""A light may flash for a while, but not for this long."""
MAX_PAUSE_SECONDS = 60
"""A pattern that stumbles and goes on within this time is one fault."""


def no_data_patterns(h: History) -> list[Fault]:
    """Spans in which a code comes back at a fixed rate. In a discrete, with every other sample."""
    if h.is_analogue:
        least = max(MIN_STEP_COUNTS * h.declared_count, MIN_STEP_SHARE * h.range)
        far = np.abs(np.diff(h.levels)) >= least  # not the short way: 0 and full scale are far
        if h.parameter.signed and h.parameter.linear:  # then all zeros and all ones are 0 and -1
            gain, bias = h.parameter.linear
            is_code = np.abs(h.levels - (bias - gain / 2)) < abs(gain)
            far |= is_code[:-1] & is_code[1:]
        runs = np.flatnonzero(far[:-1] & far[1:]) + 1
        runs = runs[h.lengths[runs] <= max(MAX_RUN_SECONDS / h.period, 1)]
        cycle, seconds = MAX_CYCLE, 0
    else:
        runs, cycle, seconds = np.flatnonzero(h.lengths == 1), 2, MIN_DISCRETE_SECONDS
    runs = runs[np.argsort(h.levels[runs], kind="stable")]
    apart = np.diff(h.edges[runs])
    is_back = (np.diff(h.levels[runs]) == 0) & (apart <= cycle * h.lengths[runs[1:]])
    punctual = true_spans(is_back[1:] & is_back[:-1] & (apart[1:] == apart[:-1]))
    punctual = punctual[punctual[:, 1] - punctual[:, 0] + 1 >= MIN_CYCLES]
    spans: list[tuple[float, float, set[float]]] = []
    for first, last in sorted(zip(runs[punctual[:, 0]], runs[punctual[:, 1] + 1], strict=True)):
        (start, end), codes = h.span(first, last), {float(h.levels[first])}
        if end - start < MIN_SECONDS:
            continue
        if spans and start - spans[-1][1] <= MAX_PAUSE_SECONDS:
            start, earlier_end, earlier_codes = spans.pop()
            end, codes = max(end, earlier_end), codes | earlier_codes
        spans.append((start, end, codes))
    return [
        Fault("no data", start, end, f"it shows {_in_turn(h, codes)}")
        for start, end, codes in spans
        if end - start >= seconds
    ]


def _in_turn(h: History, codes: set[float]) -> str:
    values = listed(map(h.said, sorted(codes)), most=4)
    return f"{values} in turn" + " with other values" * (len(codes) == 1)


def impossible_values(h: History) -> list[Fault]:
    """Spans in which it jumps out of its quantity's range, and stands still.

    If most values are out of that range, or they drift out of it, the layout is what is wrong.
    """
    if not (quantity := h.quantity):
        return []
    gain, bias = quantity.from_unit(h.parameter.unit) or (1, 0)
    low, high = ((end - bias) / gain for end in quantity.range)
    outside = (h.levels < low) | (h.levels > high)
    if not 0 < h.lengths[outside].sum() < len(h.values) / 2:
        return []
    jumps_out = outside[1:] & ~outside[:-1] & (abs(h.steps) >= MIN_STEP_COUNTS * h.declared_count)
    stays = (h.lengths[1:] * h.period >= MIN_SECONDS) & (h.lengths[1:] > 2)
    return [
        Fault("no data", *h.span(run, run), f"it shows {h.said(h.levels[run])}, which cannot be,")
        for run in (np.flatnonzero(jumps_out & stays) + 1).tolist()
    ]
