"""Spans in which a parameter is far rougher than it is before and after."""

import numpy as np

from frcs.analysis.health.faults import Fault
from frcs.analysis.health.history import History, true_spans
from frcs.analysis.readings import running_median

WINDOW_SECONDS, MIN_WINDOW_SAMPLES = 16, 8
"""Roughness is measured in windows this long: the median change from one step to the next."""
MIN_SECONDS = 120
"""A runway or a patch of rough air is over sooner."""
MIN_RATIO, MIN_SHARE = 8, 0.01
"""Noise is this many times as rough as the calmest quarter of the recording, or as one count; and
this share of the recorded range."""
MIN_ONSET_RATIO, ONSET_WINDOWS = 5, 4
"""It is also this many times as rough as the windows beside it. Turbulence builds up and fades."""
MIN_REVERSALS = 0.55
"""The share of steps that go against the one before. It is 2/3 in noise, and less in motion."""


def noise(h: History) -> list[Fault]:
    size = max(round(WINDOW_SECONDS / h.period), MIN_WINDOW_SAMPLES)
    windows = h.values[: len(h.values) // size * size].reshape(-1, size)
    if len(windows) <= 2 * ONSET_WINDOWS:
        return []
    steps = h.short_way(np.diff(windows))
    bends = np.abs(np.diff(steps)).astype(np.float32)
    bends.sort()
    roughness = running_median(bends[:, size // 2 - 1].astype(float), 3)
    moves = steps.any(axis=1)
    calm = max(float(np.quantile(roughness[moves], 0.25)) if moves.any() else 0, h.count)
    is_rough = running_median(roughness, 5) > max(MIN_RATIO * calm, MIN_SHARE * h.range)
    faults = []
    for first, stop in true_spans(is_rough).tolist():
        if (stop - first) * size * h.period < MIN_SECONDS:
            continue
        level, own = float(np.median(roughness[first:stop])), steps[first:stop]
        sides = roughness[:first][-ONSET_WINDOWS:], roughness[stop:][:ONSET_WINDOWS]
        beside = max(np.median(side) for side in sides if len(side))
        plain = np.diff(windows[first:stop])  # the short way, random words would seem to wander
        reversals = (plain[:, 1:] * plain[:, :-1] < 0).mean()
        if level >= MIN_ONSET_RATIO * beside and reversals >= MIN_REVERSALS:
            start, end = h.times[[first * size, stop * size - 1]].tolist()
            what = f"it scatters by about {h.said(np.median(np.abs(own)))} from sample to sample"
            faults.append(Fault("noise", start, end, what))
    return faults
