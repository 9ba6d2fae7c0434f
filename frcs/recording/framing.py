"""From a dump to its timeline: find the packing, lock on, scan, and place in time."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from frcs.errors import RecordingError
from frcs.recording.files.dump import Dump
from frcs.recording.geometry import Geometry
from frcs.recording.packing.containers import WIDE_SLOTS, Aligned
from frcs.recording.packing.forms import PLAIN, Packing, lookalikes, packings_named
from frcs.recording.sync.index import SubframeIndex
from frcs.recording.sync.lock import CERTAIN, search
from frcs.recording.sync.packing_score import Candidate, ranked
from frcs.recording.sync.probe import SEARCHED_BYTES, Framing, blocks_of, probe, windows
from frcs.recording.sync.scan import Scanner
from frcs.recording.sync.stream import Stream
from frcs.recording.time.sequencing import Sequencer
from frcs.recording.time.timeline import Timeline
from frcs.recording.time.unordered import in_file_order
from frcs.wording import listed

Progress = Callable[[float], None]

_FIRST_BYTES = 2**18
"""So much data is searched in the plain packings, before the slower search for the others."""

_CONVINCING_SUBFRAMES = 64
"""A packing that finds more 12-bit subframes, or explains half the file, has no competitor."""

_LOOKALIKE_BITS = 32
"""Another order of the same bits or bytes moves a sync word by less than this."""

_LONGEST_HEADER, _HEADER_SHARE = 64 * 8, 0.6
"""If this share of the damage is the same few bits too many, it may be block headers."""

_UNSURE_SLOTS = (
    "The words were read from 32-bit slots, but the data does not rule out twice as many words as "
    "the layout says. If they are slots, give --packing or the layout's word_size."
)


def frame(
    dump: Dump,
    geometry: Geometry,
    packings: Sequence[Packing] = (),
    progress: Progress = lambda _: None,
    usual: str | None = None,
) -> Timeline:
    """The timeline in the best of `packings`; or else of all, of which `usual` is tried first."""
    framer = _Framer(dump, geometry, packings, progress, usual)
    if found := framer.best():
        if (found.filled | found.erased).all():
            raise RecordingError(f"{dump.name}: it holds sync words and fill, but no data.")
        if not geometry.sequential:
            return in_file_order(found)
        # If one subframe comes three times and another never, the layout has a wrong sync code.
        if (seen := np.bincount(found.numbers, minlength=found.stream.count)).all() or max(
            seen
        ) < 3:
            return Sequencer(found).timeline()
    raise RecordingError(f"{dump.name}: {framer.mismatch()}")


@dataclass
class _Framer:
    dump: Dump
    geometry: Geometry
    given: Sequence[Packing]
    progress: Progress
    usual: str | None

    def __post_init__(self) -> None:
        usual = packings_named(self.usual) if self.usual else []
        self.plain = list(dict.fromkeys([*usual, *PLAIN]))
        self.codes = tuple(subframe.code for subframe in self.geometry.subframes)
        self.words = self.geometry.subframes[0].words

    def best(self) -> SubframeIndex | None:
        """The subframes, in the packing that finds the most; of equals, the first."""
        results = []
        for candidate in self._candidates():
            results.append(found := self._scan(candidate))
            if blocked := self._with_blocks(found):
                results += map(self._scan, self._locks([blocked], SEARCHED_BYTES))
            most_of_file = 2 * found.stream.lengths[found.numbers].sum() > found.stream.end
            if self.geometry.word_bits == 12 and (
                most_of_file or len(found) > _CONVINCING_SUBFRAMES
            ):
                break
        return max(results, key=len, default=None)

    def _scan(self, candidate: Candidate) -> SubframeIndex:
        return SubframeIndex.read(candidate.stream, *Scanner(*candidate, self.progress).scan())

    def _candidates(self) -> Iterator[Candidate]:
        if self.given:
            yield from self._locks(self.given, self.dump.size)
            return
        locked = False
        for candidate in self._locks(self.plain, _FIRST_BYTES):
            locked = True
            yield self._or_lookalike(candidate)
        probed = self.probed if self.geometry.word_bits == 12 else []
        fitting = [f.packing for f in probed if (f.words, f.codes) == (self.words, self.codes)]
        if _UNSURE_SLOTS not in self.dump.remarks and any(
            f.unsure_slots and [f.packing] == fitting for f in probed
        ):
            self.dump.remarks.append(_UNSURE_SLOTS)
        if fitting:
            yield from (
                candidate for candidate, _ in ranked(list(self._locks(fitting, SEARCHED_BYTES)))
            )
        elif not locked:
            yield from map(self._or_lookalike, self._locks(self.plain, SEARCHED_BYTES))

    def _locks(self, packings: Sequence[Packing], most: int) -> Iterator[Candidate]:
        """Packings take turns, so that the cost follows the header's size and not the file's."""
        streams = [Stream(self.dump, packing, self.geometry) for packing in packings]
        locked = False
        for start, stop in windows(streams[0].dump, most):
            for stream in streams:
                first = start * 8 - int(stream.identifier_ends.max())
                if lock := next(search(stream, first, stop * 8, CERTAIN), None):
                    locked = True
                    yield Candidate(stream, lock)
            if locked:
                return

    def _or_lookalike(self, candidate: Candidate) -> Candidate:
        candidates, near = [candidate], candidate.lock.position
        for packing in (
            lookalikes(candidate.stream.packing) if self.geometry.word_bits == 12 else ()
        ):
            stream = Stream(self.dump, packing, self.geometry)
            locks = search(stream, near - _LOOKALIKE_BITS, near + _LOOKALIKE_BITS, CERTAIN)
            candidates += [Candidate(stream, lock) for lock in locks][:1]
        tied = [each for each, ties in ranked(candidates) if ties]
        return next((each for each in tied if each.stream.packing.name == self.usual), tied[0])

    def _with_blocks(self, found: SubframeIndex) -> Packing | None:
        """Damage that comes again and again, always as a few bytes too many, is block headers."""
        stream, extra = found.stream, found.unread[found.unread > 0] % found.stream.longest
        if self.given or len(extra) < 2 or self.geometry.word_bits != 12 or max(self.codes) > 4095:
            return None
        size, count = Counter(extra.tolist()).most_common(1)[0]
        if not 0 < size <= _LONGEST_HEADER or count < _HEADER_SHARE * len(extra):
            return None
        framing = Framing(stream.packing, self.words, self.codes)
        return blocks_of(self.dump, framing, int(found.positions[0]) >> 3)

    @cached_property
    def probed(self) -> list[Framing]:
        return probe(self.dump, (), self.codes if max(self.codes) < 4096 else (), self.words)

    def mismatch(self) -> str:
        """Why a recording is refused, with what it has instead."""
        dump, codes, words = self.dump, self.codes, self.words
        if not dump.size:
            return "the recording is empty."
        if not self.probed:
            if next(windows(dump), None) is None:
                return "there are no sync words: the file holds only erased memory."
            limit = f" in its first {SEARCHED_BYTES >> 20} MiB of data"
            where = limit if dump.size > SEARCHED_BYTES else ""
            return (
                f"no sync words were found{where}; the layout has {_hexadecimal(codes)} every "
                f"{words:,} words. It may be noise, too short, or not a recording."
            )
        found = min(self.probed, key=lambda f: (f.words != words, f.codes != codes))
        differences = []
        if found.words != words:
            differences.append(f"sync words every {found.words:,} words; the layout says {words:,}")
        if found.codes != codes:
            differences.append(
                f"the sync words {_hexadecimal(found.codes)}; the layout says {_hexadecimal(codes)}"
            )
        if self.given and found.packing not in self.given:
            differences.append(f"the packing {found.packing.name}, not {self.given[0].name}")
        plain = (
            f"bare subframes of {words:,} 12-bit words with the sync word first, unlike the layout"
        )
        cause = f"it does not match the layout. Found {'. Found '.join(differences or [plain])}."
        container = found.packing.container
        if found.words == 2 * words and isinstance(container, Aligned) and container.slot == 16:
            wide = WIDE_SLOTS[container.order].name
            cause += f" If each word has a 32-bit slot, give --packing {wide}."
        return cause


def _hexadecimal(codes: Sequence[int]) -> str:
    return listed((f"0x{code:03X}" for code in codes), most=5)
