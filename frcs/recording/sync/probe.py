"""Find the packing, the subframe length and the sync words of 12-bit data, with no layout."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import combinations, islice, pairwise, product
from typing import NamedTuple

import numpy as np

from frcs.arinc import OTHER_CODES, USUAL_CODES
from frcs.array_types import Integers
from frcs.recording.files.dump import Dump
from frcs.recording.geometry import BitField, Geometry, Subframe
from frcs.recording.packing.blocks import find_blocks
from frcs.recording.packing.containers import CONTAINERS, SLACK, Aligned, Biphase
from frcs.recording.packing.forms import PLAIN, Packing
from frcs.recording.sync import slots
from frcs.recording.sync.lock import CERTAIN, search
from frcs.recording.sync.packing_score import Candidate, ranked
from frcs.recording.sync.stream import Stream

Codes = tuple[int, ...]

SEARCHED_BYTES = 16 * 2**20
"""How much data, not counting erased memory, may stand before the first subframe."""

_WINDOW = 2**18
"""The bytes that are probed at once: four frames at the highest rate."""

_FEWEST_WORDS, _MOST_WORDS = 16, 8193
_USUAL_WORDS = [2**power for power in range(6, 13)]
"""The lengths of subframe that are looked for, with a status word; and those of ARINC 717."""

_MOST_STARTS, _MOST_FOLLOWERS = 1024, 64
"""Bounds on the pairs of matches that are tried, for data that is full of sync codes."""

_NEARLY_BEST = 0.8
"""A framing stays a candidate with this share of the best one's sync words. Damage costs some."""

_FLAWLESS_SHARE, _FLAWLESS_COUNT = 0.97, 8
"""With so many of its sync words in step, a framing needs no block headers to explain it."""

_HEADER_WORDS = 9
"""A subframe that is up to so much longer than usual more likely holds a header."""

_MOST_BLOCK_SEARCHES = 12
"""Searching for blocks is slow, so only the likeliest framings are tried."""

_GUESSED_FRAMES, _GUESSED_SHARE, _GUESSED_BITS = 8, 0.9, 24
"""Unknown sync words must recur in this share of so many frames, and differ by four bits a pair."""

_BIT_PLACEMENTS = (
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
    unsure_slots: bool = False
    """Its 32-bit slots could as well be twice as many words."""

    @property
    def geometry(self) -> Geometry:
        return Geometry(tuple(Subframe(self.words, (BitField(0, 0, 12),), c) for c in self.codes))


class _Matches(NamedTuple):
    """Where each of some codes lies in a window of the file, which ends at `stop`."""

    packing: Packing
    codes: Codes
    positions: list[Integers]
    stop: int


def windows(dump: Dump, most: int = SEARCHED_BYTES) -> Iterator[tuple[int, int]]:
    """Growing stretches of bytes from the start, without those that are erased."""
    start, size = 0, _WINDOW // 16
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

    It is found by the sync codes in `own`, by those that we know, or else by guessing the codes.
    `packings` are the only ones to try, and `words` is the length to expect, if those are known.
    """
    usual = list(dict.fromkeys([own, *USUAL_CODES] if len(own) > 1 else USUAL_CODES))
    covered = 0
    for start, stop in windows(dump, SEARCHED_BYTES // 4):
        if stop <= covered:
            continue
        covered = start + _WINDOW
        matches = list(_matches(dump, packings, [*usual, OTHER_CODES], start))
        for code_sets in (usual, [OTHER_CODES]):
            chosen = [each for each in matches if each.codes in code_sets]
            if best := _best(dump, _framings(dump, chosen, words, given=bool(packings)), start):
                return best if packings else _with_slots(dump, best, start)
    for start, _ in islice(windows(dump), 1):
        aligned = [p for p in packings or PLAIN if isinstance(p.container, Aligned)]
        guessed = _guess_codes(dump, start, aligned)
        return guessed if packings else _with_slots(dump, guessed, start)
    return []


def _matches(
    dump: Dump, packings: Sequence[Packing], code_sets: list[Codes], start: int
) -> Iterator[_Matches]:
    """Each placement of bits is read once. The codes are inverted and reversed, not the data."""
    for base in packings or _BIT_PLACEMENTS:
        view = base.view(dump)
        stop = min(start + _WINDOW + _WINDOW // 2, view.size)
        if not base.container.plausible(data := view.read(start, max(stop, start) + SLACK)):
            continue
        step = base.container.step
        read = base.at(data, np.arange(0, (stop - start) * 8, step), 12)
        # Bi-phase has both orders of bits among its containers.
        turns = product((False, True), (False, True)[: 2 - isinstance(base.container, Biphase)])
        variants = [base] if packings else [replace(base, inverted=i, reversed=r) for i, r in turns]
        stored = {
            (packing, codes): codes if packings else packing.turned(np.array(codes), 12).tolist()
            for packing, codes in product(variants, code_sets)
        }
        wanted = np.zeros(4096, bool)
        wanted[[code for codes in stored.values() for code in codes]] = True
        hits = np.flatnonzero(wanted[read])
        for (packing, codes), spelled in stored.items():
            positions = [hits[read[hits] == code] * step + start * 8 for code in spelled]
            if sum(map(len, positions)) * 12 >= CERTAIN:
                yield _Matches(packing, codes, positions, stop * 8)


def _framings(dump: Dump, matches: list[_Matches], expected: int, given: bool) -> list[Framing]:
    """Those that bring about the most sync words into step."""
    counts: dict[Framing, int] = {}
    flawless = set()
    for packing, codes, positions, stop in matches:
        count, words, share = _spacing(positions, packing.container.size(12), stop)
        one_too_many = words - 1 == expected or (words != expected and words % 32 == 1)
        status = packing.status if given else one_too_many
        framing = Framing(replace(packing, status=status), words - status, codes)
        counts[framing] = count
        usual = framing.words == expected or framing.words % 32 == 0
        if usual and share > _FLAWLESS_SHARE and count >= _FLAWLESS_COUNT:
            flawless.add(framing)
    best = _nearly_best(counts)
    if given or flawless.intersection(best):
        return best
    return _nearly_best(_better_with_blocks(dump, matches, expected, counts)) or best


def _nearly_best(counts: dict[Framing, int]) -> list[Framing]:
    least = max(_NEARLY_BEST * max(counts.values(), default=0), 1)
    return [framing for framing, count in counts.items() if count >= least]


def _better_with_blocks(
    dump: Dump, matches: list[_Matches], expected: int, plain: dict[Framing, int]
) -> dict[Framing, int]:
    """The framings with block headers that beat the `plain` ones, and their sync words in step."""
    most, lengths = max(plain.values(), default=0), {f.words for f in _nearly_best(plain)}

    def is_better(framing: Framing, in_step: int) -> bool:
        explains_length = any(0 < words - framing.words <= _HEADER_WORDS for words in lengths)
        a_frame_more = in_step >= most + 4
        return a_frame_more or (explains_length and in_step >= _NEARLY_BEST * most)

    return {f: n for f, n in _with_blocks(dump, matches, expected) if is_better(f, n)}


def _with_blocks(
    dump: Dump, matches: list[_Matches], expected: int
) -> Iterator[tuple[Framing, int]]:
    """Even with headers, sync words mostly follow at one distance, up to a third too long."""
    likely = []
    for i, (packing, _, positions, _) in enumerate(matches):
        counts = _distances(positions, size := packing.container.size(12))
        for words in [expected, 2 * expected] if expected else _USUAL_WORDS:
            length = size * words // 8
            likely.append((int(counts[length:][: length // 3 + 8].max(initial=0)), words, i))
    likely.sort(key=lambda each: (-each[0], each[1], -each[2]))
    for count, words, i in likely[:_MOST_BLOCK_SEARCHES]:
        packing, codes, positions, _ = matches[i]
        for status in (False, True) if count >= max(likely[0][0] / 2, 3) else ():
            if fit := find_blocks(dump, positions, packing.container.size(12) * (words + status)):
                blocked = replace(packing, status=status, blocks=fit.blocks)
                yield Framing(blocked, words, codes), fit.in_step


def blocks_of(dump: Dump, framing: Framing, start: int) -> Packing | None:
    """The packing with its blocks, where those are so large that most subframes hold no header."""
    plain = replace(framing.packing, blocks=None)
    for matches in _matches(dump, [plain], [framing.codes], start):
        length = plain.container.size(12) * (framing.words + plain.status)
        if fit := find_blocks(dump, matches.positions, length):
            return replace(plain, blocks=fit.blocks)
    return None


def _gaps(starts: Integers, nexts: Integers, word: int) -> tuple[Integers, Integers]:
    """Each of `starts`, with every distance to one of `nexts` that a subframe could span."""
    if not len(nexts):
        return starts[:0], starts[:0]
    starts = starts[:_MOST_STARTS, None]
    following = nexts.searchsorted(starts + _FEWEST_WORDS * word) + np.arange(_MOST_FOLLOWERS)
    gaps = nexts.take(following, mode="clip") - starts
    fits = (following < len(nexts)) & (gaps <= _MOST_WORDS * word)
    return np.broadcast_to(starts, gaps.shape)[fits], gaps[fits]


def _distances(positions: list[Integers], word: int) -> Integers:
    """For each distance in bytes, how often every code has the next one there, give or take 8."""
    gaps = (_gaps(a, b, word)[1] // 8 for a, b in pairwise(positions))
    each = (np.bincount(own, minlength=_MOST_WORDS * word // 8 + 1) for own in gaps)
    return np.min([np.convolve(own, np.ones(17, int), "same") for own in each], axis=0)


def _spacing(positions: list[Integers], word: int, stop: int) -> tuple[int, int, float]:
    """Find the most common distance at which codes follow in order: six, or four at the end.

    Returns how many codes start such a run, that distance in words, and their share of the
    subframes from the first of them to the last.
    """
    votes, places = [np.zeros(0, np.int64)], [np.zeros(0, np.int64)]
    for first, own in enumerate(positions):
        starts, gaps = _gaps(own, positions[(first + 1) % len(positions)], word)
        kept = (gaps % word == 0) & (starts + 3 * gaps < stop)
        for steps in range(2, 6):
            starts, gaps = starts[kept], gaps[kept]
            due = starts + steps * gaps
            kept = (due >= stop) | np.isin(due, positions[(first + steps) % len(positions)])
        distinct, nearest = np.unique(starts[kept], return_index=True)
        places.append(distinct)
        votes.append(gaps[kept][nearest] // word)
    words = int(np.bincount(np.concatenate(votes), minlength=1).argmax())
    own = np.concatenate(places)[np.concatenate(votes) == words]
    spanned = int(np.ptp(own)) // (words * word) + 1 if len(own) else 1
    return min(len(own), spanned), words, len(own) / spanned  # runs that overlap count once


def _locked(dump: Dump, framing: Framing, start: int) -> Candidate | None:
    """With its first lock near a byte of the file."""
    stream, blocks = Stream(dump, framing.packing, framing.geometry), framing.packing.blocks
    first = int(blocks.payload_before(start)) if blocks else start
    lock = next(search(stream, first * 8, (first + 2 * _WINDOW) * 8, CERTAIN), None)
    return lock and Candidate(stream, lock)


def _best(dump: Dump, framings: list[Framing], start: int) -> list[Framing]:
    """The one with the best packing score, and its ties."""
    candidates = {own: f for f in framings if (own := _locked(dump, f, start))}
    return [candidates[candidate] for candidate, tied in ranked(list(candidates)) if tied]


def _with_slots(dump: Dump, framings: list[Framing], start: int) -> list[Framing]:
    """Where every other aligned word may be no word, add the framing with 32-bit slots.

    If that is certain, it takes the place of the first.
    """
    kept, possible = [], []
    for framing in framings:
        aligned = isinstance(framing.packing.container, Aligned) and not framing.packing.status
        candidate = _locked(dump, framing, start) if aligned and framing.words % 2 == 0 else None
        if not candidate or (spare := slots.every_other_word(*candidate)) is slots.Spare.DATA:
            kept.append(framing)
            continue
        words = framing.words // 2
        packing = replace(slots.widened(*candidate), status=words % 32 == 1)
        wide = framing._replace(packing=packing, words=words - packing.status)
        kept.append(wide if spare is slots.Spare.TAGS else framing)
        possible += [wide._replace(unsure_slots=True)] if spare is slots.Spare.UNCLEAR else []
    return list(dict.fromkeys(kept + possible))


def _guess_codes(dump: Dump, start: int, packings: list[Packing]) -> list[Framing]:
    """Find a word that takes four values in turn.

    It is the first word of the file, if that one does. Else it is the one whose values differ in
    the most bits, as sync codes do.
    """
    best, best_score = [], float(_GUESSED_BITS)
    for packing, phase in product(packings, (0, 8)):
        data = packing.view(dump).read(start, min(start + 4 * _WINDOW, dump.size))
        slot = packing.container.size(12)
        stored = packing.container.at(data, np.arange(phase, len(data) * 8 - slot + 1, slot), 16)
        spare_bits_clear = float((stored < 4096).mean()) if len(stored) else 0
        for size in _USUAL_WORDS:
            frames = stored[: len(stored) // (4 * size) * 4 * size].reshape(-1, 4, size) & 0xFFF
            if len(frames) < _GUESSED_FRAMES:
                break
            usual = np.median(frames, axis=0).astype(int)
            recurs = ((frames == usual).mean(axis=0) > _GUESSED_SHARE).all(axis=0)
            for word in np.flatnonzero(recurs).tolist():
                codes = tuple(usual[:, word].tolist())
                apart = [(a ^ b).bit_count() for a, b in combinations(codes, 2)]
                score = (sum(apart) + 100 * (start == phase == word == 0)) * spare_bits_clear
                if min(apart) and score > best_score:
                    best, best_score = [Framing(packing, size, codes, True)], score
    return best
