"""What it means when the frame counter does not agree with the frames that were found."""

import math
from collections.abc import Iterator
from itertools import accumulate, groupby
from typing import Literal, NamedTuple

import numpy as np

from frcs.array_types import Integers
from frcs.recording.counting import Counting
from frcs.recording.rows import Rows

_PROVING_PERIOD = 256
"""A counter of fewer than eight bits comes round too soon to say how much time was lost."""


_MOST_WEIGHED = 64
_DECISIVE = 3
"""The log of odds of 20 to 1."""
_HEATED, _MAJORITY = 100, 0.15
"""Where so many votes are cast, one side must lead by this share of them."""


class Jump(NamedTuple):
    kind: Literal["glitch", "lost", "rewritten", "break"]
    rows: range
    """It lies just before one of these; the last holds the first reading that disagrees."""
    frames: int
    """That are lost or rewritten. For a break, how many readings in a row disagree."""
    detail: str


def find(rows: Rows, indexes: Integers, counting: Counting) -> Iterator[Jump]:
    """`indexes` are the places in time that the rows have without the counter's word."""
    held, period = np.flatnonzero(rows.counter >= 0), counting.period
    places = counting.places(values := rows.counter[held])
    ahead = (np.diff(places) - np.diff(indexes[held]) // rows.stream.count) % period
    for _, group in groupby(
        enumerate(np.flatnonzero(ahead).tolist()), lambda pair: pair[1] - pair[0]
    ):
        run = [i for _, i in group]
        zones = [range(held[i] + 1, held[i + 1] + 1) for i in run]
        details = [f"from {values[i]} to {values[i + 1]}" for i in run]
        if len(run) == 2 and ahead[run].sum() == period and not _has_damage(rows, indexes, zones):
            yield Jump("glitch", zones[0], 0, details[0])
            continue
        # A jump proves something only if the counter counts on from there.
        counts_on = len(run) <= 3 and run[-1] + 1 < len(ahead)
        kinds = [
            _kind(rows, zone, int(ahead[i]), int(places[i + 1]), period)
            for i, zone in zip(run, zones, strict=True)
        ]
        if counts_on and all(kinds):
            for kind, zone, detail in zip(filter(None, kinds), zones, details, strict=True):
                yield Jump(kind[0], zone, kind[1], detail)
        else:
            yield Jump("break", zones[0], len(run), details[0])
            if len(run) > 1:
                yield Jump("break", zones[-1], 0, details[-1])


def _has_damage(rows: Rows, indexes: Integers, zones: list[range]) -> bool:
    first, last = zones[0].start, zones[-1].stop - 1
    return bool(indexes[last] - indexes[first - 1] > last - first + 1)


def _kind(
    rows: Rows, zone: range, ahead: int, place: int, period: int
) -> tuple[Literal["lost", "rewritten"], int] | None:
    if period >= _PROVING_PERIOD and ahead < period / 2 and place:
        return "lost", ahead
    back, count = period - ahead, rows.stream.count
    around = range(zone.start, min(zone.stop + count, len(rows)))
    copied = back <= 2 and any(
        rows.same(row - n, row) for row in around for n in range(1, 3 * count)
    )
    return ("rewritten", back) if copied and ahead > period / 2 else None


def sites(rows: Rows, jump: Jump, gaps: Integers) -> list[int]:
    """The rows that a jump may lie just before; one, if anything says which.

    The words of a subframe say on which side it was recorded. Where they do not, damage marks
    the place; and where there is none, the start of a frame is the likeliest.
    """
    zone = jump.rows
    if len(zone) > _MOST_WEIGHED:
        votes = [0.0] * (len(zone) - 1)
    elif jump.kind == "break":
        votes = _nearness(rows, zone)
    else:
        votes = [_lateness(rows, row, jump, gaps) for row in zone[:-1]]
    strays = [row for row, vote in zip(zone, votes, strict=False) if math.isnan(vote)]
    fits = [-total for total in accumulate(np.nan_to_num(votes).tolist(), initial=0.0)]
    if strays:  # these could be on either side, or between two jumps
        return sorted({strays[0], strays[-1] + 1, zone[fits.index(max(fits))]})
    likely = [row for row, fit in zip(zone, fits, strict=True) if fit >= max(fits) - _DECISIVE]
    damaged = [
        row
        for row in likely
        if gaps[row] or rows.unread[row] or rows.filled[row - 1] > rows.filled[row]
    ]
    found = damaged or [row for row in likely if rows.numbers[row] == 0][:1]
    hinted = not found or max(fits) > max(fits[row - zone.start] for row in found) + 1
    if jump.kind == "lost" and jump.frames > 1:  # some of them may be lost at other damage
        found += [row for row in zone if rows.unread[row]]
    return sorted({*found, *[zone[fits.index(max(fits))]] * bool(hinted)})


def _nearness(rows: Rows, zone: range) -> list[float]:
    """For each row of a zone, how much nearer it is to its next fellow than to its last.

    Across a break, most measurements are far apart, so the nearest fellows are enough.
    """
    count = rows.stream.count
    first, stop = max(zone.start - count, 0), min(zone.stop + count - 1, len(rows))
    numbers, inside = (
        rows.numbers[first:stop].tolist(),
        range(zone.start - first, zone.stop - 1 - first),
    )
    before = {numbers[i]: i for i in range(inside.start)}
    after = {numbers[i]: i for i in reversed(range(inside.stop, len(numbers)))}
    if not rows.stream.uniform or not inside:
        return [0.0] * len(inside)
    words = rows.table(first, stop)
    own = words[inside.start : inside.stop]
    early, late = (
        np.abs(own - words[[side.get(numbers[i], i) for i in inside]]) for side in (before, after)
    )
    net = ((late <= 8) & (early > 16)).sum(axis=1) - ((early <= 8) & (late > 16)).sum(axis=1)
    known = [numbers[i] in before and numbers[i] in after for i in inside]
    return [2.0 * vote * is_known for vote, is_known in zip(net.tolist(), known, strict=True)]


def _lateness(rows: Rows, row: int, jump: Jump, gaps: Integers) -> float:
    """The log of the odds that a row was recorded after the lost frames.

    It is NaN if the row was recorded among them, or if its words speak for both sides alike.

    Each word is expected on the line between its fellows on both sides of the loss, give or take
    as much as it strays from its course there.
    """
    zone, reach, lost = jump.rows, 6 * rows.stream.count, jump.frames * rows.stream.count
    sides = (
        range(zone.start - 1, max(zone.start - reach, -1), -1),
        range(zone.stop - 1, min(zone.stop + reach, len(rows))),
    )
    before, after = (
        [r for r in side if rows.numbers[r] == rows.numbers[row] and not rows.filled[r]][:4]
        for side in sides
    )
    if len(before) < 2 or len(after) < 2:
        return 0
    indexes = dict(enumerate(np.cumsum(gaps[before[-1] : after[-1] + 1] + 1).tolist(), before[-1]))
    times = np.array([indexes[r] + lost * (r > row) for r in [*before[::-1], *after]])
    known = np.array([rows.words(r) for r in [*before[::-1], *after]], float)
    spans, steps = np.diff(times)[:, None], np.diff(known, axis=0)
    wander = ((steps - spans * steps.sum(axis=0) / spans.sum()) ** 2 / spans).mean(axis=0)
    (start, stop), (first, last) = times[len(before) - 1 :][:2], known[len(before) - 1 :][:2]
    costs, errors = [], []
    for time in (indexes[row], indexes[row] + lost):
        share = (time - start) / (stop - start)
        errors.append(rows.words(row) - first - share * (last - first))
        variance = wander * share * (stop - time) + 0.1
        costs.append(np.log(variance) / 2 + 3 * np.log1p(errors[-1] ** 2 / variance / 5))
    # Clocks and counters run straight, and so say more than all the rest.
    clocks = (wander < 0.01) & (np.abs(errors[0] - errors[1]) > 2.5)
    if clocks.any():
        early, late = (np.mean(np.abs(own[clocks]) <= 1) for own in errors)
        return math.nan if max(early, late) <= 0.5 else math.copysign(_HEATED, late - early)
    # Words move together, so their votes overstate the odds. A narrow majority proves nothing.
    votes = (costs[0] - costs[1])[wander < 32**2]
    cast = np.abs(votes).sum()
    return math.nan if _HEATED < cast > abs(votes.sum()) / _MAJORITY else float(votes.sum())
