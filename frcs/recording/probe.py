"""What a recording says of its own framing, with no layout to go by."""

from collections.abc import Iterator, Sequence
from itertools import combinations, islice
from typing import NamedTuple

import numpy as np

from frcs.arinc import USUAL_CODES
from frcs.recording.dump import Bytes, Dump
from frcs.recording.geometry import BitField, Geometry, Subframe
from frcs.recording.packing import PACKINGS, SLACK, Aligned, Integers, Packing

Codes = tuple[int, ...]


SEARCHED_BYTES = 16 * 2**20
"""How much data, not counting erased memory, may stand before the first subframe."""

_WINDOW = 2**18
_FEWEST_WORDS, _MOST_WORDS = 16, 8192
_MOST_PLACES = 1024


class Framing(NamedTuple):
    packing: Packing
    words: int
    codes: Codes
    guessed: bool = False
    """The codes are none that were looked for: they are only words that behave like them."""

    @property
    def geometry(self) -> Geometry:
        return Geometry(tuple(Subframe(self.words, (BitField(0, 0, 12),), c) for c in self.codes))


def windows(dump: Dump, most: int = SEARCHED_BYTES) -> Iterator[tuple[int, int]]:
    """Growing stretches of bytes from the start, without those that are erased."""
    start, size = 0, 2**14
    while start < dump.size and most > 0:
        stop = min(start + size, dump.size)
        if PACKINGS[0].plausible(dump.read(max(start - 2, 0), stop)):
            yield max(start - SLACK, 0), stop
            most -= size
        start, size = stop, min(size * 2, _WINDOW)


def probe(dump: Dump, packings: Sequence[Packing] = PACKINGS, own: Codes = ()) -> Framing | None:
    """The framing of 12-bit words: by the usual sync codes, by `own`, or else by behaviour."""
    code_sets = list(dict.fromkeys([*USUAL_CODES, own] if len(own) > 1 else USUAL_CODES))
    covered = 0
    for start, stop in windows(dump, SEARCHED_BYTES // 4):
        if stop <= covered:
            continue
        covered = start + _WINDOW
        data = dump.read(start, min(start + _WINDOW + _WINDOW // 2, dump.size) + SLACK)
        others = None  # a bi-phase stream also has the codes reversed, in the other order of bits
        for packing in (packing for packing in packings if packing.plausible(data)):
            read = packing.at(data, np.arange(0, (len(data) - SLACK) * 8, packing.step), 12)
            for codes in code_sets:
                if words := _spacing(read, codes, packing.size(12) // packing.step):
                    if codes == code_sets[0]:
                        return Framing(packing, words, codes)
                    others = others or Framing(packing, words, codes)
        if others:
            return others
    for start, _ in islice(windows(dump), 1):
        data = dump.read(start, min(start + 4 * _WINDOW, dump.size))
        if found := _by_behaviour(data, [p for p in packings if isinstance(p, Aligned)]):
            return found
    return None


def _spacing(words: Integers, codes: Codes, per_word: int) -> int | None:
    """The words from one code to the next, where four or more follow in order."""
    places = [np.flatnonzero(words == code) for code in codes[:4]]
    votes: list[Integers] = []
    for first in range(len(places) - (len(codes) > 4)):
        starts, seconds = places[first][:_MOST_PLACES, None], places[(first + 1) % len(places)]
        if not len(starts) or not len(seconds):
            continue
        following = seconds.searchsorted(starts + _FEWEST_WORDS * per_word) + np.arange(256)
        gaps = seconds.take(following, mode="clip") - starts
        fits = (gaps >= _FEWEST_WORDS * per_word) & (gaps <= _MOST_WORDS * per_word)
        fits &= (gaps % per_word == 0) & (starts + 3 * gaps < len(words))
        rows, gaps = np.nonzero(fits)[0], gaps[fits]
        for steps in range(2, 6):
            due, code = starts[rows, 0] + steps * gaps, codes[(first + steps) % len(codes)]
            kept = (due >= len(words)) | (words.take(due, mode="clip") == code)
            rows, gaps = rows[kept], gaps[kept]
        votes.append(gaps[np.unique(rows, return_index=True)[1]] // per_word)
    counts = np.bincount(np.concatenate([*votes, [0]]).astype(int))
    counts[0] = 0
    return int(counts.argmax()) or None


def _by_behaviour(data: Bytes, packings: list[Packing]) -> Framing | None:
    """A word that takes four values in turn, which differ in many bits, as sync codes do."""
    best, best_score = None, 0.0
    for packing in packings:
        for phase in (0, 8):
            stored = packing.at(data, np.arange(phase, len(data) * 8 - 15, 16), 16)
            spare_bits_clear = float((stored < 4096).mean()) if len(stored) else 0
            for size in (2**power for power in range(6, 13)):
                frames = stored[: len(stored) // (4 * size) * 4 * size].reshape(-1, 4, size) & 0xFFF
                if len(frames) < 8:
                    break
                usual = np.median(frames, axis=0).astype(int)
                steady = ((frames == usual).mean(axis=0) > 0.9).all(axis=0)
                for codes in usual[:, steady].T.tolist():
                    apart = [(a ^ b).bit_count() for a, b in combinations(codes, 2)]
                    if min(apart) and (score := sum(apart) * spare_bits_clear) > max(
                        best_score, 24
                    ):
                        best, best_score = Framing(packing, size, tuple(codes), True), score
    return best
