"""Clusters of one to three faults within eight subframes, and what framing makes of them.

    python -m tests.benchmarks.clusters [FIRST_SEED]

Word 2 numbers the subframes and the last word repeats it, so every decoded sample can be checked.
"""

import sys
from collections import Counter
from functools import cache
from itertools import product

import numpy as np

import frcs
from tests.benchmarks.harness import CORPUS
from tests.support import SYNC, aligned, layout, subframes

COUNT, CLUSTERS = 48, 2500
FAULTS = ("corrupt", "short", "long", "lost", "repeated", "lost frame")


@cache
def real(words):
    rows = np.fromfile(CORPUS / f"qar-{words}/raw.dat", "<u2").reshape(-1, words) & 4095
    return rows[(rows[:, 0] == SYNC[0]).argmax() :].astype(int)


def recording(rng, words, kind):
    """Random words, words that wander as measurements do, or a piece of a real recording."""
    rows = subframes(COUNT, words, seed=rng.integers(2**32))
    if kind == "real words":
        rows = real(words)[4 * rng.integers((len(real(words)) - COUNT) // 4) :][:COUNT].copy()
    if kind == "wandering words":
        rows[:, 1:] = (rows[0, 1:] + np.cumsum(rng.integers(-3, 4, (COUNT, words - 1)), 0)) % 4096
    rows[:, 1] = rows[:, -1] = np.arange(COUNT) + 1
    rows[:, 2] = 7 + np.arange(COUNT) // 4
    return rows


def damaged(rng, rows):
    """The rows, and the subframes that no longer have an intact copy."""
    pieces, spoiled, words = [[row] for row in rows], set(), rows.shape[1]
    for at in (20 + rng.choice(8, rng.integers(1, 4), replace=False)).tolist():
        row, cut = rows[at], int(rng.integers(3, words - 1))
        match fault := rng.choice(FAULTS):
            case "corrupt":
                pieces[at] = [np.r_[row[0] ^ rng.integers(1, 4096), row[1:]]]
            case "short":
                pieces[at] = [row[:cut]]
            case "long":
                pieces[at] = [np.insert(row, cut, rng.integers(1, 4095, rng.integers(1, words)))]
            case "repeated":
                pieces[at] *= 2
                continue
        gone = range(at, at + (4 if fault == "lost frame" else 1))
        for each in gone if fault.startswith("lost") else ():
            pieces[each] = []
        spoiled.update(gone)
    return [row for piece in pieces for row in piece], spoiled


def outcome(which, seed, words, kind):
    rng = np.random.default_rng(seed)
    rows, spoiled = damaged(rng, recording(rng, words, kind))
    flight = frcs.decode(which, aligned(rows))
    first, last = flight["First"].values, flight["Last"].values
    kept = ~np.isnan(first)
    return {
        "kept a damaged subframe": (first != last)[kept].any(),
        "shifted time": (np.floor(flight["First"].time) + 1 != first)[kept].any(),
        "gave up a good subframe": bool(set(range(COUNT)) - spoiled - set(first[kept] - 1)),
    }


def cluster_layout(words):
    return layout(
        "frame_counter: {word: 3, subframe: 1}\nparameters:\n- {name: First, part: {word: 2}}\n"
        f"- {{name: Last, part: {{word: {words}}}}}",
        words,
    )


def main(first=7_000_000):
    made = product((64, 512), ("noise", "wandering words"))
    for words, kind in [*made, *product((512, 1024) if CORPUS else (), ["real words"])]:
        which, totals = cluster_layout(words), Counter()
        for seed in range(first, first + CLUSTERS):
            totals.update(what for what, did in outcome(which, seed, words, kind).items() if did)
        print(f"{CLUSTERS:,} clusters, {words} words, {kind}: {dict(totals)}")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
