"""A bit that stands still while the bits around it count."""

from collections.abc import Iterator

import numpy as np

from frcs.analysis.health.faults import Fault
from frcs.analysis.health.history import History
from frcs.array_types import Flags, Floats, Integers

MIN_SECONDS, MIN_CHANGES = 120, 30
"""The bit stands still for this long, while the value changes this often."""
MIN_CARRIES = 12
"""Different steps in which higher bits change, and as many in which only lower bits do. A higher
bit hardly changes without this one, and at worst it does so one time in two."""
MIN_LEVELS = 4
"""The higher bits take this many values. A signal with two levels may share a bit by chance."""
NEAR = 0.25
"""A step within this share of a bit's weight is a leap by it, and one under this share is small."""
MIN_SHARE_LEAPING, MAX_CHANCE = 0.75, 1e-3
"""A high bit is seldom due, but then the value leaps by just its weight. Such leaps must make this
share of the large steps, and be so exact that chance would hardly give them."""


def stuck_bits(h: History) -> list[Fault]:
    """Only in a parameter of one part with a linear conversion, whose bits count in binary."""
    p = h.parameter
    if p.parts or p.unwrap or not p.linear or not p.linear[0] or len(h.levels) < MIN_CHANGES:
        return []
    counts = np.rint((h.levels - p.linear[1]) / p.linear[0]).astype(np.int64)
    changed = (counts[1:] ^ counts[:-1]) & (2**p.width - 1)
    changed = changed.astype(np.min_scalar_type(2**p.width - 1))
    steps = h.steps / p.linear[0] * ((counts[1:] != 0) & (counts[:-1] != 0))  # not dropouts
    large, faults = np.flatnonzero(steps), []
    for bit in range(1, p.width):  # a lowest bit that stands still is only a coarser resolution
        large = large[np.abs(steps[large]) > (1 - NEAR) * 2**bit]
        for first, last in _still_spans(h, changed & 2**bit != 0, large):
            if _misses_carries(counts[first : last + 1], changed[first:last], bit) or _leaps(
                _with_edges(steps, first, last, bit), bit
            ):
                weight, value = h.said(abs(p.linear[0]) * 2**bit), counts[first] >> bit & 1
                what = f"bit {bit + 1} of its value, worth {weight}, stays {value}"
                faults.append(Fault("stuck bit", *h.span(first, last), what))
    return faults


def _still_spans(h: History, toggles: Flags, large: Integers) -> Iterator[tuple[int, int]]:
    """The first and last run of each long span in which a bit stands still. One with no large
    steps is passed over, since a value cannot get past a stuck bit without them."""
    edges = np.concatenate([[0], np.flatnonzero(toggles) + 1, [len(toggles) + 1]])
    long = np.flatnonzero(np.diff(edges) >= MIN_CHANGES)
    first, last = edges[long], edges[long + 1] - 1
    kept = h.starts[last] - h.starts[first] >= MIN_SECONDS
    kept &= large.searchsorted(last, "right") - large.searchsorted(first - 1) >= 2
    return zip(first[kept].tolist(), last[kept].tolist(), strict=True)


def _misses_carries(counts: Integers, changed: Integers, bit: int) -> bool:
    above = np.flatnonzero(changed >> bit)
    if min(len(above), len(changed) - len(above)) < MIN_CARRIES:
        return False
    different = len(np.unique(counts[above] + 1j * counts[above + 1]))
    return different >= MIN_CARRIES and len(np.unique(counts[above] >> bit)) >= MIN_LEVELS


def _with_edges(steps: Floats, first: int, last: int, bit: int) -> Floats:
    """The steps of a span, and those into and out of it unless they are half of a spike."""
    calm = NEAR * 2**bit
    starts_calm = first >= 2 and bool(abs(steps[first - 2]) < calm)
    ends_calm = last + 1 < len(steps) and bool(abs(steps[last + 1]) < calm)
    return steps[first - starts_calm : last + ends_calm]


def _leaps(steps: Floats, bit: int) -> bool:
    sizes, near = np.abs(steps), NEAR * 2**bit
    is_leap = np.abs(sizes - 2**bit) < near
    leaps = steps[is_leap]
    if not leaps.min(initial=0) < 0 < leaps.max(initial=0):  # a counter leaps only one way
        return False
    separate = is_leap & ~np.append(False, is_leap[:-1])  # a spike goes out and back alike
    errors = np.maximum(np.abs(sizes[separate] - 2**bit), max(np.median(sizes), 1))
    mostly = len(leaps) >= MIN_SHARE_LEAPING * np.count_nonzero(sizes > near)
    return bool(mostly and np.minimum(errors / near, 1).prod() <= MAX_CHANCE)
