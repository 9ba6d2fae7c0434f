"""From a dump to its timeline: find the packing, lock on, scan, and place in time."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from functools import cached_property

import numpy as np

from frcs.errors import RecordingError
from frcs.recording.files.dump import Dump
from frcs.recording.geometry import Geometry
from frcs.recording.packing.forms import PLAIN, Packing, twins
from frcs.recording.probe import SEARCHED_BYTES, Framing, blocks_of, probe, windows
from frcs.recording.rows import Rows
from frcs.recording.sequencing import Sequencer, in_file_order
from frcs.recording.sync.lock import CERTAIN, search
from frcs.recording.sync.scan import Scanner
from frcs.recording.sync.stream import Stream
from frcs.recording.time.timeline import Timeline
from frcs.recording.weighing import Trial, ranked
from frcs.wording import listed

Progress = Callable[[float], None]

_FIRST_BYTES = 2**18
"""Of data that are searched in the plain packings, before the others are thought of."""


def frame(
    dump: Dump,
    geometry: Geometry,
    packings: Sequence[Packing] = (),
    progress: Progress = lambda _: None,
    usual: str | None = None,
) -> Timeline:
    """The timeline in the best of `packings`; or else of all, of which `usual` is tried first."""
    framer = _Framer(dump, geometry, packings, progress, usual)
    rows = framer.best()
    if rows and (rows.filled | rows.erased).all():
        raise RecordingError(f"{dump.name}: it holds sync words and fill, but no data.")
    if rows and not geometry.sequential:
        return in_file_order(rows)
    if rows and (
        (seen := np.bincount(rows.numbers, minlength=rows.stream.count)).all() or seen.max() < 3
    ):
        return Sequencer(rows).timeline()
    raise RecordingError(f"{dump.name}: {framer.mismatch()}")


class _Framer:
    def __init__(
        self,
        dump: Dump,
        geometry: Geometry,
        told: Sequence[Packing],
        progress: Progress,
        usual: str | None,
    ) -> None:
        self.dump, self.geometry, self.told, self.progress = dump, geometry, told, progress
        self.plain = sorted(PLAIN, key=lambda packing: packing.name != usual)
        self.usual = usual
        self.codes = tuple(subframe.code for subframe in geometry.subframes)
        self.words = geometry.subframes[0].words

    def best(self) -> Rows | None:
        """The subframes, in the reading that finds the most; of equals, the first."""
        found = []
        for trial in self._trials():
            found.append(rows := self._scan(trial))
            if blocked := self._with_blocks(rows):
                found += map(self._scan, self._locks([blocked], SEARCHED_BYTES))
            # Words of 12 bits that explain most of a file cannot do so in another packing too.
            explained = rows.stream.lengths[rows.numbers].sum()
            if self.geometry.word_bits == 12 and (
                2 * explained > rows.stream.end or len(rows) > 64
            ):
                break
        return max(found, key=len, default=None)

    def _scan(self, trial: Trial) -> Rows:
        return Rows.found(trial.stream, *Scanner(trial.stream, self.progress).scan(trial.lock))

    def _trials(self) -> Iterator[Trial]:
        if self.told:
            yield from self._locks(self.told, self.dump.size)
            return
        locked = False
        for trial in self._locks(self.plain, _FIRST_BYTES):
            locked = True
            yield self._or_its_twin(trial)
        probed = self.probed if self.geometry.word_bits == 12 else []
        fitting = [f.packing for f in probed if (f.words, f.codes) == (self.words, self.codes)]
        if fitting:
            yield from (trial for trial, _ in ranked(list(self._locks(fitting, SEARCHED_BYTES))))
        elif not locked:
            yield from map(self._or_its_twin, self._locks(self.plain, SEARCHED_BYTES))

    def _locks(self, packings: Sequence[Packing], most: int) -> Iterator[Trial]:
        """Packings take turns, so that the cost follows the header's size and not the file's."""
        streams = [Stream(self.dump, packing, self.geometry) for packing in packings]
        locked = False
        for start, stop in windows(streams[0].dump, most):
            for stream in streams:
                first = start * 8 - int(stream.reach.max())
                if lock := next(search(stream, first, stop * 8, CERTAIN), None):
                    locked = True
                    yield Trial(stream, lock)
            if locked:
                return

    def _or_its_twin(self, trial: Trial) -> Trial:
        trials, near = [trial], trial.lock.position
        for packing in twins(trial.stream.packing) if self.geometry.word_bits == 12 else ():
            stream = Stream(self.dump, packing, self.geometry)
            trials += [
                Trial(stream, lock) for lock in search(stream, near - 32, near + 32, CERTAIN)
            ][:1]
        close = [each for each, is_close in ranked(trials) if is_close]
        return next((each for each in close if each.stream.packing.name == self.usual), close[0])

    def _with_blocks(self, rows: Rows) -> Packing | None:
        """Damage that comes again and again, always as a few bytes too many, is block headers."""
        stream, extra = rows.stream, rows.unread[rows.unread > 0] % rows.stream.longest
        if self.told or len(extra) < 2 or self.geometry.word_bits != 12 or max(self.codes) > 4095:
            return None
        size, count = Counter(extra.tolist()).most_common(1)[0]
        if not 0 < size <= 64 * 8 or count < 0.6 * len(extra):
            return None
        return blocks_of(
            self.dump, Framing(stream.packing, self.words, self.codes), int(rows.positions[0]) >> 3
        )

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
            where = f" in its first {SEARCHED_BYTES >> 20} MiB of data" * (
                dump.size > SEARCHED_BYTES
            )
            return (
                f"no sync words were found{where}; the layout has {_hexadecimal(codes)} every "
                f"{words:,} words. It may be noise, too short, or not a recording."
            )
        found, differences = (
            min(self.probed, key=lambda f: (f.words != words, f.codes != codes)),
            [],
        )
        if found.words != words:
            differences.append(f"sync words every {found.words:,} words; the layout says {words:,}")
        if found.codes != codes:
            differences.append(
                f"the sync words {_hexadecimal(found.codes)}; the layout says {_hexadecimal(codes)}"
            )
        if self.told and found.packing not in self.told:
            differences.append(f"the packing {found.packing.name}, not {self.told[0].name}")
        plain = (
            f"bare subframes of {words:,} 12-bit words with the sync word first, unlike the layout"
        )
        return f"it does not match the layout. Found {'. Found '.join(differences or [plain])}."


def _hexadecimal(codes: Sequence[int]) -> str:
    return listed((f"0x{code:03X}" for code in codes), most=5)
