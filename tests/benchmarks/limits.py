"""Layouts that multiply out. Each must be answered or refused within 5 s, under a cap of 500 MB."""

import resource
import subprocess
import tempfile
import time
from pathlib import Path

from tests.benchmarks.harness import FRCS
from tests.support import CASES, yaml_text

SECONDS, BYTES = 5, 500 * 10**6
COUNTER = "- {name: C, part: {word: 2, subframe: 1}}\n"
POINTS = [[x, x * x % 97] for x in range(4096)]
OURS = {
    "labels-by-points.yaml": f"- {{name: P, part: {{word: 2, table: {POINTS}}}, "
    f"labels: {(dict.fromkeys(range(4096), 'L'))}}}",
    "one-word-of-cycles.yaml": COUNTER
    + "".join(
        f"- {{name: P{n}, part: {{word: 3, subframe: 1, counter: C, cycle: {n}}}}}\n"
        for n in range(4096)
    ),
    "large-map.yaml": "subframes_per_frame: 1024\nparameters:\n"
    "- {name: P, part: {word: '2:4096', subframe: 1}}",
    "aliased-ranges.yaml": "- {name: P, part: &p {word: '2:4096'}}\n"
    + "- {name: Q, part: *p}\n" * 5000,
}


def capped():
    resource.setrlimit(resource.RLIMIT_DATA, (BYTES, BYTES))


def main():
    with tempfile.TemporaryDirectory() as folder:
        for name, body in OURS.items():
            Path(folder, name).write_text(yaml_text(body, 4096))
        for file in [*sorted((CASES / "limits").iterdir()), *sorted(Path(folder).iterdir())]:
            times = {}
            for command in (
                ["validate"],
                ["show"],
                ["doc"],
                ["diff", file],
                ["convert", "--to=json"],
            ):
                start = time.perf_counter()
                done = subprocess.run(
                    [*FRCS, *command, file], capture_output=True, preexec_fn=capped
                )
                failed = done.returncode not in (0, 1) or b"Traceback" in done.stderr
                times[command[0]] = float("inf") if failed else time.perf_counter() - start
            slowest = max(times, key=times.get)
            verdict = "met" if times[slowest] < SECONDS else "MISSED"
            print(f"{file.name}: {times[slowest]:.1f} s at most, for {slowest} ({verdict})")


if __name__ == "__main__":
    main()
