"""Choose, among the identifiers around a break, those that really start subframes.

The choice is the path through them with the lowest cost, in bits of improbability:

- Each identifier on the path earns its own bits, unless it is an echo: its code is usually data
  at that place, it stays the same off the grid, or it breaks an order that its neighbours keep.
- A step to the next identifier in order, one subframe on, is free.
- Each fault that a step needs costs `_FAULT`: a number out of order, bad identifiers on the grid
  of subframes, or a place off that grid. Off the grid also costs the bits to say how far, unless
  the identifier lies just where erased memory ends; a number out of order then costs half.

A subframe on the path is good if the next step stays on its grid, or erased memory follows it.
"""

import math
from collections.abc import Collection

from frcs.recording.sync.stream import Mark, Stream

Marks = dict[int, int]
"""The number of the identifier at each position, in order."""

_FAULT = 7 / 12
"""As a share of an identifier's bits: one identifier outweighs one fault, but not two."""

_LOOKED_BACK = 24
"""Candidates. Where they are denser than this, only those on the grid are reached."""


def best_path(
    stream: Stream,
    anchor: Mark | None,
    marks: list[Mark],
    lock: Mark | None,
    echoes: Collection[Mark],
) -> list[Mark | None]:
    """From `anchor` to `lock`, where None is the start or the end of the file."""
    nodes, costs, before = [anchor, *marks, lock], [0.0], [0]
    ending_at: dict[int, int] = {}
    cost_of, best = _Costs(stream).step, 0
    for i, node in enumerate(nodes[1:], 1):
        sources = {
            0,
            best,
            ending_at.get(node.position if node else -1, 0),
            *range(max(i - _LOOKED_BACK, 0), i),
        }
        cost, source = min((costs[j] + cost_of(nodes[j], node), j) for j in sources)
        costs.append(cost - (0 if node in echoes else stream.worth))
        before.append(source)
        best = i if costs[i] < costs[best] else best
        if node:
            ending_at[node.position + stream.sizes_of[node.number]] = i
    path = [len(nodes) - 1]
    while path[-1]:
        path.append(before[path[-1]])
    return [nodes[i] for i in reversed(path)]


class _Costs:
    def __init__(self, stream: Stream) -> None:
        self.stream, self.fault = stream, _FAULT * min(stream.worth, 12)
        self._erased: dict[int, bool] = {}

    def _after_erasure(self, position: int) -> bool:
        if position not in self._erased:
            self._erased[position] = self.stream.erased_before(position)
        return self._erased[position]

    def step(self, a: Mark | None, b: Mark | None) -> float:
        stream, fault = self.stream, self.fault
        if b is None:
            ends_well = (
                a is None or stream.after(a).position > stream.end or is_whole(stream, a, None)
            )
            return 0 if ends_well or a is None else fault + self._how_far(stream.end - a.position)
        if a is None:
            at_edge = b.position < stream.slack or self._after_erasure(b.position)
            return 0 if at_edge else self._how_far(b.position)
        distance = b.position - a.position
        count = stream.whole_subframes(a.number, distance)
        in_order = (a.number + (count or 1) - b.number) % stream.count == 0
        cost = 0 if in_order or not stream.geometry.sequential else fault
        if count:
            return cost if count == 1 else cost + fault + 2 * math.log2(count - 1)
        erased = distance > 2 * stream.longest and self._after_erasure(b.position)
        return cost / 2 + fault + (0 if erased else self._how_far(distance))

    def _how_far(self, distance: int) -> float:
        return math.log2(max(distance, self.stream.longest) / self.stream.step)


def is_whole(stream: Stream, a: Mark, b: Mark | None) -> bool:
    """Whether what follows a subframe on the path shows that it has the right length."""
    following = stream.after(a)
    rest = (b.position if b else stream.end) - following.position
    if rest < 0 or (rest == 0 and (b is None or b == following)):
        return rest == 0
    if b is None:  # the file may end after two bad identifiers, or before one is complete
        ends = (stream.after(following, steps) for steps in range(3))
        if any(
            0 <= stream.end - end.position < stream.reach[end.number] + stream.slack for end in ends
        ):
            return True
    elif stream.whole_subframes(following.number, rest) is not None:
        return True
    fill = stream.fill(following.position, following.position + rest)
    if fill is None or b is None or rest >= stream.longest:
        return fill is not None
    # A short stretch of fill could be this subframe's own tail, pushed out by extra words.
    fellows = stream.after(a, -stream.count), stream.after(b, (a.number - b.number) % stream.count)
    tail = slice(-max(rest // stream.sizes[a.number], 1), None)
    return any(stream.has(other) and (stream.words(other)[tail] != fill).any() for other in fellows)
