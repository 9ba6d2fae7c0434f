"""Choose, among the identifiers between two locks, those that really start subframes.

The choice is the path through them with the lowest cost, in bits of improbability:

- Each identifier on the path earns its own bits, unless it looks false.
- A step to the next identifier in order, one subframe on, is free.
- Each fault that a step needs has a cost: a number out of order, bad identifiers on the grid of
  subframes (and the bits to say how many), or a place off that grid.
- Off the grid also costs the bits to say how far, unless the identifier lies just where erased
  memory ends. A number out of order then costs half, since one fault often does both.

A subframe on the path is good if the next step stays on its grid, or erased memory follows it.
"""

import math
from collections.abc import Callable, Collection
from functools import cache

from frcs.recording.sync.stream import Stream, SyncPosition

_FAULT_COST = 7 / 12
"""As a share of an identifier's bits: one identifier outweighs one fault, but not two."""

_LOOKED_BACK = 24
"""The candidates that a step may come from. Where they are denser, only steps on the grid count."""

_BAD_AT_END = 2
"""A file may end with so many bad identifiers, since it takes three in a row to lose the lock."""


def best_path(
    stream: Stream,
    last: SyncPosition | None,
    candidates: list[SyncPosition],
    lock: SyncPosition | None,
    false: Collection[SyncPosition],
) -> list[SyncPosition | None]:
    """From `last` to `lock`, where None is the start or the end of the file."""
    nodes, costs, before = [last, *candidates, lock], [0.0], [0]
    ending_at: dict[int, int] = {}
    after_erasure, best = cache(stream.erased_before), 0
    for i, node in enumerate(nodes[1:], 1):
        on_grid = ending_at.get(node.position if node else -1, 0)
        cost, source = min(
            (costs[j] + _step_cost(stream, nodes[j], node, after_erasure), j)
            for j in {0, best, on_grid, *range(max(i - _LOOKED_BACK, 0), i)}
        )
        costs.append(cost - (0 if node in false else stream.evidence))
        before.append(source)
        best = i if costs[i] < costs[best] else best
        if node:
            ending_at[node.position + stream.length_of[node.number]] = i
    path = [len(nodes) - 1]
    while path[-1]:
        path.append(before[path[-1]])
    return [nodes[i] for i in reversed(path)]


def _step_cost(
    stream: Stream,
    a: SyncPosition | None,
    b: SyncPosition | None,
    after_erasure: Callable[[int], bool],
) -> float:
    fault = _FAULT_COST * min(stream.evidence, 12)
    if a is None:
        return 0 if b is None or b.position < stream.slack else _distance_cost(stream, b.position)
    if b is None:
        ends_well = stream.after(a).position > stream.end or is_whole(stream, a, None)
        return 0 if ends_well else fault + _distance_cost(stream, stream.end - a.position)
    distance = b.position - a.position
    count = stream.whole_subframes(a.number, distance)
    in_order = (a.number + (count or 1) - b.number) % stream.count == 0
    order_cost = 0 if in_order or not stream.geometry.sequential else fault
    if count:
        return order_cost if count == 1 else order_cost + fault + 2 * math.log2(count - 1)
    erased = distance > 2 * stream.longest and after_erasure(b.position)
    return order_cost / 2 + fault + (0 if erased else _distance_cost(stream, distance))


def _distance_cost(stream: Stream, distance: int) -> float:
    return math.log2(max(distance, stream.longest) / stream.step)


def is_whole(stream: Stream, a: SyncPosition, b: SyncPosition | None) -> bool:
    """Whether what follows a subframe on the path shows that it has the right length."""
    following = stream.after(a)
    rest = (b.position if b else stream.end) - following.position
    if rest < 0 or (rest == 0 and (b is None or b == following)):
        return rest == 0
    if b is None:
        for steps in range(_BAD_AT_END + 1):
            position, number = stream.after(following, steps)
            if 0 <= stream.end - position < stream.identifier_ends[number] + stream.slack:
                return True
    elif stream.whole_subframes(following.number, rest) is not None:
        return True
    fill = stream.fill(following.position, following.position + rest)
    if fill is None or b is None or rest >= stream.longest:
        return fill is not None
    # A short stretch of fill could be this subframe's own unused tail, pushed out by extra words.
    adjacent = stream.after(a, -stream.count), stream.after(b, (a.number - b.number) % stream.count)
    tail = slice(-max(rest // stream.word_sizes[a.number], 1), None)
    return any(stream.has(sync) and (stream.words(sync)[tail] != fill).any() for sync in adjacent)
