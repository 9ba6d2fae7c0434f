"""Recordings whose subframes are numbered, so that a test sees which ones were kept, and when."""

import numpy as np

import frcs
from tests.support import aligned, layout, same, subframes

NAN = float("nan")
PLAIN = layout("- {name: P, part: {word: 2}}")
COUNTED = layout("""
    frame_counter: {word: 3, subframe: 1}
    parameters:
    - {name: P, part: {word: 2}}
    - {name: Slow, part: {word: 2, subframe: 4, frame: 4}}
""")


def numbered(count=40):
    """Word 2 numbers the subframes, and word 3 the frames."""
    rows = subframes(count, seed=5)
    rows[:, 1], rows[:, 2] = range(count), np.arange(count) // 4
    return list(rows)


def outcome(rows, which=PLAIN):
    flight = frcs.decode(which, rows if isinstance(rows, bytes) else aligned(rows))
    same(flight["P"].time, np.arange(len(flight["P"])) + 1 / 64)
    return flight["P"].values, [(e.kind, e.offset, e.time, e.length) for e in flight.events]


def without(*gone, count=40):
    return [NAN if n in gone else n for n in range(count)]


def check(rows, values, events, which=PLAIN):
    found = outcome(rows, which)
    same(found[0], values)
    assert found[1] == events
