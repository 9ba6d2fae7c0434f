"""Find where subframes start.

Data words often equal a sync word, so a place counts only if more identifiers follow it in order
and at the right spacing. The evidence is measured in bits: how unlikely that is by chance.
"""

from collections.abc import Iterator

import numpy as np

from frcs.recording.sync.stream import Stream, SyncPosition

CERTAIN = 48
"""The evidence of four 12-bit sync words. Chance gives that nowhere in a file of any size."""

POSSIBLE = 24
"""The evidence of two, which makes a place worth considering."""

_FILE_EDGE = 18
"""The evidence of starting or ending with the file. Both make a file of one subframe certain."""

_LARGEST_PIECE = 2**20
"""The positions that are searched at once. Pieces start small, since a lock is usually near."""

_SCREENED_PIECE = 2**15
"""A larger piece is first checked for holding data at all, which is quicker than searching it."""


def search(stream: Stream, start: int, stop: int, evidence: int) -> Iterator[SyncPosition]:
    """The places between two positions that have so much evidence, in order."""
    step = stream.step
    start, stop = -(-max(start, 0) // step) * step, min(stop, stream.end)
    size = min(stream.longest * 2, _LARGEST_PIECE) // step * step + step
    while start < stop:
        end = min(start + size, stop)
        if size <= _SCREENED_PIECE or _may_hold_data(stream, start, end):
            yield from _search_piece(stream, start, end, evidence)
        start, size = end, min(size * 2, _LARGEST_PIECE)


def _may_hold_data(stream: Stream, start: int, stop: int) -> bool:
    """With a margin of bytes, for an identifier that lies across either end."""
    last = min(stop + int(stream.identifier_ends.max()) + 512, stream.end)
    return stream.packing.container.plausible(stream.dump.read(max((start >> 3) - 2, 0), last >> 3))


def _search_piece(stream: Stream, start: int, stop: int, evidence: int) -> Iterator[SyncPosition]:
    every = np.arange(start, stop, stream.step)
    numbers = stream.identify(every)
    firsts = every[numbers >= 0]
    first_numbers = numbers = numbers[numbers >= 0]
    score = stream.evidence + _FILE_EDGE * (firsts <= stream.status)
    proven = score >= evidence
    chain, positions = np.arange(len(firsts)), firsts
    while len(chain):
        positions = positions + stream.lengths[numbers]
        at_end = (stream.end - stream.slack < positions) & (positions <= stream.end)
        if stream.geometry.sequential:
            numbers = (numbers + 1) % stream.count
            linked = stream.matches(positions, numbers)
        else:
            numbers = stream.identify(positions)
            linked = numbers >= 0
        score[chain] += stream.evidence * linked + _FILE_EDGE * at_end
        proven[chain] = score[chain] >= evidence
        going = linked & ~proven[chain]
        chain, positions, numbers = chain[going], positions[going], numbers[going]
    return map(SyncPosition, firsts[proven].tolist(), first_numbers[proven].tolist())
