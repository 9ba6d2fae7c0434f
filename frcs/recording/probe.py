"""What a recording says of its own framing: every way to read it as subframes of 12-bit words."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import combinations, islice, pairwise, product
from typing import NamedTuple

import numpy as np

from frcs.arinc import OTHER_CODES, USUAL_CODES
from frcs.array_types import Integers
from frcs.recording.files.dump import Dump
from frcs.recording.geometry import BitField, Geometry, Subframe
from frcs.recording.packing.blocks import Fit, find_blocks
from frcs.recording.packing.containers import CONTAINERS, SLACK, Aligned, Biphase
from frcs.recording.packing.forms import PLAIN, Packing
from frcs.recording.sync.lock import CERTAIN, search
from frcs.recording.sync.stream import Stream
from frcs.recording.weighing import Trial, ranked

Codes = tuple[int, ...]

SEARCHED_BYTES = 16 * 2**20
"""How much data, not counting erased memory, may stand before the first subframe."""

_WINDOW = 2**18
_FEWEST_WORDS, _MOST_WORDS = 16, 8193
_MOST_PLACES = 1024

_CARRIERS = (
    *PLAIN,
    *(replace(p, left=True) for p in PLAIN if isinstance(p.container, Aligned)),
    *(replace(p, swapped=s) for p in PLAIN if not isinstance(p.container, Aligned) for s in (0, 1)),
)
"""The packings that differ in where the bits of a word lie."""


class Framing(NamedTuple):
    packing: Packing
    words: int
    codes: Codes
    guessed: bool = False
    """The codes are none that were looked for: they are only words that behave like them."""

    @property
    def geometry(self) -> Geometry:
        return Geometry(tuple(Subframe(self.words, (BitField(0, 0, 12),), c) for c in self.codes))


class _Sighting(NamedTuple):
    """Where each of some codes lies in a window of the file."""

    packing: Packing
    codes: Codes
    marks: list[Integers]
    stop: int


def windows(dump: Dump, most: int = SEARCHED_BYTES) -> Iterator[tuple[int, int]]:
    """Growing stretches of bytes from the start, without those that are erased."""
    start, size = 0, 2**14
    while start < dump.size and most > 0:
        stop = min(start + size, dump.size)
        if CONTAINERS[0].plausible(dump.read(max(start - 2, 0), stop)):
            yield max(start - SLACK, 0), stop
            most -= size
        start, size = stop, min(size * 2, _WINDOW)


def probe(
    dump: Dump, packings: Sequence[Packing] = (), own: Codes = (), words: int = 0
) -> list[Framing]:
    """The best framing, and then any that the data supports as well.

    It is found by the sync codes in `own`, by those that we know, or else by behaviour. `packings`
    are the only ones to try, and `words` is the length to expect, if those are known.
    """
    usual = list(dict.fromkeys([own, *USUAL_CODES] if len(own) > 1 else USUAL_CODES))
    covered = 0
    for start, stop in windows(dump, SEARCHED_BYTES // 4):
        if stop <= covered:
            continue
        covered = start + _WINDOW
        sightings = list(_sightings(dump, packings, [*usual, OTHER_CODES], start))
        for code_sets in (usual, [OTHER_CODES]):
            chosen = [sighting for sighting in sightings if sighting.codes in code_sets]
            if found := _weighed(dump, _framings(dump, chosen, words, told=bool(packings)), start):
                return found
    for start, _ in islice(windows(dump), 1):
        aligned = [p for p in packings or PLAIN if isinstance(p.container, Aligned)]
        return _by_behaviour(dump, start, aligned)
    return []


def _sightings(
    dump: Dump, packings: Sequence[Packing], code_sets: list[Codes], start: int
) -> Iterator[_Sighting]:
    for carrier in packings or _CARRIERS:
        view = carrier.view(dump)
        stop = min(start + _WINDOW + _WINDOW // 2, view.size)
        if not carrier.container.plausible(data := view.read(start, max(stop, start) + SLACK)):
            continue
        step = carrier.container.step
        read = carrier.at(data, np.arange(0, (stop - start) * 8, step), 12)
        # Bi-phase has both orders of bits among its containers.
        turns = product((False, True), (False, True)[: 2 - isinstance(carrier.container, Biphase)])
        variants = (
            [carrier] if packings else [replace(carrier, inverted=i, reversed=r) for i, r in turns]
        )
        stored = {
            (packing, codes): codes if packings else packing.turned(np.array(codes), 12).tolist()
            for packing, codes in product(variants, code_sets)
        }
        wanted = np.zeros(4096, bool)
        wanted[[code for codes in stored.values() for code in codes]] = True
        hits = np.flatnonzero(wanted[read])
        for (packing, codes), spelled in stored.items():
            marks = [hits[read[hits] == code] * step + start * 8 for code in spelled]
            if sum(map(len, marks)) >= 4:
                yield _Sighting(packing, codes, marks, stop * 8)


def _framings(dump: Dump, sightings: list[_Sighting], expected: int, told: bool) -> list[Framing]:
    """Those that bring about the most sync words into step."""
    found: list[tuple[int, Framing]] = []
    flawless = 0
    for packing, codes, marks, stop in sightings:
        count, words, share = _spacing(marks, packing.container.size(12), stop)
        status = (
            packing.status
            if told
            else words - 1 == expected or (words != expected and words % 32 == 1)
        )
        if count:
            found.append((count, Framing(replace(packing, status=status), words - status, codes)))
            usual = words - status == expected or (words - status) % 32 == 0
            flawless = max(flawless, count * (share > 0.97 and usual and count >= 8))
    most = max((count for count, _ in found), default=0)
    if not told and flawless < max(0.8 * most, 1):
        beside = {framing.words for count, framing in found if count >= 0.8 * most}
        fits = list(_with_blocks(dump, sightings, expected))
        # A few words too many are more likely a header than an odd rate.
        fits = [
            (fit, framing)
            for fit, framing in fits
            if fit.in_step >= 0.9 * max(other.in_step for other, _ in fits)
            if fit.in_step > most + 3
            or (fit.in_step >= 0.8 * most and any(0 < n - framing.words <= 9 for n in beside))
        ]
        likest = max((fit.likeness for fit, _ in fits), default=0)
        found = [(fit.in_step, f) for fit, f in fits if fit.likeness >= likest - 0.1] or found
        most = max((count for count, _ in found), default=0)
    return [framing for count, framing in found if count >= 0.8 * most]


def _with_blocks(
    dump: Dump, sightings: list[_Sighting], expected: int
) -> Iterator[tuple[Fit, Framing]]:
    """Even with headers between them, sync words mostly follow at about one distance."""
    likely = []
    for i, (packing, _, marks, _) in enumerate(sightings):
        size = packing.container.size(12)
        counts = _distances(marks, size)
        for words in [expected] if expected else (2**power for power in range(6, 13)):
            likely.append(
                (
                    int(counts[size * words // 8 :][: size * words // 24 + 8].max(initial=0)),
                    -words,
                    i,
                )
            )
    for count, fewer, i in sorted(likely, reverse=True)[:12]:
        packing, codes, marks, _ = sightings[i]
        for status in (False, True) if count >= max(max(likely)[0] / 2, 3) else ():
            if found := find_blocks(dump, marks, packing.container.size(12) * (status - fewer)):
                blocked = replace(packing, status=status, blocks=found.blocks)
                yield found, Framing(blocked, -fewer, codes)


def blocks_of(dump: Dump, framing: Framing, start: int) -> Packing | None:
    """The packing with its blocks, where those are so large that most subframes hold no header."""
    plain = replace(framing.packing, blocks=None)
    for sighting in _sightings(dump, [plain], [framing.codes], start):
        length = plain.container.size(12) * (framing.words + plain.status)
        if found := find_blocks(dump, sighting.marks, length):
            return replace(plain, blocks=found.blocks)
    return None


def _gaps(starts: Integers, seconds: Integers, word: int) -> tuple[Integers, Integers]:
    """Some marks, each with every distance to a later mark that a subframe could span."""
    if not len(seconds):
        return starts[:0], starts[:0]
    starts = starts[:_MOST_PLACES, None]
    following = seconds.searchsorted(starts + _FEWEST_WORDS * word) + np.arange(64)
    gaps = seconds.take(following, mode="clip") - starts
    fits = (following < len(seconds)) & (gaps <= _MOST_WORDS * word)
    return np.broadcast_to(starts, gaps.shape)[fits], gaps[fits]


def _distances(marks: list[Integers], word: int) -> Integers:
    """By bytes, how often every code has the next at about that distance."""
    gaps = (_gaps(a, b, word)[1] // 8 for a, b in pairwise(marks))
    each = (np.bincount(own, minlength=_MOST_WORDS * word // 8 + 1) for own in gaps)
    return np.min([np.convolve(own, np.ones(17, int), "same") for own in each], axis=0)


def _spacing(marks: list[Integers], word: int, stop: int) -> tuple[int, int, float]:
    """How many codes start a run of four or more in order; the words from one to the next; and
    the share of the subframes between the first and the last that they are."""
    votes, places = [np.zeros(0, np.int64)], [np.zeros(0, np.int64)]
    for first, own in enumerate(marks):
        starts, gaps = _gaps(own, marks[(first + 1) % len(marks)], word)
        kept = (gaps % word == 0) & (starts + 3 * gaps < stop)
        for steps in range(2, 6):
            starts, gaps = starts[kept], gaps[kept]
            due = starts + steps * gaps
            kept = (due >= stop) | np.isin(due, marks[(first + steps) % len(marks)])
        distinct, nearest = np.unique(starts[kept], return_index=True)
        places.append(distinct)
        votes.append(gaps[kept][nearest] // word)
    counts = np.bincount(np.concatenate(votes), minlength=1)
    words = int(counts.argmax())
    own = np.concatenate(places)[np.concatenate(votes) == words]
    room = int(np.ptp(own)) // (words * word) + 1 if len(own) else 1
    return min(len(own), room), words, len(own) / room  # runs that overlap count once


def _weighed(dump: Dump, framings: list[Framing], start: int) -> list[Framing]:
    trials = {}
    for framing in framings:
        stream = Stream(dump, framing.packing, framing.geometry)
        first = (
            int(framing.packing.blocks.payload_before(start)) if framing.packing.blocks else start
        )
        if lock := next(search(stream, first * 8, (first + 2 * _WINDOW) * 8, CERTAIN), None):
            trials[Trial(stream, lock)] = framing
    return [trials[trial] for trial, close in ranked(list(trials)) if close]


def _by_behaviour(dump: Dump, start: int, packings: list[Packing]) -> list[Framing]:
    """A word that takes four values in turn: the first word of the file, if that one does, or
    else the one whose values differ in the most bits, as sync codes do."""
    best, best_score = [], 24.0
    for packing, phase in product(packings, (0, 8)):
        data = packing.view(dump).read(start, min(start + 4 * _WINDOW, dump.size))
        stored = packing.container.at(data, np.arange(phase, len(data) * 8 - 15, 16), 16)
        spare_bits_clear = float((stored < 4096).mean()) if len(stored) else 0
        for size in (2**power for power in range(6, 13)):
            frames = stored[: len(stored) // (4 * size) * 4 * size].reshape(-1, 4, size) & 0xFFF
            if len(frames) < 8:
                break
            usual = np.median(frames, axis=0).astype(int)
            for word in np.flatnonzero(((frames == usual).mean(axis=0) > 0.9).all(axis=0)).tolist():
                codes = tuple(usual[:, word].tolist())
                apart = [(a ^ b).bit_count() for a, b in combinations(codes, 2)]
                score = (sum(apart) + 100 * (start == phase == word == 0)) * spare_bits_clear
                if min(apart) and score > best_score:
                    best, best_score = [Framing(packing, size, codes, True)], score
    return best
