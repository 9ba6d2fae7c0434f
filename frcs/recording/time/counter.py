"""How a frame counter counts: by one, by some other step, or as one bit that moves along."""

from typing import NamedTuple

import numpy as np

from frcs.array_types import Integers
from frcs.recording.sync.index import SubframeIndex

_FEWEST_STEPS = 4
"""To learn anything but counting by one, or to say that a counter does not count."""


class Counting(NamedTuple):
    period: int
    """In frames."""
    step: int = 1
    """In raw counts; 0 for a bitmap."""
    first: int = 0
    """The lowest raw value, where the step is more than one."""

    def places(self, values: Integers) -> Integers:
        """Where each raw value lies in the count."""
        if self.step:
            return values // self.step
        return np.where(np.bitwise_count(values) == 1, np.bitwise_count(values - 1), 0).astype(
            np.int64
        )

    def spans(self, pair: Integers, frames: int) -> bool:
        """Whether two readings can be so many frames apart."""
        one, other = self.places(pair).tolist()
        return bool((other - one - frames) % self.period == 0)

    def share(self, values: Integers) -> float:
        """Of the steps between readings, those that move on by one place."""
        return float((np.diff(self.places(values)) % self.period == 1).mean())


def counts_on_without(found: SubframeIndex, run: range, counting: Counting) -> bool:
    """Whether the counter counts on across the place of some rows, once they are dropped."""
    count = found.stream.count
    before = range(run.start - 1, max(run.start - 3 * count, 0) - 1, -1)
    after = range(run.stop, min(run.stop + 3 * count, len(found)))
    first, last = (next((r for r in s if found.counter[r] >= 0), -1) for s in (before, after))
    if min(first, last) < 0:
        return False
    numbers = np.append(found.numbers[first : run.start], found.numbers[run.stop : last + 1])
    frames = int(((np.diff(numbers) - 1) % count + 1).sum()) // count
    return counting.spans(found.counter[[first, last]], frames)


def learn(values: Integers, raw_period: int) -> Counting | None:
    """The way of counting that explains the readings best; None if none explains them."""
    plain = Counting(raw_period)
    if len(values) <= _FEWEST_STEPS:
        return plain
    moved = values[np.diff(values, prepend=-1) != 0]  # repeated frames say nothing
    if len(moved) <= _FEWEST_STEPS:
        return plain if len(moved) > 1 and plain.share(moved) > 0.5 else None
    step = int(np.median(np.diff(moved)))
    ways = [plain, Counting(int(moved.max()).bit_length(), 0)]
    if step > 1 and (moved % step == moved[0] % step).mean() > 0.9:
        ways.append(Counting(-(-raw_period // step), step, int(moved[0] % step)))
    best = max(ways, key=lambda way: way.share(moved) if way.period > 1 else 0)
    return best if best.share(moved) > 0.5 else None
