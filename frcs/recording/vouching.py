"""A second look at the subframes beside damage.

Such a subframe has one end that nothing beyond it confirms: a data word can equal a sync code at
just that place, and two faults can add up to whole subframes. So its words on that side are
compared with those of its fellows. If they are unlike, it is given up. If they say nothing, and the
damage leaves the grid of subframes, it is given up where there is a reason for doubt: a rival for
that identifier, or a counter that leaves no time for what was found. Subframes that are out of
order on both sides are given up on the counter's word alone: their sync codes may be false.
"""

from collections.abc import Iterator

import numpy as np

from frcs.array_types import Integers
from frcs.recording.counting import Counting
from frcs.recording.erasure import runs
from frcs.recording.rows import Rows

_COMPARED = 8
"""So many steady words do not all change at once."""

_NEAR = 8
"""In counts, from one frame to the next."""


def unvouched(rows: Rows, counting: Counting | None) -> Iterator[int]:
    stream = rows.stream
    out_of_order = np.diff(rows.numbers) % stream.count != 1 % stream.count
    for after in (np.flatnonzero((rows.unread[1:] > 0) | out_of_order) + 1).tolist():
        start, stop = stream.after(rows.mark(after - 1)), rows.mark(after)
        on_grid = stream.whole_subframes(start.number, stop.position - start.position) is not None
        for row, side in ((after - 1, -1), (after, 1))[: 1 if on_grid else 2]:
            like = _is_like(rows, row, side, side)
            if like is False:  # there may be a break on that side
                like = bool(_is_like(rows, row, side, -side))
            if like is None and not on_grid:
                denied = counting is not None and _counter_denies(rows, after, side, counting)
                like = not (denied or _has_rival(rows, after, side))
            if like is False:
                yield row
    for first, last in runs(out_of_order):
        if counting and (run := range(first + 1, last)) and _is_denied(rows, run, counting):
            yield from run


def _is_like(rows: Rows, row: int, side: int, towards: int) -> bool | None:
    """Whether a row has, next to the damage, the words that are steady in its fellows.

    `side` is -1 for a row before the damage and 1 for one after it. The fellows are the next two
    `towards` -1 or 1. None if they have too few steady words, or the evidence is mixed.
    """
    if len(fellows := rows.fellows(row, towards)[:2]) < 2:
        return None
    own, one, other = (rows.words(each)[1:][::side] for each in (row, *fellows))
    kept = _are_near(own, one)[_are_near(one, other)]
    by_chance = np.count_nonzero(one) // 32
    if len(kept) < _COMPARED + by_chance or rows.filled[row]:
        return None
    hits = np.count_nonzero(kept[:_COMPARED])
    if hits <= 1 or 4 * np.count_nonzero(kept) < len(kept):
        return False
    return True if hits >= _COMPARED - 1 else None


def _has_rival(rows: Rows, after: int, side: int) -> bool:
    """Whether the short subframe in a hole could as well be whole, and this row the short one.

    A word that holds a sync code in the next frame too is no rival.
    """
    stream = rows.stream
    start, stop = stream.after(rows.mark(after - 1)), rows.mark(after)
    rival = stream.after(start) if side > 0 else stream.after(stop, -1)
    short = stop.position < (due := stream.after(start)).position and due.number == stop.number
    habit = rival._replace(position=rival.position + side * stream.frame_length)
    return short and stream.has(rival) and stream.has(start) and not stream.has(habit)


def _counter_denies(rows: Rows, after: int, side: int, counting: Counting) -> bool:
    """Whether the counter leaves no time for a hole, or for the row after it."""
    in_order = rows.stream.after(rows.mark(after - 1)).number == rows.numbers[after]
    is_stray = in_order and not _is_explained(rows, after)
    if is_stray and rows.counts_on_without(range(after, after), counting):
        return True
    return side > 0 and _is_denied(rows, range(after, after + 1), counting)


def _is_denied(rows: Rows, run: range, counting: Counting) -> bool:
    """Whether the counter runs on without some rows, and does not with them."""
    edges = (range(row, row) for row in (run.start, run.stop))
    return rows.counts_on_without(run, counting) and not all(
        rows.counts_on_without(edge, counting) for edge in edges
    )


def _is_explained(rows: Rows, after: int) -> bool:
    """Whether a hole is erased memory, or a false start of the row after it."""
    stream = rows.stream
    start, stop = stream.after(rows.mark(after - 1)), rows.mark(after)
    if stream.fill(start.position, stop.position) is not None:
        return True
    words = (stop.position - start.position) // stream.sizes[start.number]
    return np.array_equal(stream.words(start)[:words], rows.words(after)[:words])


def _are_near(words: Integers, others: Integers) -> np.ndarray:
    """Which words are in use, and have about the same value in both."""
    return np.asarray((np.abs(words - others) <= _NEAR) & (words > _NEAR))
