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
_SHAPES = [
    Blocks(2**power + extra, header)
    for power, header in product(range(7, 17), _HEADERS)
    for extra in (0, header)
    if 16 * header <= 2**power
]
"""A block or its payload is a power of two, and the header is a small part of it."""

_NONE = Blocks(2**62, 0)

_MOST_SUBFRAMES, _MOST_SHAPES, _MOST_STARTS, _MOST_BLOCKS = 1024, 12, 3, 64
"""Bounds on the search, which keep it under a second."""

_FEWEST_IN_STEP = 7
"""With so many shapes to try, one of them brings fewer sync words into step by chance."""


class BlockFit(NamedTuple):
    blocks: Blocks
    in_step: int
    """The sync words that it brings to the right distance from the next."""
    likeness: float
    """How much the headers behave like headers: by staying alike, and by counting."""


def find_blocks(dump: Dump, syncs: list[Integers], length: int) -> BlockFit | None:
    """The blocks that fit best, if any fit better than none.

    `syncs` are the positions of each sync code in turn, and `length` is that of a subframe.
    """
    span = _MOST_SUBFRAMES * length
    syncs = [own[own <= own[:1].sum() + span][: 2 * _MOST_SUBFRAMES] for own in syncs]
    # Large blocks that do not start with the file fit badly at first, but show their header's size.
    seen = max(_HEADERS, key=lambda header: _in_step(_NONE, syncs, length + 8 * header))
    large = [shape for shape in _SHAPES if shape.header == seen and 8 * shape.size > length]
    fitting = sorted(_SHAPES, key=lambda shape: -_in_step(shape, syncs, length))[:_MOST_SHAPES]
    fits = [fit for shape in fitting + large for fit in _placed(dump, shape, syncs, length)]
    most = max(fit.in_step for fit in fits)
    near = (fit for fit in fits if fit.in_step >= most - 1)
    best = max(near, key=lambda fit: (fit.likeness, fit.in_step))
    return (
        best if best.in_step >= max(_in_step(_NONE, syncs, length) + 2, _FEWEST_IN_STEP) else None
    )


def _in_step(blocks: Blocks, syncs: list[Integers], length: int) -> int:
    places = [blocks.payload_before(own >> 3) * 8 + (own & 7) for own in syncs]
    pairs = zip(places, [*places[1:], places[0]], strict=True)
    return sum(
        int((b.take(b.searchsorted(a + length), mode="clip") == a + length).sum())
        for a, b in pairs
        if len(b)
    )


def _placed(dump: Dump, shape: Blocks, syncs: list[Integers], length: int) -> list[BlockFit]:
    """Blocks usually start with the file, and else where the bytes look most like a header."""
    size, header, _ = shape
    first = int(min(own[0] for own in syncs if len(own))) // 8 // size * size
    count = min((dump.size - first) // size, _MOST_BLOCKS)
    likeness = np.zeros(size)
    if count > 3:
        steps = np.diff(dump.read(first, first + count * size).reshape(-1, size), axis=0)
        steady = ((steps == steps[0]).mean(axis=0) + (steps == 1).all(axis=0) * header) / header
        likeness = np.convolve(np.append(steady, steady[: header - 1]), np.ones(header), "valid")
    likeness[0] += 0.25  # a near tie goes to the start of the file
    starts = dict.fromkeys([0, *np.argsort(-likeness, kind="stable")[:_MOST_STARTS].tolist()])
    placed = (shape._replace(start=start) for start in starts)
    return [
        BlockFit(own, _in_step(own, syncs, length), round(likeness[own.start], 2)) for own in placed
    ]
