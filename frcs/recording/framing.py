"""From a dump to its timeline: find the packing, lock on, scan, and place in time."""

from collections.abc import Callable, Iterator, Sequence

import numpy as np

from frcs.errors import RecordingError
from frcs.recording.dump import Dump
from frcs.recording.geometry import Geometry
from frcs.recording.lock import CERTAIN, search
from frcs.recording.packing import PACKINGS, Packing
from frcs.recording.probe import SEARCHED_BYTES, probe, windows
from frcs.recording.scan import Scanner
from frcs.recording.sequencing import Sequencer, in_file_order
from frcs.recording.stream import Mark, Stream
from frcs.recording.timeline import Timeline
from frcs.wording import listed

Progress = Callable[[float], None]


def frame(
    dump: Dump, geometry: Geometry, packings: Sequence[Packing], progress: Progress = lambda _: None
) -> Timeline:
    """The timeline, in the packing that gives the most good subframes; of equals, the first."""
    scans = []
    for stream, lock in _first_locks([Stream(dump, packing, geometry) for packing in packings]):
        positions, numbers = Scanner(stream, progress).scan(lock)
        scans.append((stream, positions, numbers))
        # Words of 12 bits that explain most of the file cannot do so in another packing too.
        if geometry.word_bits == 12 and 2 * stream.lengths[numbers].sum() > stream.end:
            break
    if scans:
        stream, positions, numbers = max(scans, key=lambda scan: len(scan[1]))
        if len(positions) and not geometry.sequential:
            return in_file_order(stream, positions, numbers)
        seen = np.bincount(numbers, minlength=stream.count)
        if len(positions) and (seen.all() or seen.max() < 3):
            return Sequencer(stream, positions, numbers).timeline()
    raise RecordingError(f"{dump.name}: {_mismatch(dump, geometry, packings)}")


def _first_locks(streams: list[Stream]) -> Iterator[tuple[Stream, Mark]]:
    """Packings take turns, so that the cost is in proportion to the header and not to the file."""
    dump, locked = streams[0].dump, False
    told = len({stream.packing.name for stream in streams}) == 1
    for start, stop in windows(dump, dump.size if told else SEARCHED_BYTES):
        for stream in streams:
            first = start * 8 - int(stream.reach.max())
            if lock := next(search(stream, first, stop * 8, CERTAIN), None):
                locked = True
                yield stream, lock
        if locked:
            return


def _hexadecimal(codes: Sequence[int]) -> str:
    return listed((f"0x{code:03X}" for code in codes), most=5)


def _mismatch(dump: Dump, geometry: Geometry, packings: Sequence[Packing]) -> str:
    """Why a recording is refused, with what it has instead."""
    if not dump.size:
        return "the recording is empty."
    codes = tuple(subframe.code for subframe in geometry.subframes)
    words = geometry.subframes[0].words
    found = probe(dump, PACKINGS, codes if max(codes) < 4096 else ())
    if found is None:
        if next(windows(dump), None) is None:
            return "there are no sync words: the file holds only erased memory."
        where = f" in its first {SEARCHED_BYTES >> 20} MiB of data" * (dump.size > SEARCHED_BYTES)
        return (
            f"no sync words were found{where}; the layout has {_hexadecimal(codes)} every "
            f"{words:,} words. It may be noise, too short, or not a recording."
        )
    differences = []
    if found.words != words:
        differences.append(f"sync words every {found.words:,} words; the layout says {words:,}")
    if found.codes != codes:
        differences.append(
            f"the sync words {_hexadecimal(found.codes)}; the layout says {_hexadecimal(codes)}"
        )
    if found.packing not in packings:
        differences.append(f"the packing {found.packing.name}, not {packings[0].name}")
    plain = f"bare subframes of {words:,} 12-bit words with the sync word first, unlike the layout"
    return f"it does not match the layout. Found {'. Found '.join(differences or [plain])}."
