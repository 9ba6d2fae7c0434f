"""A second look at the subframes beside damage.

Such a subframe has one end that nothing beyond it confirms: a data word can equal a sync code at
just that place, and two faults can add up to whole subframes. It is given up if:

- its words at that end are unlike those of the adjacent frames;
- its words say nothing, the damage is no whole number of subframes, and either another sync word
  explains the place as well, or the frame counter leaves no time for the damage;
- it is out of order on both sides, and the frame counter leaves no time for it.
"""

from collections.abc import Iterator

import numpy as np

from frcs.array_types import Flags, Integers
from frcs.recording.sync.erasure import runs
from frcs.recording.sync.index import SubframeIndex
from frcs.recording.time.counter import Counting
from frcs.recording.time.repeats import counts_on_without

_COMPARED_WORDS = 8
"""So many steady words do not all change at once. One of them may, and one may agree by chance."""

_STEADY_COUNTS = 8
"""A word is steady if it changes by no more than this from one frame to the next."""

_STEADY_BY_CHANCE = 32
"""In noise, under one word in so many looks steady."""


def doubtful_rows(found: SubframeIndex, counting: Counting | None) -> Iterator[int]:
    stream = found.stream
    out_of_order = np.diff(found.numbers) % stream.count != 1 % stream.count
    for after in (np.flatnonzero((found.unread[1:] > 0) | out_of_order) + 1).tolist():
        start, stop = stream.after(found.sync(after - 1)), found.sync(after)
        on_grid = stream.whole_subframes(start.number, stop.position - start.position) is not None
        for row, side in ((after - 1, -1), (after, 1))[: 1 if on_grid else 2]:
            good = _is_like_adjacent(found, row, side)
            if good is None and not on_grid:
                good = not (_takes_no_time(found, after, counting) or _is_tied(found, after, side))
            if good is False:
                yield row
    for first, last in runs(out_of_order):
        if counting and (run := range(first + 1, last)) and _is_surplus(found, run, counting):
            yield from run


def _is_like_adjacent(found: SubframeIndex, row: int, side: int) -> bool | None:
    """Whether a row has, next to the damage, the words that are steady in the adjacent frames.

    `side` is -1 for a row before the damage and 1 for one after it. None if there are too few
    steady words, or the evidence is mixed.
    """
    adjacent = found.adjacent(found.numbers[row], row + side, side)[:2]
    if len(adjacent) < 2 or found.filled[row]:
        return None
    own, one, other = (found.words(each)[1:][::side] for each in (row, *adjacent))
    agrees = _are_steady(own, one)[_are_steady(one, other)]
    if len(agrees) < _COMPARED_WORDS + np.count_nonzero(one) // _STEADY_BY_CHANCE:
        return None
    hits = int(np.count_nonzero(agrees[:_COMPARED_WORDS]))
    return None if 1 < hits < _COMPARED_WORDS - 1 else hits > 1


def _are_steady(words: Integers, others: Integers) -> Flags:
    """Words near zero do not count, since unused words agree anywhere."""
    return (np.abs(words - others) <= _STEADY_COUNTS) & (words > _STEADY_COUNTS)


def _is_tied(found: SubframeIndex, after: int, side: int) -> bool:
    """Whether the short subframe before a row could as well be whole, and its neighbour short.

    That needs a sync code at the other place, in a word that does not hold it in every frame.
    """
    stream = found.stream
    start, stop = stream.after(found.sync(after - 1)), found.sync(after)
    other = stream.after(start) if side > 0 else stream.after(stop, -1)
    short = stop.position < (due := stream.after(start)).position and due.number == stop.number
    a_frame_away = other._replace(position=other.position + side * stream.frame_length)
    return short and stream.has(other) and stream.has(start) and not stream.has(a_frame_away)


def _takes_no_time(found: SubframeIndex, after: int, counting: Counting | None) -> bool:
    """Whether the stray bits before a row took no time, and so may belong to a neighbour.

    They do not if they are erased memory, or a false start of that row.
    """
    stream = found.stream
    start, stop = stream.after(found.sync(after - 1)), found.sync(after)
    if not counting or start.number != stop.number:
        return False
    words = (stop.position - start.position) // stream.word_sizes[start.number]
    return (
        stream.fill(start.position, stop.position) is None
        and not np.array_equal(stream.words(start)[:words], found.words(after)[:words])
        and counts_on_without(found, range(after, after), counting)
    )


def _is_surplus(found: SubframeIndex, run: range, counting: Counting) -> bool:
    """Whether the counter counts on without some rows, and does not with them."""
    edges = (range(row, row) for row in (run.start, run.stop))
    return counts_on_without(found, run, counting) and not all(
        counts_on_without(found, edge, counting) for edge in edges
    )
