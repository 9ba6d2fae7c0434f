"""Dropouts and spikes: a value leaves a smooth course for a moment, and comes back to it."""

from collections.abc import Iterator

import numpy as np

from frcs.analysis.health.faults import Fault
from frcs.analysis.health.history import History
from frcs.array_types import Floats, Integers
from frcs.wording import counted

MIN_JUMP_COUNTS, MIN_JUMP_SHARE = 12, 0.05
"""A glitch is this large, in counts and as a share of the recorded range."""
NEIGHBOURS, MIN_JUMP_RATIO = 8, 10
"""It is also this many times the median of the steps on either side. A bump on the runway or a
gust is one of many large steps."""
MAX_RETURN = 0.25
"""The value comes back to within this share of the jump."""
MAX_DROPOUT_SECONDS, MAX_SPIKE_SECONDS = 30, 1
"""A longer dropout counts as pegged. A spike may also be one sample of a slower parameter."""
MIN_GLITCHES, MAX_SECONDS_APART = 5, 1800
"""So many make a fault, if each follows within this time. Fewer may be events, such as a valve
that shuts, or a source that starts to be valid."""
MAX_GAP_RATIO = 10
"""A few at either end, this many times further off than usual, are not part of the fault."""
MIN_SHARE_OF_JUMPS = 0.7
"""Spikes make this share of the large steps in their span. A control that is worked quickly looks
like a spike now and then, among longer movements."""
MAX_DROPOUT_SHARE = 0.5
"""A value that is held for longer than this is the usual one, and the others are pulses."""


def dropouts(h: History) -> list[Fault]:
    """Glitches that all go to one value: zero, or the lowest or highest that was recorded."""
    runs = _excursions(h, h.steps, MAX_DROPOUT_SECONDS)
    faults = []
    for level in {0, *h.ends} if len(runs) >= MIN_GLITCHES else ():
        own = runs[h.levels[runs] == level]
        for group in _groups(h, own[_stands_out(h, own, ignoring=level)]):
            # Among sure dropouts, a fall from near full scale is one too, and no wrap.
            alike = np.union1d(own, _excursions(h, np.diff(h.levels), MAX_DROPOUT_SECONDS))
            start, end = h.span(group[0], group[-1])
            beyond = np.maximum(start - h.starts[alike], h.starts[alike] - end)
            alike = alike[(h.levels[alike] == level) & (beyond <= MAX_DROPOUT_SECONDS)]
            inside, hits = slice(h.edges[alike[0]], h.edges[alike[-1] + 1]), _times(h, alike)
            if (h.values[inside] == level).mean() <= MAX_DROPOUT_SHARE:
                what = f"it drops out to {h.said(level)} in {counted(len(hits), 'sample')}"
                faults.append(Fault("dropouts", *h.span(alike[0], alike[-1]), what, hits))
    return faults


def spikes(h: History) -> list[Fault]:
    runs = _excursions(h, h.steps, MAX_SPIKE_SECONDS)
    faults = []
    for group in _groups(h, runs[_stands_out(h, runs)]):
        size = float(np.median(np.abs(h.steps[group])))
        large = np.count_nonzero(np.abs(h.steps[group[0] - 1 : group[-1] + 1]) >= size / 4)
        if 2 * len(group) >= MIN_SHARE_OF_JUMPS * large and not _may_be_control(h, group, size):
            what = f"it spikes {len(group):,} times, typically by {h.said(size)},"
            faults.append(Fault("spikes", *h.span(group[0], group[-1]), what, _times(h, group)))
    return faults


def _may_be_control(h: History, runs: Integers, size: float) -> bool:
    """A spoiler or a brake leaves its rest one way, by any amount, and is back within a sample or
    two. A bit that flips does so too, but always by the same amount."""
    returns = h.steps[runs]
    is_one_way = (returns > 0).all() or (returns < 0).all()
    from_rest = np.ptp(h.levels[runs - 1]) < size
    return bool(not h.quantity and is_one_way and from_rest and np.ptp(returns) > MAX_RETURN * size)


def _excursions(h: History, steps: Floats, seconds: float) -> Integers:
    """The short runs that a jump leads to, and a like jump leads back from."""
    least = max(MIN_JUMP_COUNTS * h.count, MIN_JUMP_SHARE * h.range)
    runs = np.flatnonzero(np.abs(steps[:-1]) >= least) + 1
    out, back = steps[runs - 1], steps[runs]
    returns = np.abs(out + back) <= MAX_RETURN * np.abs(out)
    return runs[returns & (h.lengths[runs] <= max(seconds / h.period, 1))]


def _stands_out(h: History, runs: Integers, ignoring: float = np.nan) -> Integers:
    """Which of some runs jump far more than the samples around them, on both sides."""
    offsets = np.arange(NEIGHBOURS + 1)
    roughness = np.zeros(len(runs))
    for side in (h.edges[runs, None] - 1 - offsets, h.edges[runs + 1, None] + offsets):
        around = h.values[side.clip(0, len(h.values) - 1)]
        steps = np.nan_to_num(h.short_way(np.diff(np.where(around == ignoring, np.nan, around))))
        roughness = np.maximum(roughness, np.median(np.abs(steps), axis=1))
    return np.flatnonzero(np.abs(h.steps[runs]) >= MIN_JUMP_RATIO * roughness)


def _groups(h: History, runs: Integers) -> Iterator[Integers]:
    breaks = np.flatnonzero(np.diff(h.starts[runs]) > MAX_SECONDS_APART) + 1
    for group in np.split(runs, breaks):
        if len(group) >= MIN_GLITCHES:
            gaps = np.diff(h.starts[group])
            bursts = np.split(group, np.flatnonzero(gaps > MAX_GAP_RATIO * gaps.mean()) + 1)
            if full := [burst for burst in bursts if len(burst) >= MIN_GLITCHES]:
                yield group[(group >= full[0][0]) & (group <= full[-1][-1])]


def _times(h: History, runs: Integers) -> Floats:
    """Of all the samples in some runs."""
    chosen = np.zeros(len(h.levels), bool)
    chosen[runs] = True
    return h.times[np.repeat(chosen, h.lengths)]
