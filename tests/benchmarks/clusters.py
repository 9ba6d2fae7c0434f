"""Clusters of one to three faults within eight subframes, and what framing makes of them.

    python -m tests.benchmarks.clusters [FIRST_SEED]

Word 2 numbers the subframes and the last word repeats it, so every decoded sample can be checked.
"""

import sys
from collections import Counter

import numpy as np

import frcs
from tests.support import aligned, layout, subframes

COUNT, CLUSTERS = 48, 2500
FAULTS = ("corrupt", "short", "long", "lost", "repeated", "lost frame")


def recording(rng, words, noise):
    """Random words; or words that wander as measurements do, some of them near the sync codes."""
    rows = subframes(COUNT, words, seed=rng.integers(2**32))
    if not noise:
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


def outcome(which, seed, words, noise):
    rng = np.random.default_rng(seed)
    rows, spoiled = damaged(rng, recording(rng, words, noise))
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


def main(first=5_000_000):
    for words, noise in ((64, True), (64, False), (512, True), (512, False)):
        which, totals = cluster_layout(words), Counter()
        for seed in range(first, first + CLUSTERS):
            totals.update(
                {kind: int(did) for kind, did in outcome(which, seed, words, noise).items()}
            )
        kind = "noise" if noise else "wandering words"
        print(f"{CLUSTERS:,} clusters, {words} words of {kind}: {dict(totals)}")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
