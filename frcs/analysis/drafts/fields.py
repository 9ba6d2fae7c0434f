"""The numbers in a recording that has no layout: runs of bits that move as one, and their parts."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from frcs.analysis.readings import running_median
from frcs.analysis.signals import Signal, each_second, signal
from frcs.array_types import Floats, Integers
from frcs.decoder.repairs import wraps

MIN_SHARE_TOGETHER = 0.2
"""A bit belongs with the one below it if this share of its changes come with one of that. In a
smooth number all do, and in noise half."""
MIN_BITS, MAX_STEP_SHARE = 4, 1 / 12
"""A measurement has so many changing bits, and 9 steps in 10 are under this share of its span."""
MIN_COARSE_CORRELATION, COARSE_CANDIDATES, MAX_SAMPLES = 0.75, 24, 2000
"""The fields that follow a fine part best, at so many moments, are tried as its coarse part."""
MIN_SHARE_JOINED = 0.97
"""Two parts must agree this often. They are sampled at different moments, so not always."""
MIN_COARSE_STEPS = 3
"""Fewer steps at the right moments may be chance."""
MAX_WORDS_APART, JOIN_SLACK = 2, 1 / 16
"""A coarse part usually lies this near its fine part. It may miss by this share of a step."""
STRAY_PERCENT = 0.1
"""So many samples at either end of a range may be damaged."""
MAX_WRAP_STEP, MIN_SHARE_SMOOTH = 1 / 4, 1 / 4
"""A field wraps if the second share of its passages between its ends are steps of under the first
share of its bits."""


@dataclass(eq=False)
class Field:
    columns: list[int]
    """Words of the frame, from 0, in order of time."""
    low: int
    high: int
    """Its bits, from 1. Those above it that never change are taken to belong to it."""
    top: int
    """The highest bit that changes."""
    signal: Signal
    """Its counts in each second. They run on where its bits wrap."""
    is_smooth: bool
    coarse: "Field | None" = None
    shift: int = 0
    """The bit of the whole number at which the coarse part starts, from 0."""

    @property
    def width(self) -> int:
        return self.shift + self.coarse.width if self.coarse else self.high - self.low + 1

    @cached_property
    def ends(self) -> tuple[float, float]:
        """Its lowest and highest count, but for a few stray ones."""
        low, high = np.nanpercentile(np.asarray(self.signal), [STRAY_PERCENT, 100 - STRAY_PERCENT])
        return float(low), float(high)

    @property
    def span(self) -> float:
        return self.ends[1] - self.ends[0]

    @property
    def peak(self) -> float:
        return max(map(abs, self.ends))

    @property
    def is_signed(self) -> bool:
        return self.ends[0] < 0 and self.ends[1] < 2 ** (self.width - 1)

    @property
    def is_whole(self) -> bool:
        """Whether its bits hold all its values, with or without a sign."""
        low, high = self.ends
        return (
            high < 2**self.width if low >= 0 else self.is_signed and -low <= 2 ** (self.width - 1)
        )


def find_fields(words: Integers, starts: Floats, groups: list[list[int]]) -> list[Field]:
    """The fields that move as smoothly as a measurement does.

    `words` has a row for each word, and `starts` has the time of each frame.
    """
    seconds, found = int(starts[-1]) + 4, []
    for columns in groups:
        values = words[columns].T.ravel().astype(np.int64)
        times = (starts[:, None] + np.array(columns) * 4 / len(words)).ravel()
        for low, top, high in _bit_runs(values):
            width = top - low + 1
            counts = values >> (low - 1) & (2**width - 1)
            if (unwrapped := _unwrapped(counts, width)) is not None:
                high, counts = top, unwrapped
            else:
                counts = values >> (low - 1) & (2 ** (high - low + 1) - 1)
            usual_step = np.percentile(np.abs(np.diff(counts)), 90)
            is_smooth = width >= MIN_BITS and usual_step < max(MAX_STEP_SHARE * np.ptp(counts), 2)
            steady = running_median(counts.astype(float), 3)
            own = each_second(times, steady, seconds, 4 / len(columns))
            found.append(Field(columns, low, high, top, own, bool(is_smooth)))
    return [field for field in _joined(found, len(words) // 4) if field.is_smooth]


def _bit_runs(values: Integers) -> Iterator[tuple[int, int, int]]:
    """For each number in a word: its lowest and highest changing bit, and its highest possible."""
    changes = values[1:] ^ values[:-1]
    flips = [changes >> bit & 1 for bit in range(12)]
    counts = [int(own.sum()) for own in flips]
    together = [0, *(int((flips[bit] & flips[bit - 1]).sum()) for bit in range(1, 12))]
    starts = [bit for bit in range(12) if together[bit] < MIN_SHARE_TOGETHER * counts[bit]]
    for low, stop in zip(starts, [*starts[1:], 12], strict=False):
        yield low + 1, max(bit for bit in range(low, stop) if counts[bit]) + 1, stop


def _unwrapped(counts: Integers, width: int) -> Integers | None:
    """The counts without their wraps, and moved by whole turns to lie near zero.

    None if they do not pass smoothly from one end of their bits to the other.
    """
    size, carries = 2**width, wraps(counts, width)
    steps = np.abs(np.diff(counts) + carries * size)[carries != 0]
    smooth = np.count_nonzero(steps < MAX_WRAP_STEP * size)
    if width < MIN_BITS or smooth <= MIN_SHARE_SMOOTH * len(steps):
        return None
    counts = counts + size * np.concatenate([[0], np.cumsum(carries)])
    is_wide = np.ptp(counts) > size / 2  # then it is more likely unsigned, and mostly above zero
    return counts - size * round(float(np.median(counts)) / size - is_wide / 4)


def centred(rows: Floats) -> Floats:
    """Each row with a mean of 0 and a length of 1, so that a product is a correlation."""
    known = np.isfinite(rows)
    rows = np.where(known, rows, 0)
    means = rows.sum(-1, keepdims=True) / np.maximum(known.sum(-1, keepdims=True), 1)
    rows = (rows - means) * known
    lengths = np.linalg.norm(rows, axis=-1, keepdims=True)
    return rows / np.where(lengths, lengths, 1)


def _joined(fields: list[Field], per_subframe: int) -> list[Field]:
    """Each field that wraps, with the one that counts its turns, if there is one."""
    if not fields:
        return []
    step = max(len(fields[0].signal) // MAX_SAMPLES, 1)
    table = centred(np.array([field.signal[::step] for field in fields]))
    joined = []
    for fine, row in zip(fields, table, strict=True):
        if fine.is_smooth and (fine.is_signed or not fine.is_whole):
            others = _coarse_candidates(fine, fields, table @ row)
            if options := [whole for coarse in others if (whole := _join(fine, coarse))]:
                joined.append(min(options, key=lambda whole: _join_rank(whole, per_subframe)))
    parts = {field.coarse for field in joined}
    # A join may be chance, so the fine part also stays on its own.
    return [*joined, *(field for field in fields if field not in parts)]


def _coarse_candidates(fine: Field, fields: list[Field], correlations: Floats) -> list[Field]:
    order = np.argsort(-correlations.round(2), kind="stable")
    near = [fields[i] for i in order if correlations[i] > MIN_COARSE_CORRELATION]
    # A coarse part with few steps correlates less than whatever else drifts the same way.
    stepping = [f for f in near[COARSE_CANDIDATES:] if f.span < fine.span / 2 ** (MIN_BITS + 1)]
    return [f for f in near[:COARSE_CANDIDATES] + stepping[:COARSE_CANDIDATES] if f is not fine]


def _join_rank(whole: Field, per_subframe: int) -> tuple[float, ...]:
    """The likeliest coarse part steps often, lies beside its fine one, and makes a wide number."""
    assert whole.coarse
    apart = abs(whole.columns[0] % per_subframe - whole.coarse.columns[0] % per_subframe)
    return (
        -min(whole.coarse.span, MIN_COARSE_STEPS),
        apart > MAX_WORDS_APART,
        -whole.width // 4,
        apart,
    )


def _join(fine: Field, coarse: Field) -> Field | None:
    """The two as one number, if the coarse one, shifted by some bits, keeps within one of its own
    steps of the unwrapped fine one."""
    if not coarse.span or not coarse.is_whole:
        return None
    size, likely = 2**fine.width, round(np.log2(max(fine.span, 1) / coarse.span))
    widest = fine.width if coarse.span < MIN_COARSE_STEPS else min(likely + 1, fine.width)
    lag = np.abs(fine.signal.rate(2).filled(0)) * 4 + 2  # what the fine part moves in a frame
    for shift in range(widest, max(likely - 2, fine.width - coarse.width, 0), -1):
        weight = 2**shift
        rest = signal(fine.signal - (coarse.signal + 0.5) * weight)
        turns = np.round(rest.median() / size)
        beyond = np.abs(rest - turns * size) - weight / 2 - lag
        if (beyond[np.isfinite(beyond)] <= JOIN_SLACK * weight).mean() > MIN_SHARE_JOINED:
            whole = signal(fine.signal - turns * size)
            return replace(fine, signal=whole, coarse=coarse, shift=shift)
    return None
