"""Straight lines through the clock's offsets, in a part of a recording that has no break."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from frcs.analysis.clock.ticks import HOUR, JITTER, MINUTE, T, Ticks, short_way
from frcs.analysis.readings import running_median
from frcs.array_types import Floats, Integers

NEIGHBOURS = 9
"""A tick is garbage if it is far from the median of so many around it."""
FEWEST_TICKS = 3
"""So many must agree, one after another, for an offset to count as steady."""
SURE_TICKS, SURE_SHARE = 5, 0.75
"""A line needs so many ticks, or that share of all, since a few in garbage may agree by chance."""
SHORTEST_LINE = 2 * MINUTE
"""A line must last through the turn of a minute, or it shows only that the seconds run."""
USUAL_DRIFT, MOST_DRIFT = 0.002, 0.01
"""A recorder's seconds may be a tenth of a percent off. What is a whole percent off is no clock."""
LONGEST_MISREAD = 1.5 * HOUR
"""A bad bit spoils one value of the hour. Offsets further apart may agree by chance."""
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

    def __str__(self) -> str:
        return f"from {self.start:,.0f} to {self.stop:,.0f} s"

    def at(self, time: T) -> T:
        return self.offset + time * (1 + self.drift)

    def jump_to(self, after: "Line") -> float:
        """The seconds by which a later line is ahead of this one, whatever their days."""
        return short_way(after.at(after.start) - self.at(after.start))


def fit_lines(ticks: Ticks, start: float, stop: float, read: Floats) -> list[Line]:
    """In order of time. A clock that returns to a line was only misread in between.

    `read` has the times at which the clock showed anything.
    """
    ticks = ticks.only((ticks.since >= start) & (ticks.time < stop))
    read = read[(read >= start) & (read < stop)]
    if len(ticks.time) < 2 or not len(read):
        return []
    offsets = short_way(ticks.offset - np.sort(ticks.offset)[len(ticks.offset) // 2])
    smooth = running_median(offsets, min(NEIGHBOURS, (len(offsets) - 1) // 2 * 2 + 1))
    is_sound = np.abs(offsets - smooth) <= ticks.spread + JITTER
    groups = _groups(ticks._replace(offset=smooth).only(is_sound))
    groups = [group for group in groups if len(group) >= min(SURE_TICKS, SURE_SHARE * len(offsets))]
    ticks = ticks.only(is_sound)
    lines = _longest_first(ticks, groups, min(SHORTEST_LINE, (stop - start) / 2))
    if not lines:
        return []
    first, last, steady = lines[0], lines[-1], ticks.time[np.concatenate(groups)]
    reach = LONGEST_REACH + first.spread + np.median(ticks.time - ticks.since)

    def reaches(shown: float, whole: float) -> bool:
        return bool(shown <= reach and whole <= LONGEST_UNREAD)

    if steady.min() > first.start and reaches(first.start - read.min(), first.start - start):
        first.start = start
    if steady.max() <= last.stop and reaches(read.max() - last.stop, stop - last.stop):
        last.stop = stop
    return lines


def _longest_first(ticks: Ticks, groups: list[Integers], shortest: float) -> list[Line]:
    """The largest group takes all the time that it spans. The rest share what is on each side."""
    seconds, lines, sides = ticks.time - ticks.since, [], [groups]
    while sides:
        groups = [group for group in sides.pop() if len(group) > 1]
        for group in sorted(groups, key=lambda group: -seconds[group].sum()):
            if line := _line(ticks.only(group), shortest):
                break
        else:
            continue
        within = [np.count_nonzero((own >= group[0]) & (own <= group[-1])) for own in groups]
        line.misread = 1 - len(group) / int(sum(within))
        if line.misread <= MOST_MISREAD:
            lines.append(line)
        else:  # the times that it competes with are no better
            groups = [own for own, count in zip(groups, within, strict=True) if not count]
        sides.append([own[own < group[0]] for own in groups])
        sides.append([own[own > group[-1]] for own in groups])
    return sorted(lines, key=lambda line: line.start)


def _groups(ticks: Ticks) -> list[Integers]:
    """The indexes of the ticks that have the same steady offset."""

    def agree(a: Integers, b: Integers) -> np.ndarray:
        apart = ticks.time[b] - ticks.time[a]
        allowed = np.maximum(ticks.spread[a], ticks.spread[b]) + JITTER + USUAL_DRIFT * apart
        is_same = np.abs(short_way(ticks.offset[b] - ticks.offset[a])) <= allowed
        return is_same & (apart <= LONGEST_MISREAD)

    every = np.arange(len(ticks.time))
    groups: list[list[Integers]] = []
    for piece in np.split(every, np.flatnonzero(~agree(every[:-1], every[1:])) + 1):
        if len(piece) >= min(FEWEST_TICKS, max(len(every), 2)):
            same = np.flatnonzero(agree(np.array([g[-1][-1] for g in groups], int), piece[:1]))
            if len(same):
                max((groups[i] for i in same), key=len).append(piece)
            else:
                groups.append([piece])
    return [np.concatenate(pieces) for pieces in groups]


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
    if change <= spread or abs(drift) > MOST_DRIFT:  # it is only the clock's steps
        drift, offset = 0, np.average(offsets, weights=weights**2)
    return Line(start, stop, float(offset), float(drift), spread)


def without_stuck_hours(lines: list[Line]) -> list[Line]:
    """Where the hour turns wrongly, either side may be the right one.

    A stuck hour, a stuck bit and a clock of twelve hours each run evenly for as long as they then
    jump. So only a line that lasts longer than its jump is known to be right.
    """
    jumps = [0, *(_wrong_turn(*pair) for pair in pairwise(lines)), 0]
    return [
        line
        for line, own in zip(lines, pairwise(jumps), strict=False)
        if not any(own) or line.stop - line.start > max(own) + line.spread
    ]


def _wrong_turn(before: Line, after: Line) -> float:
    """The size of a jump by whole hours just as the hour should turn; or else 0."""
    jump = abs(before.jump_to(after))
    near = MINUTE + before.spread
    is_at_turn = abs(short_way(before.at((before.stop + after.start) / 2), HOUR)) < near
    is_whole = abs(short_way(jump, HOUR)) <= before.spread + JITTER
    return round(jump / HOUR) * HOUR if is_at_turn and is_whole else 0
