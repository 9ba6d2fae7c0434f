"""Find where subframes start.

Data words often equal a sync word, so a place counts only if more identifiers follow it in order
and at the right spacing. The evidence is measured in bits: how unlikely that is by chance.
"""

import math
from collections.abc import Iterator

import numpy as np

from frcs.recording.stream import Mark, Stream

CERTAIN = 48
"""Four 12-bit sync words. Enough anywhere in a file."""

LIKELY = 36
"""Three. Enough within `NEAR` subframes of known data."""

POSSIBLE = 24
"""Two. Enough right beside known data, if the order agrees too."""

NEAR = 16

_EDGE = 18
"""What it is worth that a chain starts or ends exactly where the file does."""

_PIECE = 2**20


def search(stream: Stream, start: int, stop: int, evidence: int) -> Iterator[Mark]:
    """The places between two positions that have so much evidence, in order."""
    step = stream.packing.step
    start, stop = -(-max(start, 0) // step) * step, min(stop, stream.end)
    size = min(stream.longest * 2, _PIECE) // step * step + step
    while start < stop:
        end = min(start + size, stop)
        wide = size > 2**15
        if not wide or stream.packing.plausible(_bytes_near(stream, start, end)):
            yield from _search_piece(stream, start, end, evidence)
        start, size = end, min(size * 2, _PIECE)


def _bytes_near(stream: Stream, start: int, stop: int) -> np.ndarray:
    last = min(stop + int(stream.reach.max()) + 512, stream.end)
    return stream.dump.read(max((start >> 3) - 2, 0), last >> 3)


def _search_piece(stream: Stream, start: int, stop: int, evidence: int) -> Iterator[Mark]:
    every = np.arange(start, stop, stream.packing.step)
    numbers = stream.identify(every)
    firsts = every[numbers >= 0]
    first_numbers = numbers = numbers[numbers >= 0]
    sequential = stream.geometry.sequential
    worth = max(stream.code_bits - (0 if sequential else math.log2(stream.count) / 2), 0.5)
    score = worth + _EDGE * (firsts == 0)
    proven = score >= evidence
    chain, positions = np.arange(len(firsts)), firsts
    while len(chain):
        positions = positions + stream.lengths[numbers]
        at_end = (stream.end - 8 < positions) & (positions <= stream.end)
        if sequential:
            numbers = (numbers + 1) % stream.count
            linked = stream.matches(positions, numbers)
        else:
            numbers = stream.identify(positions)
            linked = numbers >= 0
        score[chain] += worth * linked + _EDGE * at_end
        proven[chain] = score[chain] >= evidence
        going = linked & ~proven[chain]
        chain, positions, numbers = chain[going], positions[going], numbers[going]
    return map(Mark, firsts[proven].tolist(), first_numbers[proven].tolist())
