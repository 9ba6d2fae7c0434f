"""Find the headers that a vendor's format puts into each block of a fixed size.

Headers push the sync words apart. The right size of block and of header is the one that brings
the most of them back to the spacing of a subframe.
"""

from itertools import product
from typing import NamedTuple

import numpy as np

from frcs.array_types import Integers
from frcs.recording.files.dump import Dump
from frcs.recording.packing.forms import Blocks

_HEADERS = (1, 2, 3, 4, 6, 8, 10, 12, 16, 20, 24, 32, 64)
_POWERS = range(7, 17)
_MOST_MARKS = 256
_NONE = Blocks(2**62, 0)


class Fit(NamedTuple):
    blocks: Blocks
    in_step: int
    """The sync words that it brings to the right distance from the next."""
    likeness: float
    """How much the headers behave like headers: by staying alike, and by counting."""


def find_blocks(dump: Dump, marks: list[Integers], length: int) -> Fit | None:
    """The blocks that fit best, if any fit better than none.

    `marks` are the positions of each sync code in turn, and `length` is that of a subframe.
    """
    marks = [
        own[own <= own[:1].sum() + 4 * _MOST_MARKS * length][: 8 * _MOST_MARKS] for own in marks
    ]
    shapes = [
        Blocks(2**power + extra, header)
        for power, header in product(_POWERS, _HEADERS)
        for extra in (0, header)
        if 16 * header <= 2**power
    ]
    # Large blocks that do not start with the file fit badly at first, but show their header's size.
    seen = max(_HEADERS, key=lambda header: _in_step(_NONE, marks, length + 8 * header))
    large = [shape for shape in shapes if shape.header == seen and 8 * shape.size > length]
    fitting = sorted(shapes, key=lambda shape: -_in_step(shape, marks, length))[:12]
    fits = [fit for shape in fitting + large for fit in _placed(dump, shape, marks, length)]
    most = max(fit.in_step for fit in fits)
    best = max(
        (fit for fit in fits if fit.in_step >= most - 1),
        key=lambda fit: (fit.likeness, fit.in_step),
    )
    return best if best.in_step > max(_in_step(_NONE, marks, length) + 1, 6) else None


def _in_step(blocks: Blocks, marks: list[Integers], length: int) -> int:
    places = [blocks.payload_before(own >> 3) * 8 + (own & 7) for own in marks]
    pairs = zip(places, [*places[1:], places[0]], strict=True)
    return sum(
        int((b.take(b.searchsorted(a + length), mode="clip") == a + length).sum())
        for a, b in pairs
        if len(b)
    )


def _placed(dump: Dump, shape: Blocks, marks: list[Integers], length: int) -> list[Fit]:
    """Blocks usually start with the file, and else where the bytes look most like a header."""
    size, header, _ = shape
    first = int(min(own[0] for own in marks if len(own))) // 8 // size * size
    rows = dump.read(first, first + min((dump.size - first) // size, 64) * size).reshape(-1, size)
    likeness = np.zeros(size)
    if len(rows) > 3:
        steps = np.diff(rows, axis=0)
        steady = ((steps == steps[0]).mean(axis=0) + (steps == 1).all(axis=0) * header) / header
        likeness = np.convolve(np.append(steady, steady[: header - 1]), np.ones(header), "valid")
    likeness[0] += 0.25
    starts = dict.fromkeys([0, *np.argsort(-likeness, kind="stable")[:3].tolist()])
    placed = (shape._replace(start=start) for start in starts)
    return [Fit(own, _in_step(own, marks, length), round(likeness[own.start], 2)) for own in placed]
