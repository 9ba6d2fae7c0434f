"""A readout of 25 hours at 1,024 words a second: its time, its memory and the size of its page.

The recording is the regional jet's flight, again and again. Without the corpus it is the example's.
"""

import subprocess
import sys
import tempfile
from pathlib import Path

import frcs
from frcs.model import Regulation
from tests import larkspur, sensors
from tests.benchmarks.harness import CORPUS, FRCS, PEAK, best, command, report
from tests.support import EXAMPLES

SECONDS = 25 * 3600


def flight():
    if not CORPUS:
        print("FRCS_CORPUS is not set, so this is the example aircraft, at 128 words a second.")
        return frcs.load(EXAMPLES / "larkspur.frcs"), larkspur.sound()
    jet = sensors.real_flight(CORPUS, "regional-jet")
    jet.layout.regulation = Regulation(engines=4)
    return jet.layout, jet.data


def main():
    layout, data = flight()
    size = SECONDS * 2 * layout.records[0].words_per_subframe
    with tempfile.TemporaryDirectory() as folder:
        files = [Path(folder, name) for name in ("a.yaml", "a.dat", "a.html", "tables")]
        frcs.dump(layout, files[0])
        files[1].write_bytes((data * (size // len(data) + 1))[:size])
        readout = [sys.executable, "-c", PEAK, *FRCS, "readout", *files[:2], "-o", files[2]]
        peaks = []
        times = best(
            lambda: peaks.append(int(subprocess.run(readout, capture_output=True).stdout)),
            command(*FRCS, "decode", *files[:2], "--shape", "by-rate", "-o", files[3]),
            repeats=2,
        )
        report(f"{len(layout.parameters)} parameters, readout / by-rate", *times, 20)
        print(f"Peak memory: {max(peaks) / 1e6:.0f} MB (under 1,000)")
        print(f"The page: {files[2].stat().st_size / 1e6:.1f} MB (under 5)")


if __name__ == "__main__":
    main()
