"""Decoding 50 MB with 854 parameters; and with --large, exporting 2 GB in bounded memory."""

import subprocess
import sys
import tempfile
import time
import warnings
from pathlib import Path

import numpy as np
import pyarrow.parquet as pq

import frcs
from tests.benchmarks.harness import CORPUS, FRCS, PEAK, a330_like, best, command, report


def packed(data):
    words = np.frombuffer(data, "<u2").reshape(-1, 2)
    columns = [words[:, 0] & 0xFF, words[:, 0] >> 8 | (words[:, 1] & 0xF) << 4, words[:, 1] >> 4]
    return np.stack(columns, axis=1).astype(np.uint8).tobytes()


def damaged(data):
    """One subframe in a hundred: corrupt, short, lost and repeated in turn."""
    rows = [data[i : i + 1024] for i in range(0, len(data), 1024)]
    chosen = np.random.default_rng(1).choice(
        np.arange(8, len(rows) - 8), len(rows) // 100, replace=False
    )
    for turn, i in enumerate(chosen):
        rows[i] = [b"\x55\x05" + rows[i][2:], rows[i][:600], b"", rows[i] * 2][turn % 4]
    return b"".join(rows)


def values(layout, data):
    return lambda: [series.values for series in frcs.decode(layout, data).values()]


# Repeated in one process, arrays get memory that is mapped already, and numpy.ones is three times
# as fast as it is for a program that decodes once. Both are measured.
FIRST_TIME = """
import sys, time, numpy, frcs
if sys.argv[1].isdigit():
    job = lambda: [numpy.ones(int(size)) for size in sys.argv[1:]]
else:
    layout, decode = frcs.load(sys.argv[1]), frcs.decode
    job = lambda: [series.values for series in decode(layout, sys.argv[2]).values()]
start = time.perf_counter()
result = job()
print(time.perf_counter() - start)
"""


def first_time(*arguments):
    return float(command(sys.executable, "-c", FIRST_TIME, *arguments)().stdout)


def speed(layout, layout_file, piece, folder):
    data = piece * (50_000_000 // len(piece) + 1)
    sizes = [len(array) for array in values(layout, data)()]
    print(f"{len(data) / 1e6:.0f} MB, {len(sizes)} series, {sum(sizes) / 1e6:.1f} million samples")
    ones, clean, stream, hurt = best(
        lambda: [np.ones(size) for size in sizes],
        *(values(layout, each) for each in (data, packed(data), damaged(data))),
        repeats=15,
    )
    report("All .values / numpy.ones, repeated in one process", clean, ones, 4)
    report("Packed / clean", stream, clean, 2)
    report("1% damaged / clean", hurt, clean, 2)
    (recording := folder / "50.dat").write_bytes(data)
    firsts = [(first_time(layout_file, recording), first_time(*sizes)) for _ in range(9)]
    report(
        "All .values / numpy.ones, each in a new process", *map(min, zip(*firsts, strict=True)), 2.5
    )
    export = command(
        *FRCS, "decode", layout_file, recording, "--shape", "by-rate", "-o", folder / "out"
    )
    export()
    tables = [pq.read_table(file).combine_chunks() for file in (folder / "out").iterdir()]
    ours, theirs = best(  # the longer job needs many turns to meet a quiet moment
        export,
        lambda: [pq.write_table(t, folder / f"{i}.parquet") for i, t in enumerate(tables)],
        repeats=30,
    )
    report("The by-rate command / PyArrow writes its tables", ours, theirs, 3)
    export = command(*FRCS, "decode", layout_file, recording, "-o", folder / "wide.parquet")
    table = frcs.decode(layout, data).to_arrow()
    ours, theirs = best(export, lambda: pq.write_table(table, folder / "alone.parquet"), repeats=12)
    report("The wide command / PyArrow writes its table", ours, theirs, 1.5)


# A child's peak starts at its parent's, so a small process stands between.
def memory(layout_file, piece, folder, shape):
    seconds = []
    for size in (200_000_000, 2_000_000_000):
        with open(recording := folder / "large.dat", "wb") as file:
            file.writelines([piece] * (size // len(piece) + 1))
        export = [
            *FRCS,
            "decode",
            layout_file,
            recording,
            "--shape",
            shape,
            "-o",
            folder / f"{shape}.parquet",
        ]
        start = time.perf_counter()
        done = subprocess.run(
            [sys.executable, "-c", PEAK, *export], check=True, capture_output=True
        )
        seconds.append(time.perf_counter() - start)
        peak = int(done.stdout) / 1e6
        print(
            f"{shape}, {size / 1e6:.0f} MB: peak {peak:.0f} MB (under 500: "
            f"{'met' if peak < 500 else 'MISSED'})"
        )
    report(f"{shape}, 2 GB / 200 MB", seconds[1], seconds[0], 11)


def main():
    warnings.simplefilter("ignore", frcs.DoubtWarning)
    layout, piece = a330_like()
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        layout_file = CORPUS / "qar-512/010888.vec" if CORPUS else folder / "layout.yaml"
        frcs.dump(layout, folder / "layout.yaml")
        if "--large" in sys.argv:
            for shape in sys.argv[2:] or ["by-rate"]:
                memory(layout_file, piece, folder, shape)
        else:
            speed(layout, layout_file, piece, folder)


if __name__ == "__main__":
    main()
