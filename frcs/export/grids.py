"""Which sample goes in which row of a table."""

import math
from collections import Counter, defaultdict
from collections.abc import Callable
from functools import lru_cache, partial
from itertools import accumulate

import numpy as np

from frcs.array_types import Floats, Integers
from frcs.decoder.chunks import Chunk
from frcs.decoder.plan import Channel, Pattern, Plan
from frcs.semantics.timing import Cycles

Pick = slice | Integers | Callable[[], Integers]
"""For each row, the index of its sample, or -1 for none; or a way to work that out."""

_SLACK = 1e-9
"""Times this near each other differ only by rounding."""


def by_rate(plan: Plan) -> dict[str, list[Channel]]:
    """Channels whose samples can share rows, under names such as ``4Hz``; the fastest first."""
    groups: dict[tuple[float, str], list[Channel]] = defaultdict(list)
    for channel in plan.channels.values():
        groups[-plan.timing.rate(channel.parameter), channel.pattern.counter or ""].append(channel)
    named: dict[str, list[Channel]] = {}
    for (rate, _), channels in sorted(groups.items(), key=lambda item: item[0]):
        name, count = f"{-rate:.8g}Hz", 1
        while name in named:
            name = f"{-rate:.8g}Hz-{(count := count + 1)}"
        named[name] = channels
    return named


def gridded(chunk: Chunk, channels: list[Channel]) -> tuple[Floats, list[Pick]]:
    """Rows at the rate of the fastest channel. Each sample has a cell of its own."""
    plan = chunk.block.plan
    counters = {channel.pattern.counter for channel in channels}
    if not plan.geometry.sequential:
        return _exact_times(chunk, channels)
    if len(counters) == 1 and (counter := counters.pop()):
        return _superframe_rows(chunk, channels, plan.cycles[counter])
    return _frame_rows(chunk, channels)


@lru_cache(maxsize=4096)
def _rows_of_slots(
    starts: tuple[float, ...], pattern: Pattern, offsets: tuple[float, ...], rows: int
) -> tuple[int, ...]:
    """The row in its frame of each slot: the one that it falls in, or else the nearest free one.

    Samples are often bunched in one part of a subframe, so the row that they fall in may be
    taken. They stay within their subframe's rows wherever those are enough.
    """
    step = starts[-1] / rows
    result: list[int] = []
    by_cycle: dict[int | None, list[int]] = defaultdict(list)
    for slot, cycle in enumerate(pattern.cycles):
        by_cycle[cycle].append(slot)
    for slots in by_cycle.values():
        subframes = [pattern.subframes[slot] for slot in slots]
        times = [starts[pattern.subframes[slot]] + offsets[slot] for slot in slots]
        wanted = [math.floor(time / step + _SLACK) for time in times]
        lasts = [math.ceil(starts[subframe + 1] / step - _SLACK) - 1 for subframe in subframes]
        result += _spread(list(map(min, wanted, lasts)), rows)
    return tuple(result)


def _spread(wanted: list[int], rows: int) -> list[int]:
    """A row of its own for each sample, in order, as near as can be to the one that it wants."""
    result, limit = list(wanted), rows
    for i in reversed(range(len(result))):  # the last row that leaves room for those after it
        result[i] = limit = min(result[i], limit - 1)
    return list(accumulate(result, lambda row, want: max(want, row + 1), initial=-1))[1:]


def _frame_rows(chunk: Chunk, channels: list[Channel]) -> tuple[Floats, list[Pick]]:
    block, own = chunk.block, chunk.own
    patterns, starts = {c.pattern for c in channels}, tuple(block.plan.geometry.starts)
    per_frame = max((max(Counter(pattern.cycles).values()) for pattern in patterns), default=1)
    keys = [
        (c.pattern, _rows_of_slots(starts, c.pattern, tuple(c.offsets), per_frame))
        for c in channels
    ]
    rows = {}
    for pattern, of_slot in set(keys):
        samples = block.samples(pattern)
        rows[pattern, of_slot] = samples.table_rows(per_frame, of_slot)
    used = [row for row in rows.values() if len(row)]
    first, stop = own.start * per_frame, own.stop * per_frame
    if block.first + own.start == 0:  # no empty rows for the subframes outside the file
        first = min((int(row[0]) for row in used), default=stop)
    if block.first + own.stop == block.timeline.frames:
        stop = max((int(row[-1]) + 1 for row in used), default=first)
    grid = range(first, max(first, stop))
    picks = {key: _pick(row, grid) for key, row in rows.items()}
    time = block.starts[:, :1] + np.arange(per_frame) * (starts[-1] / per_frame)
    return time.ravel()[grid.start : grid.stop].clip(0), [picks[key] for key in keys]


def _superframe_rows(
    chunk: Chunk, channels: list[Channel], cycles: Cycles
) -> tuple[Floats, list[Pick]]:
    """Rows at the rate of the fastest channel in a superframe, timed by their earliest samples."""
    block, own = chunk.block, chunk.own
    starts = np.array(block.plan.geometry.starts)

    def seconds(channel: Channel) -> Floats:
        frames = np.searchsorted(cycles, np.array(channel.pattern.cycles))
        return frames * starts[-1] + starts[list(channel.pattern.subframes)] + channel.offsets

    fastest = seconds(max(channels, key=lambda channel: len(channel.offsets)))
    alike = {(channel.pattern, channel.offsets): channel for channel in channels}
    rows, times = [], []
    for channel in alike.values():
        samples = block.samples(channel.pattern)
        times.append(samples.times(channel.offsets))
        start = block.timeline.numbers[block.first + samples.frame]
        start -= np.searchsorted(cycles, np.array(channel.pattern.cycles))[samples.slot]
        start += block.timeline.sides(times[-1]) * 2 * len(cycles)  # no row spans a break
        wanted = fastest.searchsorted(seconds(channel), "right") - 1
        of_slot = np.array(_spread(wanted.tolist(), len(fastest)))
        rows.append(start * len(fastest) + of_slot[samples.slot])
    grid, inverse = np.unique(np.concatenate(rows), return_inverse=True)
    time = np.full(len(grid), np.inf)
    np.minimum.at(time, inverse, np.concatenate(times))
    edges = [
        block.starts[i, 0] if 0 < i < block.frames else end
        for i, end in ((own.start, -np.inf), (own.stop, np.inf))
    ]
    kept = np.flatnonzero((time >= edges[0]) & (time < edges[1]))
    kept = kept[np.argsort(time[kept], kind="stable")]
    picks = {key: partial(_lookup, row, grid[kept]) for key, row in zip(alike, rows, strict=True)}
    return time[kept], [picks[channel.pattern, channel.offsets] for channel in channels]


def _exact_times(chunk: Chunk, channels: list[Channel]) -> tuple[Floats, list[Pick]]:
    """Records out of sequence have no grid. A row is the n-th samples of one record."""
    block, own = chunk.block, chunk.own
    per_record = max(
        (max(map(c.pattern.subframes.count, set(c.pattern.subframes))) for c in channels), default=1
    )
    seconds = np.diff(block.plan.geometry.starts)
    rows = []
    for channel in channels:
        subframes, samples = channel.pattern.subframes, block.samples(channel.pattern)
        ranks = [
            subframes[:i].count(n) * per_record // subframes.count(n)
            for i, n in enumerate(subframes)
        ]
        time = samples.times(np.array(ranks) / per_record * seconds[list(subframes)])
        rows.append(np.where((samples.frame >= own.start) & (samples.frame < own.stop), time, -1))
    grid = np.unique(np.concatenate([[-1], *rows]))[1:]
    return grid, [partial(_lookup, row, grid) for row in rows]


def _pick(rows: Integers, grid: range) -> Pick:
    """For ascending rows on a grid without holes. A dense column needs no copy."""
    start, stop = rows.searchsorted([grid.start, grid.stop]).tolist()
    if stop - start == len(grid):
        return slice(start, stop)
    index = np.full(len(grid), -1, np.int32)
    index[rows[start:stop] - grid.start] = np.arange(start, stop)
    return index


def _lookup(rows: np.ndarray, grid: np.ndarray) -> Integers:
    if not len(rows):
        return np.full(len(grid), -1)
    order = np.argsort(rows, kind="stable")
    index = order[rows[order].searchsorted(grid).clip(max=len(rows) - 1)]
    return np.where(rows[index] == grid, index, -1)


def held(chunk: Chunk, channels: list[Channel], rate: float) -> tuple[Floats, list[Pick]]:
    """Rows at `rate`, each with the last sample at or before it, unless damage lies between."""
    block, own, timeline = chunk.block, chunk.own, chunk.block.timeline
    start, stop = (
        block.starts[i][block.present[i]].min() if i < block.frames else timeline.duration
        for i in (own.start, own.stop)
    )
    # Where frames are lost and take no room, there are no rows either.
    skips = own.start + np.flatnonzero(
        np.diff(timeline.numbers[block.first :][own.start : own.stop + 1]) > 1
    )
    starts = [start, *block.starts[skips + 1, 0]]
    stops = [*(block.starts[skips, 0] + block.plan.geometry.starts[-1]), stop]
    ticks = (
        np.arange(*(math.ceil(end * rate - _SLACK) for end in ends))
        for ends in zip(starts, stops, strict=True)
    )
    time = np.concatenate(list(ticks)) / rate
    harmless = ("repeated", "bad counter")
    gaps = np.sort([*(e.time for e in timeline.events if e.kind not in harmless), *timeline.breaks])
    gaps_before = gaps.searchsorted(time + _SLACK)

    def pick(channel: Channel) -> Integers:
        times = block.samples(channel.pattern).times(channel.offsets)
        if not len(times):
            return np.full(len(time), -1)
        index = times.searchsorted(time + _SLACK) - 1
        counter, frame = channel.pattern.counter, block.plan.geometry.starts[-1]
        longest = 2 * frame * (len(block.plan.cycles[counter]) if counter else 1)
        fresh = (time - times[index] <= longest) | (not block.plan.geometry.sequential)
        return np.where(
            fresh & (gaps.searchsorted(times[index] + _SLACK) == gaps_before), index, -1
        )

    return time, [partial(pick, channel) for channel in channels]
