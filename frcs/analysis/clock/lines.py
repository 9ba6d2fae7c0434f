"""Straight lines through the clock's offsets, in a part of a recording that has no break."""

from dataclasses import dataclass

import numpy as np

from frcs.analysis.clock.ticks import HOUR, JITTER, MINUTE, T, Ticks, short_way
from frcs.analysis.readings import running_median
from frcs.array_types import Floats

NEIGHBOURS = 9
"""A tick is garbage if it is far from the median of so many around it."""
FEWEST_TICKS = 3
"""So many must agree, one after another, for an offset to count as steady."""
SHORTEST_LINE = 2 * MINUTE
"""A line must last through the turn of a minute, or it shows only that the seconds run."""
USUAL_DRIFT, MOST_DRIFT = 0.002, 0.01
"""A recorder's seconds may be a tenth of a percent off. What is a whole percent off is no clock."""
MOST_MISREAD = 1 / 3
"""If more of the ticks along a line keep to another time, which of them is right is not known."""
LONGEST_REACH, LONGEST_UNREAD = 2 * MINUTE, 10 * MINUTE
"""How far a line reaches past its ticks, to an end of the recording or to a break: where the clock
shows something else, and where it shows nothing, as at power-up. More might be a power cycle."""


@dataclass
class Line:
    """A part of the recording in which the clock runs evenly."""

    start: float
    stop: float
    offset: float
    """The clock at time 0 of the recording, in seconds from the epoch or from a midnight."""
    drift: float = 0
    spread: float = 1
    """The width of the range in which the true time lies, at a usual tick."""
    misread: float = 0
    """The share of its steady ticks that lie off it."""

    def at(self, time: T) -> T:
        return self.offset + time * (1 + self.drift)


def fit_lines(ticks: Ticks, start: float, stop: float, read: Floats) -> list[Line]:
    """In order of time. A clock that returns to a line was only misread in between.

    `read` has the times at which the clock showed anything.
    """
    ticks = ticks.only((ticks.since >= start) & (ticks.time < stop))
    if len(ticks.time) < 2:
        return []
    offsets = short_way(ticks.offset - np.sort(ticks.offset)[len(ticks.offset) // 2])
    smooth = running_median(offsets, min(NEIGHBOURS, (len(offsets) - 1) // 2 * 2 + 1))
    is_sound = np.abs(offsets - smooth) <= ticks.spread + JITTER
    groups = _groups(ticks._replace(offset=smooth).only(is_sound))
    ticks = ticks.only(is_sound)
    free = np.ones(len(ticks.time), bool)
    steady = np.isin(np.arange(len(free)), np.concatenate([[], *groups]))
    lines: list[Line] = []
    while groups := [own for group in groups for own in _free_parts(group, free)]:
        group = max(groups, key=lambda own: (ticks.time - ticks.since)[own].sum())
        groups = [own for own in groups if own is not group]
        if line := _line(ticks.only(group), min(SHORTEST_LINE, (stop - start) / 2)):
            between = slice(group[0], group[-1] + 1)
            free[between], line.misread = False, 1 - len(group) / steady[between].sum()
            if line.misread <= MOST_MISREAD:
                lines.append(line)
            else:  # and the other time is no better
                groups = [own for own in groups if free[own].all()]
    lines.sort(key=lambda line: line.start)
    if lines:
        first, last = lines[0], lines[-1]
        others = ticks.time[steady]
        read = read[(read >= start) & (read < stop)]
        reach = LONGEST_REACH + first.spread + np.median(ticks.time - ticks.since)
        is_near = (
            first.start - read.min(initial=stop) <= reach and first.start - start <= LONGEST_UNREAD
        )
        if is_near and not (others < first.start).any():
            first.start = start
        is_near = (
            read.max(initial=start) - last.stop <= reach and stop - last.stop <= LONGEST_UNREAD
        )
        if is_near and not (others > last.stop).any():
            last.stop = stop
    return lines


def _groups(ticks: Ticks) -> list[np.ndarray]:
    """The indexes of the ticks that have the same steady offset."""

    def agree(a: np.ndarray, b: np.ndarray) -> np.ndarray:
        allowed = np.maximum(ticks.spread[a], ticks.spread[b]) + JITTER
        allowed += USUAL_DRIFT * (ticks.time[b] - ticks.time[a])
        return np.abs(short_way(ticks.offset[b] - ticks.offset[a])) <= allowed

    every = np.arange(len(ticks.time))
    groups: list[list[np.ndarray]] = []
    for piece in np.split(every, np.flatnonzero(~agree(every[:-1], every[1:])) + 1):
        if len(piece) >= min(FEWEST_TICKS, max(len(every), 2)):
            same = np.flatnonzero(agree(np.array([g[-1][-1] for g in groups], int), piece[:1]))
            if len(same):
                max((groups[i] for i in same), key=len).append(piece)
            else:
                groups.append([piece])
    return [np.concatenate(pieces) for pieces in groups]


def _free_parts(group: np.ndarray, free: np.ndarray) -> list[np.ndarray]:
    """A group's ticks that no line has taken, apart where a line lies between them."""
    own = group[free[group]]
    parts = np.split(own, np.flatnonzero(np.diff(np.cumsum(~free)[own])) + 1)
    return [part for part in parts if len(part) > 1]


def _line(ticks: Ticks, shortest: float) -> Line | None:
    start, stop = float(ticks.since[0]), float(ticks.time[-1])
    spread, weights = float(np.median(ticks.spread)), 1 / np.maximum(ticks.spread, 1)
    if stop - start + spread < shortest:
        return None
    offsets = ticks.offset[0] + short_way(ticks.offset - ticks.offset[0])
    drift, offset = np.polyfit(ticks.time, offsets, 1, w=weights)
    change = abs(drift) * (stop - start)
    if change > MOST_DRIFT * (stop - start) + 2 * spread + JITTER:
        return None
    if change <= spread:  # too little to tell from the steps
        drift, offset = 0, np.average(offsets, weights=weights**2)
    return Line(start, stop, float(offset), float(drift), spread)


def hour_is_stuck(before: Line, after: Line) -> bool:
    """Whether the clock jumps by whole hours just as the hour should turn, as if it had not."""
    jump = short_way(after.at(after.start) - before.at(after.start))
    near = MINUTE + before.spread
    is_at_turn = abs(short_way(before.at((before.stop + after.start) / 2), HOUR)) < near
    return (
        is_at_turn and abs(jump) > HOUR / 2 and abs(short_way(jump, HOUR)) <= before.spread + JITTER
    )
