"""Find where subframes start.

Data words often equal a sync word, so a place counts only if more identifiers follow it in order
and at the right spacing. The evidence is measured in bits: how unlikely that is by chance.
"""

from collections.abc import Iterator

import numpy as np

from frcs.recording.sync.stream import Mark, Stream

CERTAIN = 48
"""Four 12-bit sync words. Enough anywhere in a file."""

POSSIBLE = 24
"""Two. That makes a candidate."""

_EDGE = 18
"""What it is worth that a chain starts or ends exactly where the file does."""

_PIECE = 2**20


def search(stream: Stream, start: int, stop: int, evidence: int) -> Iterator[Mark]:
    """The places between two positions that have so much evidence, in order."""
    step = stream.step
    start, stop = -(-max(start, 0) // step) * step, min(stop, stream.end)
    size = min(stream.longest * 2, _PIECE) // step * step + step
    while start < stop:
        end = min(start + size, stop)
        wide = size > 2**15
        if not wide or stream.packing.container.plausible(_bytes_near(stream, start, end)):
            yield from _search_piece(stream, start, end, evidence)
        start, size = end, min(size * 2, _PIECE)


def _bytes_near(stream: Stream, start: int, stop: int) -> np.ndarray:
    last = min(stop + int(stream.reach.max()) + 512, stream.end)
    return stream.dump.read(max((start >> 3) - 2, 0), last >> 3)


def _search_piece(stream: Stream, start: int, stop: int, evidence: int) -> Iterator[Mark]:
    every = np.arange(start, stop, stream.step)
    numbers = stream.identify(every)
    firsts = every[numbers >= 0]
    first_numbers = numbers = numbers[numbers >= 0]
    sequential, worth = stream.geometry.sequential, stream.worth
    score = worth + _EDGE * (firsts <= stream.status)
    proven = score >= evidence
    chain, positions = np.arange(len(firsts)), firsts
    while len(chain):
        positions = positions + stream.lengths[numbers]
        at_end = (stream.end - stream.slack < positions) & (positions <= stream.end)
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
