"""Flip bits of the frame counter in real recordings, and cut real dropouts out of them.

    python -m tests.benchmarks.counters

Every single flipped bit is tried, and every pair of flipped bits in neighbouring frames. The
subframes are found once. Each case changes or drops some of them, and the time of every
subframe is then compared with the true one.
"""

from collections import Counter
from dataclasses import replace
from itertools import product
from typing import NamedTuple

import numpy as np

from frcs.recording.files.dump import Dump
from frcs.recording.framing import frame
from frcs.recording.geometry import BitField, FrameCounter, Geometry, Subframe
from frcs.recording.sync.index import SubframeIndex
from frcs.recording.time.sequencing import Sequencer
from tests.benchmarks.harness import CORPUS
from tests.support import SYNC

COUNTERS = {"qar-1024": (1024, 0, 511), "qar-512": (512, 1, 224)}
"""The words per subframe, and the subframe and word of the 12-bit counter, from 0."""

DROPOUTS = (1, 2, 3, 4, 8, 16, 21, 32)
"""In frames. A power of two is the hardest, since one bad bit can look the same."""


class Recording(NamedTuple):
    found: SubframeIndex
    readings: np.ndarray
    """The rows that hold the counter."""


def real(corpus, name):
    words, subframe, word = COUNTERS[name]
    subframes = tuple(Subframe(words, (BitField(0, 0, 12),), code) for code in SYNC)
    geometry = Geometry(subframes, counter=FrameCounter(subframe, BitField(word, 0, 12), 4096))
    timeline = frame(Dump((corpus / name / "raw.dat").read_bytes(), name), geometry)
    good = timeline.positions >= 0
    found = SubframeIndex.read(timeline.stream, timeline.positions[good], good.nonzero()[1])
    return Recording(found, np.flatnonzero(found.counter >= 0))


def outcome(recording, flips=(), cut=range(0)):
    """What goes wrong, with bits flipped in some readings and some subframes cut out."""
    found = replace(recording.found, counters=recording.found.counters.copy())
    for reading, bit in flips:
        found.counter[recording.readings[reading]] ^= 1 << bit
    found = found.only(~np.isin(np.arange(len(found)), cut))
    timeline = Sequencer(found).timeline()
    good = timeline.positions >= 0
    true_times = recording.found.positions.searchsorted(timeline.positions[good])
    if timeline.breaks:
        return "a break" if timeline.duration == len(found) else "shifted time"
    if (timeline.starts(0, timeline.frames)[good] != true_times).any():
        return "shifted time"
    return "right" if good.sum() == len(found) else "gave up a good subframe"


def single_flips(recording):
    return [{"flips": [flip]} for flip in product(range(len(recording.readings)), range(12))]


def pairs_of_flips(recording):
    every = product(range(len(recording.readings) - 1), range(12), range(12))
    return [{"flips": [(reading, a), (reading + 1, b)]} for reading, a, b in every]


def dropouts(recording):
    """Starting at every subframe that leaves three frames on each side."""
    last = len(recording.found) - 12
    return [
        {"cut": range(start, start + 4 * frames)}
        for frames in DROPOUTS
        for start in range(12, last - 4 * frames)
    ]


def flips_beside_dropouts(recording):
    """For each dropout, a bit is flipped in the reading just before it or just after."""
    rng, cases = np.random.default_rng(1), dropouts(recording)
    for case in cases:
        before, after = recording.readings.searchsorted([case["cut"].start, case["cut"].stop])
        case["flips"] = [(rng.choice([before - 1, after]), int(rng.integers(12)))]
    return cases


def main():
    if CORPUS is None:
        print("FRCS_CORPUS is not set, so there is no real counter to try.")
        return
    kinds = (single_flips, pairs_of_flips, dropouts, flips_beside_dropouts)
    for kind, name in product(kinds, COUNTERS):
        recording = real(CORPUS, name)
        totals = Counter(outcome(recording, **case) for case in kind(recording))
        print(f"{name}, {totals.total():,} {kind.__name__.replace('_', ' ')}: {dict(totals)}")


if __name__ == "__main__":
    main()
