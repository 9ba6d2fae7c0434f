"""What it means when the frame counter does not agree with the frames that were found."""

from collections.abc import Iterator
from itertools import groupby
from typing import Literal, NamedTuple

import numpy as np

from frcs.array_types import Integers
from frcs.recording.sync.index import SubframeIndex
from frcs.recording.time.counter import Counting

_PROVING_PERIOD = 256
"""A counter of fewer than eight bits comes round too soon to say how much time was lost."""


class Jump(NamedTuple):
    kind: Literal["glitch", "lost", "break"]
    rows: range
    """It lies just before one of these; the last holds the first reading that disagrees."""
    frames: int
    """That are lost. For a break, how many readings in a row disagree."""
    detail: str


def find(found: SubframeIndex, indexes: Integers, counting: Counting) -> Iterator[Jump]:
    """`indexes` are the places in time that the rows have without the counter's word."""
    held, period = np.flatnonzero(found.counter >= 0), counting.period
    places = counting.places(values := found.counter[held])
    ahead = (np.diff(places) - np.diff(indexes[held]) // found.stream.count) % period
    for _, group in groupby(
        enumerate(np.flatnonzero(ahead).tolist()), lambda pair: pair[1] - pair[0]
    ):
        run = [i for _, i in group]
        zones = [range(held[i] + 1, held[i + 1] + 1) for i in run]
        details = [f"from {values[i]} to {values[i + 1]}" for i in run]
        if len(run) == 2 and ahead[run].sum() == period and not _has_damage(found, indexes, zones):
            yield Jump("glitch", zones[0], 0, details[0])
            continue
        # A jump proves something only if the counter counts on from there.
        counts_on = len(run) <= 3 and run[-1] + 1 < len(ahead)
        forward = (ahead[run] < period / 2) & (places[1:][run] > 0)
        if counts_on and period >= _PROVING_PERIOD and forward.all():
            for zone, frames, detail in zip(zones, ahead[run].tolist(), details, strict=True):
                yield Jump("lost", zone, frames, detail)
        else:
            yield Jump("break", zones[0], len(run), details[0])
            if len(run) > 1:
                yield Jump("break", zones[-1], 0, details[-1])


def _has_damage(found: SubframeIndex, indexes: Integers, zones: list[range]) -> bool:
    first, last = zones[0].start, zones[-1].stop - 1
    return bool(indexes[last] - indexes[first - 1] > last - first + 1)
