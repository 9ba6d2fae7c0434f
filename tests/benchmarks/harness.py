"""What the benchmarks share. Each figure is a ratio of two times taken in the same run."""

import os
import subprocess
import sys
import time
from pathlib import Path

import numpy as np

import frcs
from frcs.model import Conversion, Parameter, Sample

CORPUS = Path(os.environ["FRCS_CORPUS"]) if os.environ.get("FRCS_CORPUS") else None
FRCS = [sys.executable, "-m", "frcs"]
PEAK = (
    "import resource as r, subprocess, sys; status = subprocess.run(sys.argv[1:]).returncode; "
    "print(r.getrusage(r.RUSAGE_CHILDREN).ru_maxrss * (1 if sys.platform == 'darwin' else 1024)); "
    "sys.exit(status)"
)
"""A program that runs a command, and prints the bytes of memory that it took at its peak."""


def best(*jobs, repeats=5):
    """The best time of each job. They take turns, so that a busy moment hits them all alike."""
    times = [float("inf")] * len(jobs)
    for _ in range(repeats):
        for i, job in enumerate(jobs):
            start = time.perf_counter()
            result = job()
            times[i] = min(times[i], time.perf_counter() - start)
            del result
    return times


def command(*arguments):
    return lambda: subprocess.run(list(map(str, arguments)), check=True, capture_output=True)


def report(what, measured, baseline, target):
    ratio = measured / baseline
    verdict = "met" if ratio <= target else "MISSED"
    print(
        f"{what}: {measured:.4g} s / {baseline:.4g} s = {ratio:.2f}x (at most {target}x: {verdict})"
    )


def a330_like():
    """A layout of 854 parameters, and 256 subframes of 512 words: the corpus's, or made up."""
    if CORPUS:
        raw = (CORPUS / "qar-512/raw.dat").read_bytes()
        return frcs.load(CORPUS / "qar-512/010888.vec"), raw[: 256 * 512 * 2]
    print("FRCS_CORPUS is not set, so the layout and the recording are generated.")
    discretes = [
        Parameter(
            name=f"D{i}",
            samples=Sample.at(2 + i // 12, (i % 12 + 1,) * 2, [1, 3] if i % 2 else [1, 2, 3, 4]),
        )
        for i in range(579)
    ]
    analogues = [
        Parameter(
            name=f"A{i}",
            samples=Sample.at(60 + i, (3, 12), [1, 3] if i % 2 else [1, 2, 3, 4]),
            signed=i % 3 == 0,
            conversions=[Conversion.linear(0.25)],
        )
        for i in range(275)
    ]
    words = np.random.default_rng(1).integers(0, 4096, (256, 512)).astype("<u2")
    words[:, 0] = [0x247, 0x5B8, 0xA47, 0xDB8] * 64
    return frcs.Layout.arinc717(512, discretes + analogues), words.tobytes()
