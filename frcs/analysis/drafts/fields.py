"""The numbers in a recording that has no layout: runs of bits that move as one, and their parts."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from frcs.analysis.readings import running_median
from frcs.analysis.signals import Signal, each_second, signal
from frcs.array_types import Floats, Integers
from frcs.decoder.repairs import wraps

_TRIED = 24
"""Fields that are tried as the coarse part of each."""


@dataclass(eq=False)
class Field:
    columns: list[int]
    """Words of the frame, from 0, in order of time."""
    low: int
    high: int
    """Its bits, from 1. Those above it that never change are taken to belong to it."""
    signal: Signal
    """Its counts in each second. They run on where its bits wrap."""
    is_smooth: bool
    top: int
    """The highest bit that changes."""
    coarse: "Field | None" = None
    shift: int = 0
    """The bit of the whole number at which the coarse part starts, from 0."""

    @property
    def width(self) -> int:
        return self.shift + self.coarse.width if self.coarse else self.high - self.low + 1

    @cached_property
    def ends(self) -> tuple[float, float]:
        low, high = np.nanpercentile(np.asarray(self.signal), [0.1, 99.9])
        return float(low), float(high)

    @property
    def span(self) -> float:
        return self.ends[1] - self.ends[0]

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
    """`words` has a row for each word of the frame, and `starts` the time of each frame."""
    seconds, found = int(starts[-1]) + 4, []
    for columns in groups:
        values = words[columns].T.ravel().astype(np.int64)
        times = (starts[:, None] + np.array(columns) * 4 / len(words)).ravel()
        for low, top, high in _runs(values):
            counts = values >> (low - 1) & (2 ** (top - low + 1) - 1)
            size, carries = 2 ** (top - low + 1), wraps(counts, top - low + 1)
            steps = np.abs(np.diff(counts) + carries * size)
            if size > 8 and (steps[carries != 0] < size / 4).sum() > np.count_nonzero(carries) / 4:
                high, counts = top, counts + size * np.concatenate([[0], np.cumsum(carries)])
                counts -= size * round(
                    float(np.median(counts)) / size - 0.25 * (np.ptp(counts) > size / 2)
                )
            else:
                counts = values >> (low - 1) & (2 ** (high - low + 1) - 1)
            is_smooth = size >= 16 and np.percentile(steps, 90) < max(np.ptp(counts) / 12, 2)
            own = each_second(
                times, running_median(counts.astype(float), 3), seconds, 4 / len(columns)
            )
            found.append(Field(columns, low, high, own, bool(is_smooth), top))
    return [field for field in _joined(found, len(words) // 4) if field.is_smooth]


def _runs(values: Integers) -> Iterator[tuple[int, int, int]]:
    """The lowest and the highest changing bit of each number in a word, and its highest possible.

    In one number, a bit changes only together with the bit below it, unless both change often.
    """
    changes = values[1:] ^ values[:-1]
    flips = [changes >> bit & 1 for bit in range(12)]
    counts = [int(own.sum()) for own in flips]
    starts = [
        bit
        for bit in range(12)
        if counts[bit] and not (bit and (flips[bit] & flips[bit - 1]).sum() >= 0.2 * counts[bit])
    ]
    for low, stop in zip(starts, [*starts[1:], 12], strict=False):
        yield low + 1, max(bit for bit in range(low, stop) if counts[bit]) + 1, stop


def centred(rows: Floats) -> Floats:
    """Each row with a mean of 0 and a length of 1, so that a product is a correlation."""
    known = np.isfinite(rows)
    rows = np.where(known, rows, 0)
    rows = (
        rows - rows.sum(-1, keepdims=True) / np.maximum(known.sum(-1, keepdims=True), 1)
    ) * known
    return rows / np.maximum(np.linalg.norm(rows, axis=-1, keepdims=True), 1e-12)


def _joined(fields: list[Field], length: int) -> list[Field]:
    """Each field that wraps, with the one that counts its turns, if there is one."""
    if not fields:
        return []
    step = max(len(fields[0].signal) // 2000, 1)
    table = centred(np.array([field.signal[::step] for field in fields]))
    whole: dict[Field, Field] = {}
    for i, fine in enumerate(fields):
        if (fine.is_smooth and not fine.is_whole) or (fine.is_smooth and fine.is_signed):
            alike = table @ table[i]
            near = sorted(np.flatnonzero(alike > 0.75), key=lambda j: -round(alike[j], 2))
            # A coarse part with few steps correlates less than whatever else drifts the same way.
            stepping = [j for j in near[_TRIED:] if 32 * fields[j].span < fine.span]
            near = near[:_TRIED] + stepping[:_TRIED]
            options = [found for j in near if j != i and (found := _join(fine, fields[j]))]
            if options:
                whole[fine] = min(options, key=lambda option: _doubt(option, length))
    parts = {field.coarse for field in whole.values()}
    # A join may be chance, so the fine part also stays on its own.
    return [*whole.values(), *(field for field in fields if field not in parts)]


def _doubt(whole: Field, length: int) -> tuple[float, ...]:
    """One step at the right moment may be chance. A coarse part mostly lies by its fine one."""
    assert whole.coarse
    steps = whole.coarse.span
    apart = abs(whole.columns[0] % length - whole.coarse.columns[0] % length)
    return -min(steps, 3), apart > 2, -whole.width // 4, apart


def _join(fine: Field, coarse: Field) -> Field | None:
    """Times its weight, a coarse part lies just below the fine one, but for whole turns."""
    size, moved = 2**fine.width, coarse.span
    if not moved or not coarse.is_whole:
        return None
    lag = np.abs(fine.signal.rate(2).filled(0)) * 4 + 2
    guess = round(np.log2((fine.span) / moved + 1e-9))
    for shift in range(
        fine.width if moved < 3 else min(guess + 1, fine.width), max(guess - 2, 0), -1
    ):
        rest = signal(fine.signal - coarse.signal * 2**shift)
        turns = np.round((rest.median() - 2**shift / 2) / size)
        off = np.abs(rest - turns * size - 2**shift / 2) - 2**shift / 2 - lag
        fits = (off[np.isfinite(off)] <= 2**shift / 16).mean() > 0.97
        if fits and shift + coarse.width > fine.width:
            return replace(
                fine, signal=signal(fine.signal - turns * size), coarse=coarse, shift=shift
            )
    return None
